// Copies of a keyboard's sources that include only each other. All the rest of QMK, ChibiOS and
// the like is left out, so nothing can be missing, and the copies alone say when to compile again.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "testbench/platforms/qmk/check/keyboard_folder.h"

namespace is31sim::qmk {

class source_copies {
 public:
  explicit source_copies(const keyboard_folder& folder);

  // The path of a file of the keyboard or of an LED driver; empty if there is none.
  std::string find(const std::string& name) const;

  // Copies the file and all that it includes, and returns the line that includes the copy.
  std::string include(const std::string& path);

  const std::map<std::string, std::string>& texts() const { return texts_; }  // by the copy's name
  std::vector<std::string> originals() const;

 private:
  std::string included_by(const std::string& path, std::string_view operand) const;

  keyboard_folder folder_;
  std::map<std::string, std::string> names_;  // by the original's path
  std::map<std::string, std::string> texts_;
};

}  // namespace is31sim::qmk
