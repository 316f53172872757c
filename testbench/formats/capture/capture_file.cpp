#include "testbench/formats/capture/capture_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace is31sim::capture {
namespace {

constexpr std::size_t pipe_block_bytes = 64 << 10;

}  // namespace

capture_file::capture_file(const std::string& path)
    : name_(path == "-" ? "<stdin>" : path),
      file_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                        : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  struct stat status = {};
  if (!file_.is_open() || ::fstat(file_.number(), &status) != 0) {
    throw unreadable();
  }
  if (S_ISREG(status.st_mode)) {
    return;
  }
  pipe_ = std::move(file_);
  file_ = os::unnamed_file();
  // Enough to tell the format, so that an endless stream of something else is refused at once.
  keep_from_pipe(2 * text::max_line_bytes);
}

capture_file::capture_file(std::string name, std::string contents)
    : name_(std::move(name)), contents_(std::move(contents)) {}

void capture_file::read_to_end() {
  keep_from_pipe(max_piped_bytes);
  if (pipe_.is_open()) {
    throw error(fmt::format("more than the limit of {} GiB came through the pipe; name a file",
                            max_piped_bytes >> 30));
  }
}

void capture_file::keep_from_pipe(std::int64_t up_to) {
  std::string block(pipe_.is_open() ? pipe_block_bytes : 0, '\0');
  while (pipe_.is_open() && piped_bytes_ <= up_to) {
    const ssize_t count = ::read(pipe_.number(), block.data(), block.size());
    if (count < 0) {
      throw unreadable();
    }
    if (!file_.is_open() || ::lseek(file_.number(), 0, SEEK_END) < 0 ||
        !file_.write_all(std::string_view(block).substr(0, count))) {
      throw text::output_error(
          fmt::format("{}: cannot be kept in a temporary file; set TMPDIR to "
                      "a folder with room for it",
                      name_));
    }
    piped_bytes_ += count;
    if (count == 0) {
      pipe_.close();
    }
  }
}

std::string capture_file::first_bytes(std::size_t count) const { return bytes_at(0, count); }

bool capture_file::ends_inside_a_line() const {
  const std::int64_t size = contents_ ? static_cast<std::int64_t>(contents_->size())
                                      : ::lseek(file_.number(), 0, SEEK_END);
  std::string last = bytes_at(std::max<std::int64_t>(size - 2, 0), 2);
  last.erase(std::remove(last.begin(), last.end(), '\0'), last.end());  // of UTF-16
  return !last.empty() && last.back() != '\n' && last.back() != '\r';
}

std::string capture_file::bytes_at(std::int64_t offset, std::size_t count) const {
  if (contents_) {
    return contents_->substr(offset, count);
  }
  std::string bytes(count, '\0');
  const ssize_t got = ::pread(file_.number(), bytes.data(), count, offset);
  if (got < 0) {
    throw unreadable();
  }
  bytes.resize(got);
  return bytes;
}

text::line_reader capture_file::lines() const {
  return contents_ ? text::line_reader(name_, *contents_)
                   : text::line_reader(name_, open().release());
}

os::descriptor capture_file::open() const {
  os::descriptor copy(::fcntl(file_.number(), F_DUPFD_CLOEXEC, 0));
  if (!copy.is_open() || ::lseek(copy.number(), 0, SEEK_SET) != 0) {
    throw unreadable();
  }
  return copy;
}

text::input_error capture_file::unreadable() const {
  return error(fmt::format("cannot be read: {}", std::strerror(errno)));
}

}  // namespace is31sim::capture
