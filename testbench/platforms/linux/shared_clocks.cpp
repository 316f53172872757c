#include "testbench/platforms/linux/shared_clocks.h"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <ctime>
#include <system_error>

namespace is31sim::linux_exec {

shared_clocks::shared_clocks() : memory_(memfd_create("is31sim-clocks", MFD_CLOEXEC)) {
  void* const mapped =
      ftruncate(memory_.number(), sizeof *clocks_) == 0
          ? mmap(nullptr, sizeof *clocks_, PROT_READ | PROT_WRITE, MAP_SHARED, memory_.number(), 0)
          : MAP_FAILED;
  if (mapped == MAP_FAILED) {
    throw std::system_error(errno, std::generic_category(),
                            "cannot share the time with the command");
  }
  clocks_ = static_cast<is31sim_clocks*>(mapped);
  for (clockid_t clock = 0; clock < IS31SIM_CLOCK_COUNT; ++clock) {
    // From a whole second, so that a program's rounding is the same in every run.
    if (timespec now{}; clock != CLOCK_PROCESS_CPUTIME_ID && clock != CLOCK_THREAD_CPUTIME_ID &&
                        clock_gettime(clock, &now) == 0) {
      clocks_->origin[clock] = std::chrono::nanoseconds{std::chrono::seconds{now.tv_sec}}.count();
    }
  }
}

shared_clocks::~shared_clocks() { munmap(clocks_, sizeof *clocks_); }

std::string shared_clocks::path() const {
  return fmt::format("/proc/{}/fd/{}", getpid(), memory_.number());
}

void shared_clocks::show(picoseconds now) {
  __atomic_store_n(&clocks_->now, std::chrono::floor<std::chrono::nanoseconds>(now).count(),
                   __ATOMIC_RELEASE);
}

}  // namespace is31sim::linux_exec
