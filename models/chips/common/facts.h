// What a chip tells its observers. Models state facts and never judge.
//
// Facts from all chips of a board arrive in order of time. Every change is announced by
// before_change(), made, and then described: on_access(), on_event(), on_output(), in that order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "models/chips/common/registers.h"
#include "models/chips/common/status.h"

namespace is31sim::model {

class chip_core;
struct supply_load;

enum class access_outcome : std::uint8_t {
  applied,
  locked_out,      // a page select without the unlock
  read_only,       // a write that did nothing
  write_only,      // a read that returned 0
  needs_shutdown,  // a read that works only in software shutdown
  unmapped,        // either, at a reserved address
  page_unknown,    // a late capture has not yet shown a page select: not applied
};

// `count` bytes of one burst, to consecutive registers of one kind. Only writes of PWM bytes
// come more than one at a time.
struct register_access {
  picoseconds time{0};    // of the first byte
  picoseconds period{0};  // from one byte to the next
  bool is_read = false;
  int page = 0;  // as it was before the access
  std::uint8_t address = 0;
  register_info target;  // of the first byte
  access_outcome outcome = access_outcome::applied;
  const reserved_code* reserved = nullptr;  // in the value written
  int count = 1;
  const std::uint8_t* values = nullptr;  // written or read; valid during the call
  const std::uint8_t* before = nullptr;  // what the registers held
  std::size_t position = 0;              // data bytes before these in the burst, pointer aside
  std::optional<std::uint8_t> previous;  // the last of those
};

// Something other than a cell's settings changed. chip_core::status() has the new state.
struct chip_event {
  enum cause : std::uint32_t {
    status = 1U << 0,  // some field of chip_status; `before` has the old ones
    reset = 1U << 1,   // by register
    power_cycle = 1U << 2,
    blanked = 1U << 3,            // the slot in progress was cut short: all pins are off
    clock = 1U << 4,              // the scan started, stopped or changed its timing
    breath_started = 1U << 5,     // all the engines
    breath_finished = 1U << 6,    // one or more
    detection_started = 1U << 7,  // an edge of OSD
    led_load = 1U << 8,
    effects =
        1U << 9,  // the frame on show, or how frames play, fade or blink; never a step of that
  };
  picoseconds time{0};
  std::uint32_t causes = 0;
  const chip_status& before;

  bool has(cause wanted) const { return (causes & wanted) != 0; }
};

// The supply current or some LED's average current changed, or its breath program did (never a step
// of it). One burst of PWM bytes may come as one change, from `first` to `last`.
struct output_change {
  picoseconds first{0};
  picoseconds last{0};
  bool leds_changed = false;
  // Slots begun before `first` and before `last`, counted so that slot n drives row n % rows.
  std::int64_t first_slot = 0;
  std::int64_t last_slot = 0;
  supply_level highest;  // each figure at its highest after any one byte
  picoseconds highest_at{0};
  const supply_load* load = nullptr;  // what the chip draws from `last` on
  // Most bursts leave every row's current as it was throughout. The others give the highest that
  // each row's slots began with, from their first byte to their last.
  bool rows_are_unchanged = false;
  const row_currents* begun_ma = nullptr;
};

class chip_observer {
 public:
  virtual ~chip_observer() = default;

  // The last moment to ask `chip` about the time since its previous change.
  virtual void before_change(const chip_core& /*chip*/, picoseconds /*time*/) {}
  virtual void on_access(const chip_core& /*chip*/, const register_access& /*access*/) {}
  virtual void on_event(const chip_core& /*chip*/, const chip_event& /*event*/) {}
  virtual void on_output(const chip_core& /*chip*/, const output_change& /*change*/) {}

  // False if it need not hear of runs of PWM bytes, which cause no event.
  virtual bool follows_bursts() const { return true; }
  // True if before_change() must come again whenever a burst crosses the start of a slot.
  virtual bool follows_slots() const { return false; }
  // Which steps of a chip's effects must come as changes, by before_change() and on_output().
  enum class effect_steps : std::uint8_t {
    none,
    first_round,  // until they repeat, and of a fade only its two ends
    all,          // the cost of a run then grows with its length
  };
  virtual effect_steps follows_effects() const { return effect_steps::none; }
};

}  // namespace is31sim::model
