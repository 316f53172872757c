// A topic checks a few related rules, on one chip, one bus or the whole board.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/transaction.h"
#include "testbench/engine/rules/finding_log.h"

namespace is31sim::rules {

// In a run that is cut short, a state counts as how the run ends only if it has lasted this long.
inline constexpr picoseconds lasting_time = std::chrono::milliseconds{100};

inline bool has_lasted(const std::optional<onset>& state, picoseconds now) {
  return state && now - state->time >= lasting_time;
}

// The findings if the run ended now.
struct verdict {
  picoseconds now{0};
  bool cut_short = false;
  std::vector<finding> findings;

  bool ends_with(const std::optional<onset>& state) const {
    return cut_short ? has_lasted(state, now) : state.has_value();
  }
  bool has(std::string_view rule_name, int chip) const;
  // If the rule has a finding on the subject already, this only adds to its count.
  void add(std::string_view rule_name, const subject& about, const onset& first, wording words,
           std::int64_t count = 1);
};

// A topic hears only the facts that it asks for, which keeps PWM bursts cheap.
struct interests {
  enum fact : std::uint32_t {
    changes = 1U << 0,  // before_change()
    events = 1U << 1,
    outputs = 1U << 2,
    transactions = 1U << 3,  // a chip's topic hears those that address the chip
    every_access = 1U << 4,
    every_access_but_pwm_writes = 1U << 5,
  };
  static std::uint32_t only_if(bool condition, std::uint32_t wanted) {
    return condition ? wanted : 0;
  }

  std::uint32_t facts = 0;
  std::vector<model::register_kind> registers = {};  // accesses to these
};

class topic : public model::chip_observer {
 public:
  virtual interests wants() const = 0;
  virtual void on_transaction(const model::seen_transaction& /*transaction*/, bool /*is_probe*/) {}
  // Adds the findings that depend on how the run ends. Topics conclude in the order of their list.
  virtual void conclude(verdict& /*end*/) const {}

  void report_new_wants_to(bool& flag) { new_wants_ = &flag; }

 protected:
  // A chip's topic calls this when wants() has a new answer, which then holds from the next fact.
  void reconsider() { *new_wants_ = true; }

 private:
  bool* new_wants_ = nullptr;
};

class chip_topic : public topic {
 public:
  chip_topic(const model::chip_core& chip, finding_log& log) : chip_(chip), log_(log) {}

 protected:
  subject this_chip(int detail = 0) const { return {chip_.setup().index, std::nullopt, detail}; }

  const model::chip_core& chip_;
  finding_log& log_;
};

// Each of these is in a file of topics/, and gives null where its rules cannot apply.
using topic_ptr = std::unique_ptr<topic>;
using board_topic_maker = topic_ptr(const rule_context& context, finding_log& log);
using chip_topic_maker = topic_ptr(const model::chip_core& chip, const rule_context& context,
                                   finding_log& log);

topic_ptr watch_addresses(int bus_index, const rule_context& context, finding_log& log);
topic_ptr watch_switch_timing(int bus_index, const switch_context& watched,
                              const rule_context& context, finding_log& log);
topic_ptr watch_pull_up(int bus_index, const rule_context& context);
board_topic_maker watch_sync, watch_budget, watch_other_devices;
chip_topic_maker watch_bus_timing, watch_registers, watch_detection, watch_breath,
    watch_breath_order, watch_buffers, watch_split_leds, watch_heat, watch_loads, watch_brightness,
    watch_light, watch_redundancy, watch_currents, watch_control_pins, watch_lost_setup,
    watch_function_page, watch_triggers, watch_stale_pictures, watch_idling, watch_overlap,
    watch_coverage, watch_other_drivers, watch_rows, watch_frames, watch_repeated_bursts,
    watch_disturbed_sleep;

}  // namespace is31sim::rules
