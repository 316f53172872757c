#include "testbench/formats/wave/state_trace.h"

#include <algorithm>
#include <cmath>

namespace is31sim::wave {
namespace {

using model::chip_status;
using model::part_info;

using model::feature;
using model::register_kind;

bool always(const part_info& /*part*/) { return true; }
bool detects(const part_info& part) { return part.detection.frames > 0; }
bool breathes(const part_info& part) { return part.engine_count > 0 || part.has(feature::frames); }
bool pulls_up(const part_info& part) { return !part.pull_up_kilohms.empty(); }
bool pulls_down(const part_info& part) { return !part.pull_down_kilohms.empty(); }

template <auto Wanted>
bool with(const part_info& part) {
  return part.has(Wanted);
}

// Stand for a name and a width that the part gives.
constexpr const char* named_by_address = nullptr;
constexpr int fits_the_pages = 0;

struct state_field {
  const char* name;
  bool (*is_on)(const part_info&);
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

std::int64_t scanned_rows(const part_info& part, const chip_status& status) {
  return part.rows() - status.rows_left_out;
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

constexpr std::array<state_field, 17> state_fields{{
    {"state", always, signal_kind::word, 1, field<&chip_status::state>, power_words},
    {"SDB", always, signal_kind::bit, 1, field<&chip_status::sdb>},
    {"IICRST", with<feature::iicrst_pin>, signal_kind::bit, 1, field<&chip_status::iicrst>},
    {"INTB", with<feature::intb_pin>, signal_kind::bit, 1, field<&chip_status::intb>},
    {"page", with<register_kind::page_select>, signal_kind::number, fits_the_pages,
     field<&chip_status::page>},
    {"unlocked", with<register_kind::unlock>, signal_kind::bit, 1, field<&chip_status::unlocked>},
    {"gcc", with<register_kind::global_current>, signal_kind::number, 8, field<&chip_status::gcc>},
    {"pwm_hz", always, signal_kind::number, 16, pwm_hertz},
    {"outputs_off", with<register_kind::global_off>, signal_kind::bit, 1,
     field<&chip_status::outputs_off>},
    {"rows", with<feature::fewer_rows>, signal_kind::number, 5, scanned_rows},
    {"asleep", with<feature::sleep>, signal_kind::bit, 1, field<&chip_status::asleep>},
    {"pull_up_ohms", pulls_up, signal_kind::number, 17, pull_up_ohms},
    {"pull_down_ohms", pulls_down, signal_kind::number, 17, pull_down_ohms},
    {"sync_role", with<feature::sync_pin>, signal_kind::word, 1, field<&chip_status::sync>,
     sync_words},
    {"detection", detects, signal_kind::word, 1, detection_stage, detection_words},
    {named_by_address, with<register_kind::interrupt_status>, signal_kind::number, 8,
     field<&chip_status::interrupt_flags>},
    {"B_EN", breathes, signal_kind::bit, 1, field<&chip_status::breath_enabled>},
}};

signal_info describe_field(const part_info& part, const state_field& each,
                           const std::string& scope) {
  signal_info info{scope, "", signal_role::state, each.kind, each.width};
  info.holds_flags = each.name == named_by_address;
  info.name = info.holds_flags
                  ? part.registers.place_of(register_kind::interrupt_status).address_text()
                  : each.name;
  if (each.width == fits_the_pages) {
    while (part.registers.pages.back().number >> info.width != 0) {
      ++info.width;
    }
  }
  return info;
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
      fields_.push_back(each.is_on(chip.part()) ? vcd.add(describe_field(chip.part(), each, scope))
                                                : no_signal);
    }
    for (int engine = 0; engine < chip.part().engine_count; ++engine) {
      const std::string prefix = "breath" + std::to_string(engine + 1);
      engines_[engine].phase = add(prefix + "_phase", signal_kind::word, 1);
      engines_[engine].level = add(prefix + "_level", signal_kind::number, 8);
    }
    if (chip.part().has(feature::frames)) {
      frame_ = add("frame", signal_kind::number, 3);
      fade_level_ = add("fade_level", signal_kind::number, 8);
      blink_lit_ = add("blink_lit", signal_kind::bit, 1);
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
  const model::effect_sample effect = chip_.effect_at(time);
  next_breath_step_ = effect.until;
  if (frame_ != no_signal) {
    vcd_.set(frame_, effect.look.frame);
    vcd_.set(fade_level_, effect.look.level);
    vcd_.set(blink_lit_, effect.look.blink_lit ? 1 : 0);
  }
  for (int engine = 0; engine < chip_.part().engine_count; ++engine) {
    const model::breath_sample sample = chip_.breath_at(engine, time);
    next_breath_step_ = std::min(next_breath_step_, sample.until);
    if (engines_[engine].phase != no_signal) {
      vcd_.set_word(engines_[engine].phase, phase_words[static_cast<int>(sample.phase)]);
      vcd_.set(engines_[engine].level, sample.level);
    }
  }
}

}  // namespace is31sim::wave
