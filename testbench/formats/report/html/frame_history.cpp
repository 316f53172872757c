#include "testbench/formats/report/html/frame_history.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "testbench/formats/report/html/page_data.h"
#include "testbench/formats/report/json.h"

namespace is31sim::report::html {
namespace {

constexpr std::size_t most_frame_bytes = 2'400'000;
constexpr std::size_t least_frame_cost = 200;  // bounds the number of frames, and so memory
constexpr std::size_t first_frames_kept = 12;  // a chip's set-up
constexpr picoseconds first_slice = std::chrono::microseconds{125};

auto shown_status(const model::chip_status& status) {
  return std::tie(status.state, status.sdb, status.intb, status.enabled, status.scanning,
                  status.gcc, status.pwm_code, status.sync, status.breath_enabled,
                  status.outputs_off);
}

bool changes_a_cell(const model::register_access& access) {
  using kind = model::register_kind;
  const kind target = access.target.kind;
  const bool is_of_a_cell = target == kind::pwm || target == kind::on_off ||
                            target == kind::breath_mode || target == kind::led_control;
  return !access.is_read && access.outcome == model::access_outcome::applied &&
         (target == kind::update ||
          (is_of_a_cell &&
           !std::equal(access.values, access.values + access.count, access.before)));
}

}  // namespace

frame_history::frame_history(model::chip_list chips)
    : chips_{std::move(chips)}, tracks_(chips_.size()) {
  for (const model::chip_core* chip : chips_) {
    tracks_[chip->setup().index].waves = std::make_shared<const std::string>("[]");
    note_change(*chip, chip->now());
    capture(*chip);
  }
}

void frame_history::before_change(const model::chip_core& chip, picoseconds time, bool goes_on) {
  track& own = tracks_[chip.setup().index];
  if (own.changed && !goes_on && time / slice_ != *own.changed / slice_) {
    capture(chip);
  } else if (own.changed && !goes_on && time != *own.changed) {
    own.frames.back().outdated = std::min(own.frames.back().outdated, *own.changed);
  }
  own.latest = std::max(own.latest, time);
}

void frame_history::on_access(const model::chip_core& chip, const model::register_access& access) {
  if (changes_a_cell(access)) {
    note_change(chip, access.time + access.period * (access.count - 1));
  }
}

void frame_history::on_event(const model::chip_core& chip, const model::chip_event& event) {
  const model::chip_status& status = chip.status();
  const bool is_only_status = event.causes == model::chip_event::status;
  if (is_only_status && shown_status(status) == shown_status(event.before)) {
    return;
  }
  note_change(chip, event.time);
  if (!is_only_status || status.breath_enabled != event.before.breath_enabled ||
      status.scanning != event.before.scanning) {
    tracks_[chip.setup().index].waves =
        std::make_shared<const std::string>(waves_json(chip, event.time));
  }
}

void frame_history::on_output(const model::chip_core& chip, const model::output_change& change) {
  note_change(chip, change.last);
}

void frame_history::keep_present() {
  for (const model::chip_core* chip : chips_) {
    track& own = tracks_[chip->setup().index];
    if (own.changed) {
      capture(*chip);
    }
    own.frames.back().kept = true;
  }
}

void frame_history::keep_as_seen(int line, picoseconds time) {
  keep_present();
  for (track& own : tracks_) {
    own.frames.back().seen_by.push_back(fmt::format("[{},{}]", line, json_seconds(time)));
  }
}

void frame_history::keep_as_highest() {
  for (const model::chip_core* chip : chips_) {
    track& own = tracks_[chip->setup().index];
    if (own.changed) {
      capture(*chip);
    }
    own.highest = own.frames.back().time;
  }
}

std::string frame_history::members() const {
  std::vector<std::string> chips;
  for (const track& own : tracks_) {
    std::vector<std::string> frames;
    for (std::size_t index = 0; index < own.frames.size(); ++index) {
      std::vector<std::string> fields{json_seconds(own.frames[index].time)};
      for (std::size_t which = 0; which < frame_field_count; ++which) {
        const field& now = own.frames[index].fields[which];
        fields.push_back(index > 0 && now == own.frames[index - 1].fields[which] ? "0" : *now);
      }
      const frame& one = own.frames[index];
      fields.push_back(one.outdated == model::never ? "null" : json_seconds(one.outdated));
      if (!one.seen_by.empty()) {
        fields.push_back(json_array(one.seen_by));
      }
      frames.push_back(json_array(fields));
    }
    chips.push_back(json_array(frames));
  }
  std::vector<std::string> reasons(reasons_.size());
  std::transform(reasons_.begin(), reasons_.end(), reasons.begin(), json_string);
  return fmt::format(R"("frames":{},"reasons":{})", json_array(chips), json_array(reasons));
}

std::optional<picoseconds> frame_history::slice() const {
  return slice_ >= first_slice ? std::optional{slice_} : std::nullopt;
}

std::size_t frame_history::page_bytes(const std::vector<frame>& frames, std::size_t index) {
  constexpr std::size_t times_and_commas = 48;
  std::size_t bytes = times_and_commas;
  for (std::size_t which = 0; which < frame_field_count; ++which) {
    const field& now = frames[index].fields[which];
    bytes += index > 0 && now == frames[index - 1].fields[which] ? 0 : now->size();
  }
  return std::max(bytes, least_frame_cost);
}

void frame_history::note_change(const model::chip_core& chip, picoseconds time) {
  track& own = tracks_[chip.setup().index];
  own.latest = std::max(own.latest, time);
  own.changed = own.latest;
}

void frame_history::capture(const model::chip_core& chip) {
  track& own = tracks_[chip.setup().index];
  frame next{own.changed.value_or(own.latest), {}, own.frames.size() < first_frames_kept};
  const auto set = [&](frame_field which, std::string json) {
    const bool repeats = !own.frames.empty() && *own.frames.back().fields[which] == json;
    next.fields[which] = repeats ? own.frames.back().fields[which]
                                 : std::make_shared<const std::string>(std::move(json));
  };
  set(status_field, status_json(chip, own.latest));
  set(pwm_field, pwm_json(chip));
  set(settings_field, settings_json(chip));
  set(reasons_field, reasons_json(chip, own.latest, reasons_));
  next.fields[waves_field] = own.waves;

  own.changed.reset();
  own.frames.push_back(std::move(next));
  bytes_ += page_bytes(own.frames, own.frames.size() - 1);
  if (bytes_ > most_frame_bytes) {
    while (bytes_ > most_frame_bytes * 3 / 4 && slice_ < model::longest_run / 2) {
      thin();
    }
  }
}

void frame_history::thin() {
  slice_ = std::max(first_slice, 2 * slice_);
  bytes_ = 0;
  for (track& own : tracks_) {
    std::vector<frame> fewer;
    for (std::size_t index = 0; index < own.frames.size(); ++index) {
      frame& one = own.frames[index];
      if (one.kept || one.time == own.highest || index + 1 == own.frames.size() ||
          one.time / slice_ != own.frames[index + 1].time / slice_) {
        fewer.push_back(std::move(one));
        bytes_ += page_bytes(fewer, fewer.size() - 1);
      } else {
        fewer.back().outdated = std::min(fewer.back().outdated, one.time);
      }
    }
    own.frames = std::move(fewer);
  }
}

}  // namespace is31sim::report::html
