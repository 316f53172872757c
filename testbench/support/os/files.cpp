#include "testbench/support/os/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>

#include "testbench/support/text/strings.h"

namespace is31sim::os {
namespace {

// Resolves the folder, which may exist though the file does not.
std::string in_real_folder(const std::string& path) {
  std::array<char, PATH_MAX> folder{};
  if (::realpath(path_beside(path, ".").c_str(), folder.data()) == nullptr) {
    return path;
  }
  return std::string(folder.data()) + "/" + path.substr(path.rfind('/') + 1);
}

}  // namespace

bool same_file(const std::string& one, const std::string& other) {
  if (one.empty() || other.empty() || one == "-" || other == "-") {
    return false;
  }
  struct stat first {};
  struct stat second {};
  if (::stat(one.c_str(), &first) == 0 && ::stat(other.c_str(), &second) == 0) {
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
  }
  const std::string target = final_target(one);
  return !target.empty() && target == final_target(other);
}

std::string path_beside(const std::string& file, const std::string& path) {
  return text::starts_with(path, "/") ? path : file.substr(0, file.rfind('/') + 1) + path;
}

std::string final_target(const std::string& path) {
  constexpr int most_links = 40;  // as in the kernel
  std::string target = in_real_folder(path);
  for (int links = 0; links < most_links; ++links) {
    std::array<char, PATH_MAX> link{};
    if (::readlink(target.c_str(), link.data(), link.size() - 1) < 0) {
      break;
    }
    if (text::starts_with(target, "/proc/")) {
      return {};
    }
    target = in_real_folder(path_beside(target, link.data()));
  }
  return target;
}

std::string drain(int descriptor) {
  std::string contents;
  std::array<char, 4096> buffer{};
  while (true) {
    const ssize_t count = read(descriptor, buffer.data(), buffer.size());
    if (count > 0) {
      contents.append(buffer.data(), count);
    } else if (count == 0 || errno != EINTR) {
      close(descriptor);
      return contents;
    }
  }
}

bool input_is_waiting() {
  int count = 0;
  return ::ioctl(STDIN_FILENO, FIONREAD, &count) == 0 && count > 0;
}

descriptor& descriptor::operator=(descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

bool descriptor::write_all(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(number_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {  // an inherited pipe may be non-blocking
      pollfd writable{number_, POLLOUT, 0};
      ::poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool descriptor::close() { return !is_open() || ::close(std::exchange(number_, -1)) == 0; }

std::string temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

descriptor unnamed_file() {
  std::string name = temporary_folder() + "/is31sim-XXXXXX";
  descriptor file(::mkostemp(name.data(), O_CLOEXEC));
  if (file.is_open()) {
    ::unlink(name.c_str());
  }
  return file;
}

}  // namespace is31sim::os
