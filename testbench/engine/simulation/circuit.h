// A board's chips and other devices, wired to their buses.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/chips/common/sync_line.h"
#include "models/devices/chip_device.h"
#include "models/i2c/device_bus.h"
#include "testbench/engine/simulation/board_spec.h"
#include "testbench/engine/simulation/kernel.h"
#include "testbench/engine/simulation/run_settings.h"

namespace is31sim {

// A bus_member's index is into board_spec::chips or board_spec::devices.
class circuit {
 public:
  // `board` outlives it.
  circuit(const board_spec& board, const run_settings& settings, kernel& owner);

  const std::vector<bus_spec>& bus_specs() const { return bus_specs_; }
  model::device_bus& bus(int index) { return buses_.at(index); }
  int bus_index(const bus_place& place) const;
  model::bus_segment& segment(const switch_channel& channel) const;

  const model::chip_list& chips() const { return chips_; }
  model::chip_core& chip(int index) { return *cores_.at(index); }
  std::string name_of(const model::bus_member& member) const;  // "u2 (mux.1)"

  void watch(model::chip_observer& observer);
  void advance_to(picoseconds time);

 private:
  void add_device(int index, const run_settings& settings);
  model::bus_segment& segment(const bus_place& place);

  const board_spec& board_;
  std::vector<bus_spec> bus_specs_;
  std::deque<model::device_bus> buses_;
  std::vector<std::unique_ptr<i2c_device>> devices_;  // null for a user's own
  std::map<std::string, model::sync_line> sync_lines_;
  std::deque<model::chip_device> chip_devices_;
  std::vector<model::chip_core*> cores_;
  model::chip_list chips_;
};

}  // namespace is31sim
