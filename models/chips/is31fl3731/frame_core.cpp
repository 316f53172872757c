#include "models/chips/is31fl3731/frame_core.h"

#include <algorithm>
#include <random>

#include "models/chips/is31fl3731/register_map.h"

namespace is31sim::model::is31fl3731 {
namespace {

using std::chrono::microseconds;
using std::chrono::milliseconds;

constexpr std::uint8_t finished_flag = 0x10;
constexpr std::uint8_t shared_pwm_bit = 0x20, blink_bit = 0x08;  // of the display option
constexpr std::uint8_t breath_bit = 0x10;
constexpr milliseconds intb_low_time{7};

enum class play_mode : std::uint8_t { picture, autoplay, audio };

play_mode mode_of(std::uint8_t value) {
  return static_cast<play_mode>(std::min(value >> 3U & 3U, 2U));
}

}  // namespace

frame_core::frame_core(const chip_setup& setup) : paged_core(setup) {
  if (setup.from_power_on) {
    frame_core::on_cleared();
  } else {
    assume(register_kind::on_off, 0xff);
    assume(register_kind::configuration, 0x01);
    status_.enabled = true;
  }
  finish_construction();
}

void frame_core::on_cleared() {
  registers_.forget_writes();
  if (setup().config.frames_start_random) {
    std::minstd_rand pattern;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same in every run
    for (int frame = 0; frame < frame_count; ++frame) {
      std::generate_n(&registers_.held(frame, 0), reg::frame_end, [&] { return pattern() >> 8U; });
    }
  }
  effects_ = {};
  resting_frame_.reset();
  load_effects();
  intb_rises_ = never;
  shown_ = {};
}

std::uint8_t frame_core::peek(int page, std::uint8_t address) const {
  if (page == function_page && address == reg::frame_state) {
    return status_.interrupt_flags | shown_.frame;
  }
  return paged_core::peek(page, address);
}

bool frame_core::is_known(int page, std::uint8_t address) const {
  if (page < frame_count && address < reg::frame_end && setup().config.frames_start_random) {
    return registers_.was_written(page, address);
  }
  return paged_core::is_known(page, address);
}

cell_settings frame_core::cell_on_page(int page, int index) const {
  cell_settings settings = cell_in({page}, index);
  const bool switch_is_known = is_known(page, reg::on_off + index / 8);
  const bool pwm_is_known = is_known(pwm_page_of(page), reg::pwm + index);
  const std::uint8_t option = function(reg::display_option);
  const bool blinks = (option & blink_bit) != 0 && (option & 7U) != 0;
  const bool blink_is_known = !blinks || is_known(page, reg::blink + index / 8);
  const bool may_be_lit = (settings.on || !switch_is_known) && (settings.pwm > 0 || !pwm_is_known);
  settings.is_undefined = may_be_lit && !(switch_is_known && pwm_is_known && blink_is_known);
  return settings;
}

std::uint8_t frame_core::function(std::uint8_t address) const {
  return registers_.at(function_page, address);
}

bool frame_core::is_in_autoplay() const {
  return mode_of(function(reg::mode)) == play_mode::autoplay;
}

int frame_core::pwm_page_of(int frame) const {
  return (function(reg::display_option) & shared_pwm_bit) != 0 ? 0 : frame;
}

core_base::pwm_run frame_core::open_pwm_run(std::size_t count) {
  if (status_.page != pwm_page_of(shown_.frame) || shown_.level != effect_look::full) {
    return {};
  }
  previews_.clear();
  return paged_core::open_pwm_run(count);
}

void frame_core::on_written(register_access& access, std::uint8_t value) {
  if (access.page == function_page) {
    write_function(access, value);
    return;
  }
  refresh_cells(access.target.index, access.target.cell_count);
  if (is_breathing() && value != access.before[0]) {
    note_new_round();
  }
}

void frame_core::note_new_round() {
  stage_.note_program_change();
  first_round_ends_ = now() + effects_.round();
}

void frame_core::write_function(register_access& access, std::uint8_t value) {
  effects_.set_clock(now(), status_.scanning);
  const std::uint8_t newly_set = value & ~access.before[0];
  if (access.address == reg::shutdown) {
    status_.enabled = (value & 0x01U) != 0;
  }
  if (access.address == reg::display_option && (newly_set & blink_bit) != 0) {
    effects_.restart_blink();
  }
  if (access.address == reg::mode) {
    resting_frame_.reset();
  }
  load_effects();
  const bool wakes = access.address == reg::shutdown && (newly_set & 0x01U) != 0;
  if (is_in_autoplay() && (access.address == reg::mode || wakes)) {
    start_autoplay();
  }
}

void frame_core::start_autoplay() {
  resting_frame_.reset();
  load_effects();
  effects_.restart();
}

void frame_core::load_effects() {
  const play_mode mode = mode_of(function(reg::mode));
  status_.breath_enabled = (function(reg::breath) & breath_bit) != 0;
  status_.wants_audio = mode == play_mode::audio || (function(reg::audio_sync) & 0x01U) != 0;

  frame_sequence sequence;
  int first = mode == play_mode::picture ? function(reg::picture) & 7U : 0;
  if (resting_frame_) {
    first = *resting_frame_;
  } else if (mode == play_mode::autoplay) {
    first = function(reg::mode) & 7U;
    sequence.count = (function(reg::play_length) - 1U) % frame_count + 1;
    sequence.loops = function(reg::play_length) >> 4U & 7U;
  }
  if (!resting_frame_ && mode != play_mode::audio) {
    sequence.hold = milliseconds{11} * ((function(reg::frame_time) - 1U) % 64 + 1);
    if (status_.breath_enabled) {
      sequence.fade_in = milliseconds{26} * (1 << (function(reg::fade_times) & 7U));
      sequence.fade_out = milliseconds{26} * (1 << (function(reg::fade_times) >> 4U & 7U));
      sequence.dark = microseconds{3500} * (1 << (function(reg::breath) & 7U));
    }
  }
  const unsigned frames = ((1U << sequence.count) - 1) << first;
  status_.frames_in_use = frames | frames >> frame_count;
  effects_.set_first_frame(first);
  effects_.set_sequence(sequence);

  const std::uint8_t option = function(reg::display_option);
  effects_.set_blink_period(milliseconds{270} * ((option & blink_bit) != 0 ? option & 7U : 0));
  effects_changed_ = true;
}

std::uint8_t frame_core::on_read(register_access& access) {
  if (access.page < frame_count && access.target.paged && status_.enabled) {
    access.outcome = access_outcome::needs_shutdown;
    return setup().config.readback ? peek(access.page, access.address) : 0;
  }
  const std::uint8_t value = peek(access.page, access.address);
  if (access.target.kind == register_kind::interrupt_status) {
    status_.interrupt_flags = 0;
  }
  return value;
}

picoseconds frame_core::settle_timers() {
  previews_.clear();
  if (noted(chip_event::clock) || effects_changed_) {
    const bool was_breathing = is_breathing();
    effects_.set_clock(now(), status_.scanning);
    const effect_sample sample = effects_.at(now());
    shown_ = sample.look;
    refresh_cells(0, led_count);
    next_step_ = sample.until;
    if (was_breathing || is_breathing()) {
      note_new_round();
    }
    effects_changed_ = false;
    note(chip_event::effects);
  }
  status_.intb = intb_rises_ == never;
  return std::min(effects_.finish_time(), intb_rises_);
}

void frame_core::fire_timers() {
  if (intb_rises_ <= now()) {
    intb_rises_ = never;
  }
  if (effects_.finish_time() <= now()) {
    resting_frame_ = effects_.at(now()).look.frame;
    effects_.set_clock(now(), status_.scanning);
    load_effects();
    status_.interrupt_flags = finished_flag;
    intb_rises_ = now() + intb_low_time;
  }
}

}  // namespace is31sim::model::is31fl3731
