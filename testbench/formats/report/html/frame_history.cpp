#include "testbench/formats/report/html/frame_history.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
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

bool repeats_field(const frame_history::frame& one, const frame_history::frame* before,
                   std::size_t which) {
  return before != nullptr && (one.fields[which] == before->fields[which] ||
                               *one.fields[which] == *before->fields[which]);
}

std::size_t frame_bytes(const frame_history::frame& one, const frame_history::frame* before) {
  constexpr std::size_t times_and_commas = 56;
  std::size_t bytes = times_and_commas;
  for (std::size_t which = 0; which < frame_field_count; ++which) {
    bytes += repeats_field(one, before, which) ? 0 : one.fields[which]->size();
  }
  return std::max(bytes, least_frame_cost);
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

void frame_history::on_end() {
  for (const model::chip_core* chip : chips_) {
    if (tracks_[chip->setup().index].changed) {
      capture(*chip);
    }
  }
}

frame_history::board_frames frame_history::present() {
  board_frames frames(chips_.size());
  for (const model::chip_core* chip : chips_) {
    frames[chip->setup().index] = present_frame(*chip);
  }
  return frames;
}

std::string frame_history::reasons_json() const {
  std::vector<std::string> reasons(reasons_.size());
  std::transform(reasons_.begin(), reasons_.end(), reasons.begin(), json_string);
  return json_array(reasons);
}

std::optional<picoseconds> frame_history::slice() const {
  return slice_ >= first_slice ? std::optional{slice_} : std::nullopt;
}

void frame_history::note_change(const model::chip_core& chip, picoseconds time) {
  track& own = tracks_[chip.setup().index];
  own.latest = std::max(own.latest, time);
  own.changed = own.latest;
  if (own.newest) {
    own.newest->outdated = std::min(own.newest->outdated, own.latest);
  }
}

frame_history::frame_ptr frame_history::present_frame(const model::chip_core& chip) {
  track& own = tracks_[chip.setup().index];
  const frame* const last = own.newest.get();
  if (last != nullptr && last->outdated == model::never) {
    return own.newest;
  }
  frame next{last != nullptr ? last->number + 1 : 0, own.changed.value_or(own.latest), {}};
  const auto set = [&](frame_field which, std::string json) {
    const bool repeats = last != nullptr && *last->fields[which] == json;
    next.fields[which] =
        repeats ? last->fields[which] : std::make_shared<const std::string>(std::move(json));
  };
  set(status_field, status_json(chip, own.latest));
  set(pwm_field, pwm_json(chip));
  set(settings_field, settings_json(chip));
  set(reasons_field, html::reasons_json(chip, own.latest, reasons_));
  next.fields[waves_field] = own.waves;
  return own.newest = std::make_shared<frame>(std::move(next));
}

void frame_history::capture(const model::chip_core& chip) {
  track& own = tracks_[chip.setup().index];
  frame_ptr next = present_frame(chip);
  bytes_ += frame_bytes(*next, own.frames.empty() ? nullptr : own.frames.back().get());
  own.frames.push_back(std::move(next));
  own.changed.reset();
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
    std::vector<frame_ptr> fewer;
    for (std::size_t index = 0; index < own.frames.size(); ++index) {
      frame_ptr& one = own.frames[index];
      if (index < first_frames_kept || index + 1 == own.frames.size() ||
          one->time / slice_ != own.frames[index + 1]->time / slice_) {
        bytes_ += frame_bytes(*one, fewer.empty() ? nullptr : fewer.back().get());
        fewer.push_back(std::move(one));
      }
    }
    own.frames = std::move(fewer);
  }
}

frame_listing::frame_listing(const frame_history& history)
    : by_chip_and_number_(history.tracks_.size()) {
  for (std::size_t chip = 0; chip < history.tracks_.size(); ++chip) {
    for (const frame_history::frame_ptr& one : history.tracks_[chip].frames) {
      add(chip, one);
    }
  }
}

void frame_listing::add(std::size_t chip, const frame_history::frame_ptr& frame) {
  auto& listed = by_chip_and_number_[chip];
  const auto [place, is_new] = listed.emplace(frame->number, frame);
  if (!is_new) {
    return;
  }
  const auto* before = place == listed.begin() ? nullptr : std::prev(place)->second.get();
  bytes_ += frame_bytes(*frame, before);
  if (const auto after = std::next(place); after != listed.end()) {
    bytes_ += frame_bytes(*after->second, frame.get());
    bytes_ -= frame_bytes(*after->second, before);
  }
}

std::string frame_listing::json() const {
  std::vector<std::string> chips;
  for (const auto& listed : by_chip_and_number_) {
    std::vector<std::string> frames;
    const frame_history::frame* before = nullptr;
    for (const auto& [number, one] : listed) {
      std::vector<std::string> fields{
          std::to_string(number), json_seconds(one->time),
          one->outdated == model::never ? "null" : json_seconds(one->outdated)};
      for (std::size_t which = 0; which < frame_field_count; ++which) {
        fields.push_back(repeats_field(*one, before, which) ? "0" : *one->fields[which]);
      }
      frames.push_back(json_array(fields));
      before = one.get();
    }
    chips.push_back(json_array(frames));
  }
  return json_array(chips);
}

}  // namespace is31sim::report::html
