#include "testbench/formats/wave/state_trace.h"

#include <algorithm>
#include <cmath>

namespace is31sim::wave {
namespace {

using model::chip_status;
using model::part_info;

enum class found_on { all, matrix, with_iicrst, direct };

struct state_field {
  const char* name;
  found_on parts;
  signal_kind kind;
  int width;
  std::int64_t (*value)(const part_info&, const chip_status&);
  std::array<const char*, 4> words{};  // by value
};

template <auto Member>
std::int64_t field(const part_info& /*part*/, const chip_status& status) {
  return static_cast<std::int64_t>(status.*Member);
}

std::int64_t detection_stage(const part_info& /*part*/, const chip_status& status) {
  return static_cast<std::int64_t>(status.detection.progress);
}

std::int64_t pwm_hertz(const part_info& part, const chip_status& status) {
  return std::llround(model::nominal_pwm_hz(part, status.pwm_code));
}

std::int64_t pull_up_ohms(const part_info& part, const chip_status& status) {
  return std::llround(part.pull_up_kilohms[status.pull_up_code] * 1000);
}

std::int64_t pull_down_ohms(const part_info& part, const chip_status& status) {
  return std::llround(part.pull_down_kilohms[status.pull_down_code] * 1000);
}

constexpr std::array<const char*, 4> power_words{"running", "software-shutdown",
                                                 "hardware-shutdown"};
constexpr std::array<const char*, 4> sync_words{"off", "master", "slave"};
constexpr std::array<const char*, 4> detection_words{"idle", "waiting", "running", "finished"};
constexpr std::array<const char*, 6> phase_words{"idle", "rise", "hold", "fall", "off", "finished"};

constexpr std::array<state_field, 15> state_fields{{
    {"state", found_on::all, signal_kind::word, 1, field<&chip_status::state>, power_words},
    {"SDB", found_on::all, signal_kind::bit, 1, field<&chip_status::sdb>},
    {"IICRST", found_on::with_iicrst, signal_kind::bit, 1, field<&chip_status::iicrst>},
    {"INTB", found_on::matrix, signal_kind::bit, 1, field<&chip_status::intb>},
    {"page", found_on::matrix, signal_kind::number, 2, field<&chip_status::page>},
    {"unlocked", found_on::matrix, signal_kind::bit, 1, field<&chip_status::unlocked>},
    {"gcc", found_on::matrix, signal_kind::number, 8, field<&chip_status::gcc>},
    {"pwm_hz", found_on::all, signal_kind::number, 16, pwm_hertz},
    {"outputs_off", found_on::direct, signal_kind::bit, 1, field<&chip_status::outputs_off>},
    {"pull_up_ohms", found_on::matrix, signal_kind::number, 17, pull_up_ohms},
    {"pull_down_ohms", found_on::matrix, signal_kind::number, 17, pull_down_ohms},
    {"sync_role", found_on::matrix, signal_kind::word, 1, field<&chip_status::sync>, sync_words},
    {"detection", found_on::matrix, signal_kind::word, 1, detection_stage, detection_words},
    {"F1h", found_on::matrix, signal_kind::number, 8, field<&chip_status::interrupt_flags>},
    {"B_EN", found_on::matrix, signal_kind::bit, 1, field<&chip_status::breath_enabled>},
}};

bool has_field(const part_info& part, const state_field& wanted) {
  return wanted.parts == found_on::all || (wanted.parts == found_on::matrix && part.is_matrix()) ||
         (wanted.parts == found_on::with_iicrst && part.has_iicrst) ||
         (wanted.parts == found_on::direct && !part.is_matrix());
}

}  // namespace

state_trace::state_trace(vcd_file& vcd, const model::chip_core& chip, const std::string& scope,
                         bool shown)
    : vcd_(vcd), chip_(chip) {
  const auto add = [&](const std::string& name, signal_kind kind, int width) {
    return vcd.add({scope, name, signal_role::state, kind, width});
  };
  if (shown) {
    for (const state_field& each : state_fields) {
      fields_.push_back(has_field(chip.part(), each) ? add(each.name, each.kind, each.width)
                                                     : no_signal);
    }
    for (int engine = 0; chip.part().is_matrix() && engine < model::engine_count; ++engine) {
      const std::string prefix = "breath" + std::to_string(engine + 1);
      engines_[engine].phase = add(prefix + "_phase", signal_kind::word, 1);
      engines_[engine].level = add(prefix + "_level", signal_kind::number, 8);
    }
  }
  show_status(chip.now());
}

void state_trace::show_status(picoseconds time) {
  for (std::size_t index = 0; index < fields_.size(); ++index) {
    if (fields_[index] == no_signal) {
      continue;
    }
    const state_field& each = state_fields[index];
    const std::int64_t value = each.value(chip_.part(), chip_.status());
    if (each.kind == signal_kind::word) {
      vcd_.set_word(fields_[index], each.words[value]);
    } else {
      vcd_.set(fields_[index], value);
    }
  }
  show_breath(time);
}

void state_trace::show_breath(picoseconds time) {
  if (!chip_.part().is_matrix()) {
    return;
  }
  next_breath_step_ = model::never;
  for (int engine = 0; engine < model::engine_count; ++engine) {
    const model::breath_sample sample = chip_.breath_at(engine, time);
    next_breath_step_ = std::min(next_breath_step_, sample.until);
    if (engines_[engine].phase != no_signal) {
      vcd_.set_word(engines_[engine].phase, phase_words[static_cast<int>(sample.phase)]);
      vcd_.set(engines_[engine].level, sample.level);
    }
  }
}

}  // namespace is31sim::wave
