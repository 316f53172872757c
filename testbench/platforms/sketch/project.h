// The files of a sketch and of the libraries that it may use. Every path is absolute.
#pragma once

#include <string>
#include <vector>

#include "testbench/platforms/sketch/prototypes.h"

namespace is31sim::sketch {

struct library {
  std::vector<std::string> include_folders;
  std::vector<std::string> headers;
  std::vector<std::string> sources;
};

struct project {
  std::string main_file;
  std::string folder;
  std::vector<tab> tabs;             // the main file first
  std::vector<std::string> sources;  // these must compile
  // What lies beside a sketch that has no folder of its own, and may have nothing to do with it.
  library neighbours;
  std::vector<library> libraries;
};

// `path` is a .ino, a .cpp or a sketch folder. Each of `library_folders` is a library or a folder
// of them. Headers in `core_folder` are never looked for elsewhere. Throws text::input_error.
project find_project(const std::string& path, const std::vector<std::string>& library_folders,
                     const std::string& core_folder);

// Empty if it cannot be read.
std::string contents_of(const std::string& path);

// "/a/b.cpp" gives "b".
std::string stem_of(const std::string& path);

}  // namespace is31sim::sketch
