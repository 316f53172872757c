// The firmware's pins, and what the board wires them to.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/simulation/simulation.h"

namespace is31sim::platforms {

class gpio {
 public:
  using interrupter = std::function<void(std::function<void()>)>;
  gpio(simulation& board, interrupter interrupt);

  bool is_wired(std::string_view name) { return find(name).is_wired(); }
  bool read(std::string_view name) { return level_of(find(name)); }
  // True if that changed something on the board.
  bool write(std::string_view name, bool level);
  // An empty function removes it.
  void watch(std::string_view name, std::function<void(bool)> changed);
  bool watches_a_chip() const;

 private:
  struct wire {
    int chip;
    chip_pin pin;
    std::optional<std::size_t> fact = {};  // its place in firmware_facts::pins
  };
  struct bus_wire {
    simulation::bus_line which;
    int bus_index;
  };
  struct pin_state {
    std::vector<wire> wires;
    std::optional<bus_wire> line;
    bool written = true;
    bool seen = true;  // by the watcher
    std::function<void(bool)> changed;

    bool is_wired() const { return !wires.empty() || line; }
  };

  pin_state& find(std::string_view name);
  bool level_of(const wire& wired);
  bool level_of(const pin_state& pin);
  void tell_watchers();

  simulation& board_;
  interrupter interrupt_;
  std::map<std::string, pin_state, std::less<>> pins_;  // by lower-case name
};

}  // namespace is31sim::platforms
