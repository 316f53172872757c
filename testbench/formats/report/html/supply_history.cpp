#include "testbench/formats/report/html/supply_history.h"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/formats/report/html/page_data.h"

namespace is31sim::report::html {
namespace {

constexpr std::int64_t most_slices = 2048;

}  // namespace

supply_history::supply_history(model::chip_list chips) : chips_{std::move(chips)} {
  for (const model::chip_core* chip : chips_) {
    steady_ma_.push_back(chip->supply_at(chip->now()).average_ma);
  }
}

void supply_history::advance_to(picoseconds time) {
  make_room_for(time);
  while (reached_ < time) {
    const picoseconds until = std::min(time, (reached_ / slice_ + 1) * slice_);
    raise(reached_, board_ma(reached_, until - picoseconds{1}));
    reached_ = until;
  }
}

void supply_history::on_output(const model::chip_core& chip, const model::output_change& change) {
  double& own_ma = steady_ma_[chip.setup().index];
  const double before_ma = own_ma;
  const picoseconds from = reached_;
  reached_ = std::max(reached_, change.last);
  own_ma = chip.supply_at(reached_).average_ma;
  const double others_ma = board_ma(reached_, reached_) - own_ma;

  // Of a burst, only the two ends and the highest point are known; between them is a straight line.
  make_room_for(reached_);
  for (picoseconds time = from; time < reached_; time = (time / slice_ + 1) * slice_) {
    const double share = model::to_seconds(time - from) / model::to_seconds(reached_ - from);
    raise(time, others_ma +
                    std::min(change.highest.average_ma, before_ma + share * (own_ma - before_ma)));
  }
  raise(std::clamp(change.highest_at, from, reached_), others_ma + change.highest.average_ma);
}

std::string supply_history::json() const {
  std::vector<std::string> values;
  values.reserve(highest_ma_.size());
  for (const double milliamps : highest_ma_) {
    values.push_back(fmt::format("{:.5g}", milliamps));
  }
  return fmt::format(R"({{"slice":{},"highestMa":{}}})", json_seconds(slice_), json_array(values));
}

double supply_history::board_ma(picoseconds from, picoseconds to) const {
  double total = 0;
  for (const model::chip_core* chip : chips_) {
    total += chip->is_breathing() ? chip->highest_supply(from, to).average_ma
                                  : steady_ma_[chip->setup().index];
  }
  return total;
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
}

}  // namespace is31sim::report::html
