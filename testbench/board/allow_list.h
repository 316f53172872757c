// The findings that a user has said fail nothing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/board/board_spec.h"
#include "testbench/rules/finding.h"

namespace is31sim {

class allow_list {
 public:
  explicit allow_list(const board_spec& board);

  // "RULE", "RULE@0x28" or "RULE@u2". Throws text::input_error with no location.
  void add(const std::string& text);
  bool allows(const rules::finding& finding) const;

 private:
  struct entry {
    const rules::rule* allowed;
    std::optional<int> address;  // a chip's name stands for its address
  };

  int address_of(std::string_view subject) const;

  const board_spec& board_;
  std::vector<entry> entries_;
};

}  // namespace is31sim
