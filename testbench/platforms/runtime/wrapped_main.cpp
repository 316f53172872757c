// What the linker puts in place of main and the sleeps, under is31sim_add_program. No other program
// links this file.

#include <is31sim/sim.h>

#include <cerrno>
#include <cstdint>
#include <ctime>
#include <string>
#include <vector>

#include "testbench/platforms/runtime/program.h"

const bool is31sim::platforms::main_is_wrapped = true;

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {

int __real_main(int count, char** words, char** environment);
unsigned __real_sleep(unsigned seconds);
int __real_usleep(unsigned microseconds);
int __real_nanosleep(const timespec* span, timespec* left);

int __wrap_main(int /*count*/, char** /*words*/, char** environment) {
  is31sim::platforms::start_program();
  static std::vector<char*> words;
  for (std::string& word : is31sim::platforms::own_arguments()) {
    words.push_back(word.data());
  }
  words.push_back(nullptr);
  return __real_main(static_cast<int>(words.size()) - 1, words.data(), environment);
}

unsigned __wrap_sleep(unsigned seconds) {
  if (!is31sim::platforms::sleeps_in_simulated_time()) {
    return __real_sleep(seconds);
  }
  is31sim_delay_us(std::uint64_t{seconds} * 1'000'000);
  return 0;
}

int __wrap_usleep(unsigned microseconds) {
  if (!is31sim::platforms::sleeps_in_simulated_time()) {
    return __real_usleep(microseconds);
  }
  is31sim_delay_us(microseconds);
  return 0;
}

int __wrap_nanosleep(const timespec* span, timespec* left) {
  if (!is31sim::platforms::sleeps_in_simulated_time()) {
    return __real_nanosleep(span, left);
  }
  if (span->tv_sec < 0 || span->tv_nsec < 0 || span->tv_nsec >= 1'000'000'000) {
    errno = EINVAL;
    return -1;
  }
  const std::uint64_t seconds = std::min<std::uint64_t>(span->tv_sec, UINT32_MAX);
  is31sim_delay_ns(seconds * 1'000'000'000 + span->tv_nsec);
  return 0;
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier)
