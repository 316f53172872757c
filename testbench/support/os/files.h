// Paths and descriptors.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace is31sim::os {

// Whether two paths name one regular file, through links too, or would once it is made. Never so
// for "-" or a device, which can be both read and written without loss.
bool same_file(const std::string& one, const std::string& other);

// `path` as seen from the folder that holds `file`.
std::string path_beside(const std::string& file, const std::string& path);

// The absolute path of what writing to `path` would change, even behind a dangling link. Empty
// where the link stands for an open descriptor, as /dev/stdout does.
std::string final_target(const std::string& path);

// Reads until the end, then closes.
std::string drain(int descriptor);

// Whether a read of standard input would now give something.
bool input_is_waiting();

// Closes a file descriptor when it goes out of scope.
class descriptor {
 public:
  explicit descriptor(int number = -1) : number_(number) {}
  descriptor(descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  descriptor& operator=(descriptor&& other) noexcept;
  ~descriptor() { close(); }

  int number() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  int release() { return std::exchange(number_, -1); }  // the caller now closes it

  // These return false, and leave the cause in errno, if they fail.
  bool write_all(std::string_view bytes) const;
  bool close();

 private:
  int number_;
};

std::string temporary_folder();
// A new file there, which goes when it is closed. Not open, with the cause in errno, if that fails.
descriptor unnamed_file();

}  // namespace is31sim::os
