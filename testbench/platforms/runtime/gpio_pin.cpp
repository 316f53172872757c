#include "testbench/platforms/runtime/gpio_pin.h"

#include <is31sim/sim.h>

#include <algorithm>
#include <map>
#include <utility>

#include "testbench/platforms/runtime/platform.h"

namespace is31sim::platforms {

gpio_pin& gpio_pin::named(std::initializer_list<std::string> spellings) {
  auto& pins = board_state<std::map<std::string, gpio_pin>>();
  const std::string& usual = *spellings.begin();
  if (const auto known = pins.find(usual); known != pins.end()) {
    return known->second;
  }
  const auto* wired = std::find_if(spellings.begin(), spellings.end(), [](const std::string& name) {
    return is31sim_pin_is_wired(name.c_str());
  });
  return pins.try_emplace(usual, wired == spellings.end() ? usual : *wired).first->second;
}

void gpio_pin::make_output() {
  is_configured_ = is_output_ = true;
  write(latch_);
}

void gpio_pin::make_input(pull resistor) {
  is_configured_ = true;
  const bool was_output = std::exchange(is_output_, false);
  if (is31sim_pin_is_wired(name_.c_str()) ? was_output : resistor != pull::none) {
    is31sim_pin_write(name_.c_str(), resistor != pull::down);
  }
}

void gpio_pin::write(bool level) {
  latch_ = level;
  if (is_output_) {
    is31sim_pin_write(name_.c_str(), level);
  }
}

bool gpio_pin::read() const { return is31sim_pin_read(name_.c_str()); }

void gpio_pin::on_edge(bool rising, bool falling, edge_handler handler) {
  on_rising_ = rising;
  on_falling_ = falling;
  handler_ = std::move(handler);
  const is31sim_edge changed = [](bool level, void* context) {
    const auto& pin = *static_cast<gpio_pin*>(context);
    if (level ? pin.on_rising_ : pin.on_falling_) {
      const edge_handler copy = pin.handler_;  // a handler may replace itself
      copy(level);
    }
  };
  is31sim_pin_watch(name_.c_str(), changed, this);
}

void gpio_pin::ignore_edges() { on_rising_ = on_falling_ = false; }

}  // namespace is31sim::platforms
