// A board's chips and their TLM bus, as SystemC modules.
#pragma once

#include <memory>

#include "models/chips/common/chip_core.h"
#include "models/i2c/byte_link.h"
#include "testbench/engine/simulation/board_spec.h"
#include "testbench/engine/simulation/run_settings.h"

namespace is31sim {

// Needs a live kernel.
class circuit {
 public:
  circuit(const board_spec& board, const run_settings& settings);
  ~circuit();

  const model::chip_list& chips() const { return chips_; }
  model::chip_core& chip(int index) { return *cores_.at(index); }
  model::byte_link& initiator();

  void watch(model::chip_observer& observer);
  void advance_to(picoseconds time);

 private:
  struct modules;
  std::unique_ptr<modules> modules_;
  std::vector<model::chip_core*> cores_;
  model::chip_list chips_;
};

}  // namespace is31sim
