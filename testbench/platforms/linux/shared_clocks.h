// Simulated time, where the command's processes can read it without asking.
#pragma once

#include <string>

#include "models/i2c/time.h"
#include "testbench/platforms/linux/protocol.h"
#include "testbench/support/os/files.h"

namespace is31sim::linux_exec {

class shared_clocks {
 public:
  shared_clocks();  // each starts at what it really shows now
  shared_clocks(const shared_clocks&) = delete;
  ~shared_clocks();

  std::string path() const;
  void show(picoseconds now);

 private:
  os::descriptor memory_;
  is31sim_clocks* clocks_ = nullptr;
};

}  // namespace is31sim::linux_exec
