#include "testbench/support/os/held_output.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "testbench/support/text/errors.h"

namespace is31sim::os {
namespace {

bool standard_streams_are_one_file() {
  struct stat out {};
  struct stat err {};
  return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &err) == 0 &&
         out.st_dev == err.st_dev && out.st_ino == err.st_ino;
}

descriptor holding_file() {
  descriptor file = unnamed_file();
  if (!file.is_open()) {
    file = descriptor(memfd_create("is31sim-output", MFD_CLOEXEC));
  }
  if (!file.is_open()) {
    throw text::output_error("there is nowhere to hold a run's output; give --jobs 1");
  }
  return file;
}

// Returns a copy of what the stream was.
descriptor divert(int stream, const descriptor& file) {
  descriptor real(fcntl(stream, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  if (real.is_open()) {
    dup2(file.number(), stream);
  }
  return real;
}

void restore(int stream, descriptor& real) {
  if (real.is_open()) {
    dup2(real.number(), stream);
    real.close();
  }
}

spool contents_of(const descriptor& file) {
  spool contents;
  std::array<char, 4096> block{};
  while (true) {
    const ssize_t count =
        pread(file.number(), block.data(), block.size(), static_cast<off_t>(contents.size()));
    if (count <= 0) {
      return contents;
    }
    contents.append({block.data(), static_cast<std::size_t>(count)});
  }
}

void print_to(std::FILE* stream, const spool& text) {
  text.for_each_piece(
      [stream](std::string_view piece) { std::fwrite(piece.data(), 1, piece.size(), stream); });
  std::fflush(stream);
}

}  // namespace

held_output::held_output()
    : out_(holding_file()), err_(standard_streams_are_one_file() ? descriptor() : holding_file()) {
  std::fflush(nullptr);
  real_out_ = divert(STDOUT_FILENO, out_);
  real_err_ = divert(STDERR_FILENO, err_.is_open() ? err_ : out_);
}

void held_output::end() {
  std::fflush(nullptr);
  restore(STDOUT_FILENO, real_out_);
  restore(STDERR_FILENO, real_err_);
}

spool held_output::out() const { return contents_of(out_); }
spool held_output::err() const { return contents_of(err_); }

void print_held_output(const spool& out, const spool& err) {
  print_to(stdout, out);
  print_to(stderr, err);
}

}  // namespace is31sim::os
