#include "testbench/formats/report/html/supply_history.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/report/html/page_data.h"

namespace is31sim::report::html {
namespace {

constexpr std::int64_t most_slices = 2048;

}  // namespace

supply_history::supply_history(model::chip_list chips) : meter_{std::move(chips)} {}

void supply_history::advance_to(picoseconds time) {
  make_room_for(time);
  while (reached_ < time) {
    const picoseconds until = std::min(time, (reached_ / slice_ + 1) * slice_);
    raise(reached_, meter_.highest_mean(reached_, until - picoseconds{1}).ma);
    reached_ = until;
  }
}

void supply_history::before_change(const model::chip_core& chip, picoseconds time) {
  advance_to(time);
  meter_.before_change(chip, time);
  before_ma_ = meter_.highest_mean(reached_, reached_).ma;
}

void supply_history::on_event(const model::chip_core& chip, const model::chip_event& event) {
  meter_.on_event(chip, event);
}

double supply_history::on_output(const model::chip_core& chip, const model::output_change& change) {
  const picoseconds from = reached_;
  reached_ = std::max(reached_, change.last);
  meter_.on_output(chip, change);
  const double after_ma = meter_.highest_mean(reached_, reached_).ma;
  const double highest_ma = meter_.highest_mean_in_last_change().ma;

  // Of a burst, only the two ends and the highest point are known; between them is a straight line.
  make_room_for(reached_);
  for (picoseconds time = from; time < reached_; time = (time / slice_ + 1) * slice_) {
    const double share = model::to_seconds(time - from) / model::to_seconds(reached_ - from);
    raise(time, std::min(highest_ma, before_ma_ + share * (after_ma - before_ma_)));
  }
  raise(std::clamp(change.highest_at, from, reached_), highest_ma);
  return highest_ma;
}

std::string supply_history::json() const {
  std::vector<std::string> values;
  values.reserve(highest_ma_.size());
  for (const double milliamps : highest_ma_) {
    values.push_back(fmt::format("{:.5g}", milliamps));
  }
  return fmt::format(R"({{"slice":{},"highestMa":{}}})", json_seconds(slice_), json_array(values));
}

void supply_history::make_room_for(picoseconds time) {
  for (; time / slice_ >= most_slices; slice_ *= 2) {
    std::vector<double> halved((highest_ma_.size() + 1) / 2);
    for (std::size_t index = 0; index < highest_ma_.size(); ++index) {
      halved[index / 2] = std::max(halved[index / 2], highest_ma_[index]);
    }
    highest_ma_ = std::move(halved);
  }
}

void supply_history::raise(picoseconds time, double milliamps) {
  const auto index = static_cast<std::size_t>(time / slice_);
  highest_ma_.resize(std::max(highest_ma_.size(), index + 1));
  highest_ma_[index] = std::max(highest_ma_[index], milliamps);
  if (milliamps > height_ma_) {
    height_ma_ = milliamps;
    has_new_height_ = true;
  }
}

}  // namespace is31sim::report::html
