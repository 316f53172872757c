#include "testbench/support/os/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <utility>

#include "testbench/support/os/files.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::os {
namespace {

constexpr std::size_t output_buffer_bytes = 64 << 10;
constexpr off_t first_reserved_byte = 1 << 20;
constexpr off_t most_reserved_bytes = 16 << 20;

struct temporary_file {
  std::string path;  // empty if there is none
  pid_t owner = 0;

  void remove() const {
    if (!path.empty() && owner == ::getpid()) {
      ::unlink(path.c_str());
    }
  }
};

// A fixed table, so that a signal handler can walk it. A run has fewer than ten outputs.
std::array<std::atomic<const temporary_file*>, 64> pending_files{};

void replace_pending(const temporary_file* old_entry, const temporary_file* new_entry) {
  for (auto& slot : pending_files) {
    const temporary_file* expected = old_entry;
    if (slot.compare_exchange_strong(expected, new_entry)) {
      return;
    }
  }
}

// Runs after the atexit handlers, one of which may still commit its outputs.
[[gnu::destructor]] void remove_temporary_files_at_exit() { remove_temporary_files(); }

bool is_open_as(int number, const struct stat& file) {
  struct stat open_file {};
  return ::fstat(number, &open_file) == 0 && open_file.st_dev == file.st_dev &&
         open_file.st_ino == file.st_ino;
}

bool is_on_ext4(const descriptor& file) {
  struct statfs system {};
  return ::fstatfs(file.number(), &system) == 0 && system.f_type == EXT4_SUPER_MAGIC;
}

descriptor duplicate(int number) {
  std::fflush(nullptr);
  return descriptor(::fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
}

}  // namespace

struct output_file::state {
  std::string path;
  std::string target;  // what the temporary file replaces
  temporary_file temporary;
  descriptor file;
  std::string buffer;
  off_t size = 0;
  off_t reserved_until = first_reserved_byte;
  int failure = 0;  // kept, so that a file with a hole in it is never committed
  std::function<void()> failed;

  ~state() {
    temporary.remove();
    replace_pending(&temporary, nullptr);
  }

  // Leaves `file` closed, and the cause in errno, if it fails.
  void open() {
    if (path == "-") {
      file = duplicate(STDOUT_FILENO);
      return;
    }
    struct stat existing {};
    const bool exists = ::stat(path.c_str(), &existing) == 0;
    if (!exists && (errno != ENOENT || path.empty())) {
      return;
    }
    target = final_target(path);
    if (!exists) {
      open_temporary();
    } else if (target.empty() || !S_ISREG(existing.st_mode)) {
      open_in_place(existing);
    } else if (::access(target.c_str(), W_OK) == 0 && open_temporary()) {
      ::fchmod(file.number(), existing.st_mode & 0777);
    }
  }

  void open_in_place(const struct stat& existing) {
    // Opening /dev/stdout afresh would lose its place in a file that it is redirected to.
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
      if (target.empty() && is_open_as(stream, existing)) {
        file = duplicate(stream);
        return;
      }
    }
    file = descriptor(::open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC));
  }

  bool open_temporary() {
    static std::atomic<unsigned> serial{0};
    std::string name;
    do {
      name = path_beside(target, fmt::format(".is31sim-{}-{}.tmp", ::getpid(), serial++));
      file = descriptor(::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    } while (!file.is_open() && errno == EEXIST);
    if (file.is_open()) {
      temporary = {name, ::getpid()};
      replace_pending(nullptr, &temporary);
    }
    return file.is_open();
  }

  std::string describe(int error) const {
    return fmt::format("cannot write {}: {}",
                       path == "-" ? "standard output" : text::printable(path),
                       std::strerror(error));
  }

  void check(bool succeeded) {
    if (!succeeded && failure == 0) {
      failure = errno;
    }
    if (failure != 0) {
      throw text::output_error(describe(failure));
    }
  }

  // Blocks are reserved ahead for a large file, since ext4 spends a third of a write on booking
  // them one by one. If there is no room for that, the write does without or says so.
  void write_out(std::string_view bytes) {
    const off_t from = size;
    size += static_cast<off_t>(bytes.size());
    if (size > reserved_until && !temporary.path.empty() && is_on_ext4(file)) {
      reserved_until = size + std::min(size, most_reserved_bytes);
      ::fallocate(file.number(), FALLOC_FL_KEEP_SIZE, from, reserved_until - from);
    }
    check(file.write_all(bytes));
  }

  void release_reserved() {
    if (std::exchange(reserved_until, first_reserved_byte) > first_reserved_byte) {
      check(::ftruncate(file.number(), size) == 0);
    }
  }

  void flush() {
    write_out(buffer);
    buffer.clear();
  }

  void write(std::string_view bytes) {
    if (buffer.size() + bytes.size() > output_buffer_bytes) {
      flush();
    }
    if (bytes.size() >= output_buffer_bytes) {
      write_out(bytes);
    } else {
      buffer += bytes;
    }
  }
};

output_file::output_file(std::string path) : state_(std::make_unique<state>()) {
  state_->path = std::move(path);
  state_->open();
  if (state_->file.is_open()) {
    return;
  }
  const int error = errno;
  if (state_->path.empty()) {
    throw text::input_error(
        "an output's file name is empty; give a name, or - for standard output");
  }
  if (error == ENOSPC || error == EDQUOT) {
    throw text::output_error(state_->describe(error));
  }
  throw text::input_error(state_->describe(error) +
                          (error == ENOENT ? "; make its folder first" : ""));
}

output_file::output_file(output_file&&) noexcept = default;
output_file::~output_file() = default;

void output_file::write(std::string_view bytes) {
  if (state_->failure != 0 && state_->failed) {
    return;
  }
  try {
    state_->write(bytes);
  } catch (const text::output_error&) {
    if (!state_->failed) {
      throw;
    }
    state_->failed();
  }
}

void output_file::on_failure(std::function<void()> failed) { state_->failed = std::move(failed); }

void output_file::close() {
  state_->flush();
  state_->release_reserved();
  state_->check(state_->file.close());
}

void output_file::commit() {
  close();
  if (!state_->temporary.path.empty()) {
    state_->check(::rename(state_->temporary.path.c_str(), state_->target.c_str()) == 0);
    replace_pending(&state_->temporary, nullptr);
    state_->temporary = {};
  }
}

const std::string& output_file::path() const { return state_->path; }

void remove_temporary_files() noexcept {
  for (const auto& slot : pending_files) {
    if (const temporary_file* pending = slot.load()) {
      pending->remove();
    }
  }
}

}  // namespace is31sim::os
