// A scenario's lines, parsed.
#pragma once

#include <cstdint>
#include <string>
#include <variant>

#include "testbench/engine/simulation/rule_target.h"
#include "testbench/engine/simulation/stimulus.h"
#include "testbench/formats/board_file/names.h"
#include "testbench/support/os/spool.h"

namespace is31sim::scenario {

namespace actions {

// Its messages are the step's payload.
struct transact {
  bool nack_expected = false;
  std::optional<int> bus = {};  // in place of the present one
  bool in_background = false;   // `start`
};
struct use_bus {
  int number;
};
struct wait {
  picoseconds span;
};
// The bytes of an `expect read` are the step's payload.
struct check {
  std::size_t expectation;
};
struct repeat {
  std::int64_t count;
  std::uint64_t after_end;  // where its `end` leads, in the step_store
};
struct end {};

}  // namespace actions

inline constexpr picoseconds at_once{-1};

// Holds no pointer, so that it can be kept as bytes.
struct step {
  std::variant<actions::transact, actions::use_bus, actions::wait, stimulus, actions::check,
               actions::repeat, actions::end>
      action;
  picoseconds delay = at_once;  // of `after`, or the time of --at
  int line = 0;
};

struct comparison {
  enum class relation { near, below, at_most, above, at_least };
  relation wanted = relation::near;
  double value = 0;
  double tolerance = 0;

  bool holds(double actual) const;
  bool may_hold(double lowest, double highest) const;  // for something between them
};

struct expectation {
  enum class subject {
    read,
    nack,
    finding,
    update,
    pin,
    led_on,
    led_off,
    led_breathing,
    led_current,
    supply,
    mean,
    max,
    peak,
    junction,
  };
  subject about = subject::read;
  std::optional<int> chip;  // empty for the whole board
  led_range leds;
  chip_pin pin = chip_pin::intb;
  bool level = false;
  comparison figure;  // in mA, degrees C or picoseconds
  rule_target finding;
  picoseconds within{0};

  int line = 0;
  os::spool::extent text;  // as written, for its message; the step_store has it

  bool is_about_last_transaction() const {
    return about == subject::read || about == subject::nack;
  }
};

}  // namespace is31sim::scenario
