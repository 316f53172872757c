// Compares a captured INTB wire with that of the models that share it.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "testbench/cli/replay/pin_channels.h"
#include "testbench/engine/simulation/simulation.h"

namespace is31sim::replay {

// Each fall of one must be met by the other being low, then or soon after.
class intb_check {
 public:
  intb_check(pin_channel wire, simulation& simulated)
      : wire_(std::move(wire)), simulated_(simulated) {}

  // All are about the simulation's present time.
  void on_captured(bool level);
  void on_modelled(int chip, bool level);
  void judge();

  std::optional<std::string> remark() const;  // if the captured one fell

 private:
  struct side {
    bool is_low = false;
    std::optional<picoseconds> unmet_fall;
  };

  void change(side& changed, side& other, bool is_low);

  pin_channel wire_;
  simulation& simulated_;
  side captured_, modelled_;
  std::set<int> chips_pulling_;
  bool has_level_ = false;
  std::int64_t falls_ = 0;
};

}  // namespace is31sim::replay
