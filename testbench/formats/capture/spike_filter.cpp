#include "testbench/formats/capture/spike_filter.h"

#include <algorithm>
#include <utility>

namespace is31sim::capture {

bool spike_filter::next(level_change& change) {
  if (!is_calm_) {
    return next_near_spike(change);
  }
  level_change read;
  if (!reader_.next(read)) {
    end_at(read.time);
  } else if (read.time - newest_.time > 3 * longest_) {
    pass_on(read.time, read.levels, change);
    return true;
  } else {
    take(read);
  }
  return next_near_spike(change);
}

bool spike_filter::next_near_spike(level_change& change) {
  is_calm_ = false;
  if (!has_begun_) {
    has_begun_ = true;
    has_ended_ = !reader_.next(newest_);
    change = newest_;
    levels_ = newest_.levels;
    line_ = reader_.line();
    return !has_ended_;
  }
  while (!held_.empty() || !has_ended_) {
    // A change may be taken up again for two spikes' time, and undone for one more.
    if (!held_.empty() && (has_ended_ || newest_.time - held_.front().time > 3 * longest_)) {
      const held_change first = held_.front();
      held_.erase(held_.begin());
      if (first.lasting != 0) {
        levels_ ^= first.lasting;
        line_ = first.line;
        change = {first.time, levels_};
        return true;
      }
    } else if (level_change read; reader_.next(read)) {
      if (held_.size() == 1 && held_[0].lasting != 0 && read.time - newest_.time > 3 * longest_) {
        pass_on(read.time, read.levels, change);
        is_calm_ = true;
        return true;
      }
      take(read);
    } else {
      end_at(read.time);
    }
  }
  change.time = newest_.time;
  return false;
}

void spike_filter::end_at(picoseconds time) {
  has_ended_ = true;
  newest_.time = time;
}

// What nearly every edge takes: it gives out the one change that is held, and holds this one.
// Member by member, since copying a struct that has just been written stalls the processor.
inline void spike_filter::pass_on(picoseconds time, std::uint64_t levels, level_change& change) {
  held_change& held = held_[0];
  levels_ ^= held.lasting;
  line_ = held.line;
  change.time = std::exchange(held.time, time);
  change.levels = levels_;
  held.begun = held.lasting = levels ^ std::exchange(newest_.levels, levels);
  held.line = reader_.line();
  const picoseconds gap = time - std::exchange(newest_.time, time);
  if (period_ != nullptr) {
    period_->refine(gap, reader_.resolution());
  }
}

void spike_filter::take(const level_change& change) {
  const picoseconds gap = change.time - newest_.time;
  if (period_ != nullptr && has_edge_) {
    period_->refine(gap, reader_.resolution());
  }
  has_edge_ = true;
  std::uint64_t fresh = change.levels ^ newest_.levels;
  for (std::uint64_t left = fresh; left != 0; left &= left - 1) {
    const int place = __builtin_ctzll(left);
    if (joins_earlier_change(place, change.time)) {
      fresh ^= std::uint64_t{1} << place;
    }
    last_edges_[place] = change.time;
  }
  if (fresh != 0) {
    held_.push_back({change.time, fresh, fresh, reader_.line()});
  }
  newest_ = change;
}

bool spike_filter::joins_earlier_change(int place, picoseconds time) {
  const std::uint64_t bit = std::uint64_t{1} << place;
  const auto earlier = std::find_if(held_.rbegin(), held_.rend(), [&](const held_change& each) {
    return (each.begun & bit) != 0;
  });
  if (earlier == held_.rend() || time - std::max(earlier->time, last_edges_[place]) > longest_) {
    return false;
  }
  const bool ends_spike = (earlier->lasting & bit) != 0;
  if (!ends_spike && time - earlier->time > 2 * longest_) {
    return false;
  }
  earlier->lasting ^= bit;
  spikes_[place] += ends_spike ? 1 : 0;
  return true;
}

}  // namespace is31sim::capture
