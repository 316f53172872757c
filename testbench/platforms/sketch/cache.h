// Where compiled sketches are kept, and how a file there is known to be up to date.
#pragma once

#include <chrono>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "testbench/support/os/files.h"

namespace is31sim::sketch {

// 16 hex digits.
std::string digest_of(std::string_view bytes);

// A folder in the user's cache, which other processes wait for until this is destroyed or exec().
class cache_folder {
 public:
  // Throws text::output_error.
  explicit cache_folder(const std::string& name);

  std::string file(const std::string& name) const { return path_ + "/" + name; }

  // Programs of this folder that are an hour old, and whole folders unused for a month.
  void remove_old_files() const;

 private:
  std::string path_;
  os::descriptor lock_;
};

// Says what a file was made by, and from which contents.
struct stamp {
  std::string recipe;
  std::set<std::string> inputs;
};

// Its inputs, if the stamp at `path` has this recipe and none of them has changed.
std::optional<std::set<std::string>> unchanged_inputs(const std::string& path,
                                                      const std::string& recipe);

// Writes nothing if an input has been saved since `started`: the compiler may have missed that.
void write_stamp(const std::string& path, const stamp& made,
                 std::chrono::system_clock::time_point started);

void write_file(const std::string& path, std::string_view contents);

// Changes whenever the file is replaced, without reading it. Empty if there is none.
std::string size_and_time_of(const std::string& path);

}  // namespace is31sim::sketch
