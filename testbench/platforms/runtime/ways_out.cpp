// These take the place of the C library's functions that end a program and run no exit handler,
// which would leave it without a verdict. Weak, so that a program may have its own.
#include "testbench/platforms/runtime/ways_out.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cstdarg>
#include <cstdlib>

namespace {

constexpr std::size_t most_listed_words = 4096;
// Not on the heap, since this may run between vfork and exec.
using word_list = std::array<char*, most_listed_words + 1>;

word_list listed_words(const char* first, std::va_list& rest) {
  word_list words{const_cast<char*>(first)};
  for (std::size_t index = 1; index < most_listed_words && words[index - 1] != nullptr; ++index) {
    words[index] = va_arg(rest, char*);
  }
  return words;
}

int verdict_for(int status) {
  using is31sim::platforms::finish_before_leaving;
  return &finish_before_leaving != nullptr ? finish_before_leaving(status) : status;
}

void before_exec(const char* path) {
  if (&is31sim::platforms::refuse_to_be_replaced != nullptr) {
    is31sim::platforms::refuse_to_be_replaced(path);
  }
}

}  // namespace

void is31sim::platforms::leave_process(int status) {
  syscall(SYS_exit_group, status);
  __builtin_unreachable();
}

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {

[[gnu::weak]] void _exit(int status) { is31sim::platforms::leave_process(verdict_for(status)); }

[[gnu::weak]] void _Exit(int status) noexcept { _exit(status); }

[[gnu::weak]] void quick_exit(int status) noexcept {
  const int verdict = verdict_for(status);
  if (void* const real = dlsym(RTLD_NEXT, "quick_exit")) {
    reinterpret_cast<void (*)(int)>(real)(verdict);
  }
  is31sim::platforms::leave_process(verdict);
}

[[gnu::weak]] int execve(const char* path, char* const* words, char* const* environment) noexcept {
  before_exec(path);
  return static_cast<int>(syscall(SYS_execve, path, words, environment));
}

[[gnu::weak]] int execv(const char* path, char* const* words) noexcept {
  return execve(path, words, environ);
}

[[gnu::weak]] int execvp(const char* file, char* const* words) noexcept {
  before_exec(file);
  return execvpe(file, words, environ);
}

[[gnu::weak]] int execl(const char* path, const char* first, ...) noexcept {
  std::va_list rest;
  va_start(rest, first);
  const word_list words = listed_words(first, rest);
  va_end(rest);
  return execv(path, words.data());
}

[[gnu::weak]] int execle(const char* path, const char* first, ...) noexcept {
  std::va_list rest;
  va_start(rest, first);
  const word_list words = listed_words(first, rest);
  char* const* const environment = va_arg(rest, char* const*);
  va_end(rest);
  return execve(path, words.data(), environment);
}

[[gnu::weak]] int fexecve(int file, char* const* words, char* const* environment) noexcept {
  before_exec(words[0] != nullptr ? words[0] : "");
  return static_cast<int>(syscall(SYS_execveat, file, "", words, environment, AT_EMPTY_PATH));
}

[[gnu::weak]] int execlp(const char* file, const char* first, ...) noexcept {
  std::va_list rest;
  va_start(rest, first);
  const word_list words = listed_words(first, rest);
  va_end(rest);
  return execvp(file, words.data());
}

// The process that is judged stays in the foreground, with its folder and its output.
[[gnu::weak]] int daemon(int keeps_folder, int keeps_streams) noexcept {
  using is31sim::platforms::is_being_judged;
  void* const real = dlsym(RTLD_NEXT, "daemon");
  if (real == nullptr || (&is_being_judged != nullptr && is_being_judged())) {
    return 0;
  }
  return reinterpret_cast<int (*)(int, int)>(real)(keeps_folder, keeps_streams);
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier)
