// Streams the files of a zip archive, and trusts none of the sizes that it states.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "testbench/formats/capture/capture_file.h"

struct zip;
struct zip_file;

namespace is31sim::capture {

struct zip_entry {
  std::string name;
  std::uint64_t index = 0;
  std::uint64_t size = 0;  // unpacked
};

class zip_archive {
 public:
  explicit zip_archive(const capture_file& file);

  std::vector<zip_entry> entries() const;

  void open(const zip_entry& entry);
  // Of the entry opened last: 0 at its end, and never more than its size in all.
  std::size_t read(char* into, std::size_t room);

 private:
  text::input_error damaged(const char* cause) const;

  const capture_file& file_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::unique_ptr<zip_file, int (*)(zip_file*)> entry_;
  std::uint64_t bytes_left_ = 0;
};

}  // namespace is31sim::capture
