#include "models/chips/is31fl3731/effects.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "models/chips/common/gamma.h"
#include "models/chips/is31fl3731/register_map.h"

namespace is31sim::model::is31fl3731 {

bool frame_sequence::operator==(const frame_sequence& other) const {
  return std::tie(count, loops, hold, fade_in, fade_out, dark) ==
         std::tie(other.count, other.loops, other.hold, other.fade_in, other.fade_out, other.dark);
}

// The time spent in each step. A stretch is its end added and its start taken away, so that it
// costs the same however many steps it covers.
class effects::tally {
 public:
  explicit tally(const effects& owner)
      : owner_(owner), ends_within_(owner.steps_.size()), partial_(owner.steps_.size()) {}

  void add_up_to(picoseconds position, std::uint64_t times) {
    const picoseconds into_loop = position % owner_.loop_length();
    const std::size_t index = owner_.step_at(into_loop);
    loops_ += times * (position / owner_.loop_length());
    ends_within_[index] += times;
    partial_[index] += times * (into_loop - start_of(index)).count();
  }

  void list(bool blink_lit, std::vector<share>& shares) const {
    std::uint64_t passes = loops_;
    for (std::size_t index = partial_.size(); index-- > 0; passes += ends_within_[index]) {
      const step& each = owner_.steps_[index];
      const picoseconds time{static_cast<std::int64_t>(
          passes * (each.ends - start_of(index)).count() + partial_[index])};
      if (time.count() > 0) {
        shares.push_back(
            {{(owner_.first_frame_ + each.frame) % frame_count, each.level, blink_lit}, time});
      }
    }
  }

 private:
  picoseconds start_of(std::size_t index) const {
    return index == 0 ? picoseconds{0} : owner_.steps_[index - 1].ends;
  }

  const effects& owner_;
  // Unsigned, so that they may wrap: over months the ends alone pass 63 bits, though no total does.
  std::uint64_t loops_ = 0;
  std::vector<std::uint64_t> ends_within_;
  std::vector<std::uint64_t> partial_;
};

void effects::set_clock(picoseconds time, bool is_running) {
  position_ += run_time(time);
  blink_position_ += run_time(time);
  base_ = time;
  running_ = is_running;
}

void effects::set_sequence(const frame_sequence& sequence) {
  if (sequence == sequence_) {
    return;
  }
  const std::int64_t shown = position_ / sequence_.frame_length();
  position_ = (sequence_.loops == 0 ? shown % sequence_.count : shown) * sequence.frame_length();
  sequence_ = sequence;
  lay_out_steps();
}

void effects::set_blink_period(picoseconds period) { blink_period_ = period; }

void effects::lay_out_steps() {
  steps_.clear();
  picoseconds end{0};
  const auto fade_steps = static_cast<std::int64_t>(gamma_steps.size());
  for (int frame = 0; frame < sequence_.count; ++frame) {
    const auto add = [&](std::uint8_t level, picoseconds length) {
      if (length.count() > 0) {
        steps_.push_back({frame, level, end += length});
      }
    };
    for (const std::uint8_t level : gamma_steps) {
      add(level, sequence_.fade_in / fade_steps);
    }
    add(effect_look::full, sequence_.hold);
    for (auto level = gamma_steps.rbegin(); level != gamma_steps.rend(); ++level) {
      add(*level, sequence_.fade_out / fade_steps);
    }
    add(0, sequence_.dark);
  }
}

picoseconds effects::run_time(picoseconds time) const {
  return running_ && time > base_ ? time - base_ : picoseconds{0};
}

std::size_t effects::step_at(picoseconds into_loop) const {
  return std::partition_point(steps_.begin(), steps_.end(),
                              [&](const step& each) { return each.ends <= into_loop; }) -
         steps_.begin();
}

bool effects::blinks_lit(picoseconds run) const {
  return blink_period_.count() == 0 || (blink_position_ + run) % blink_period_ < blink_period_ / 2;
}

picoseconds effects::next_blink_edge(picoseconds run) const {
  const picoseconds half = blink_period_ / 2;
  return half.count() == 0 ? never : run + half - (blink_position_ + run) % half;
}

picoseconds effects::finish_time() const {
  if (!running_ || sequence_.loops == 0) {
    return never;
  }
  return base_ + std::max(sequence_.loops * loop_length() - position_, picoseconds{0});
}

picoseconds effects::period() const {
  if (blink_period_.count() == 0) {
    return loop_length();
  }
  return steps_.size() == 1 ? blink_period_
                            : picoseconds{std::lcm(loop_length().count(), blink_period_.count())};
}

effect_sample effects::at(picoseconds time) const {
  const picoseconds run = run_time(time);
  effect_sample sample;
  sample.look.blink_lit = blinks_lit(run);
  picoseconds changes = next_blink_edge(run);
  if (time >= finish_time()) {
    sample.look.frame = (first_frame_ + sequence_.count) % frame_count;
  } else {
    const picoseconds into_loop = (position_ + run) % loop_length();
    const step& present = steps_[step_at(into_loop)];
    sample.look.frame = (first_frame_ + present.frame) % frame_count;
    sample.look.level = present.level;
    if (steps_.size() > 1 || sequence_.loops != 0) {
      changes = std::min(changes, run + present.ends - into_loop);
    }
  }
  sample.until = running_ ? saturating_add(base_, changes) : never;
  return sample;
}

// `from` and `to` are run times.
void effects::count_time(tally& lit, tally& unlit, picoseconds from, picoseconds to,
                         std::int64_t times) const {
  while (from < to) {
    const picoseconds until = std::min(to, next_blink_edge(from));
    tally& half = blinks_lit(from) ? lit : unlit;
    half.add_up_to(position_ + until, times);
    half.add_up_to(position_ + from, -times);
    from = until;
  }
}

std::vector<effects::share> effects::shares(picoseconds from, picoseconds to) const {
  std::vector<share> found;
  from = std::min(std::max(from, base_), to);
  const picoseconds finish = std::clamp(finish_time(), from, to);
  if (finish < to) {
    effect_look resting = at(finish).look;
    resting.blink_lit |= at(finish).until < to;  // only the highest current is asked of this part
    found.push_back({resting, to - finish});
  }
  const picoseconds start = run_time(from);
  const picoseconds length = run_time(finish) - start;
  tally lit{*this};
  tally unlit{*this};
  if (const std::int64_t rounds = length / period(); rounds > 0) {
    count_time(lit, unlit, start, start + period(), rounds);
  }
  count_time(lit, unlit, start, start + length % period(), 1);
  lit.list(true, found);
  unlit.list(false, found);
  return found;
}

std::vector<effects::look_range> effects::extremes(picoseconds from, picoseconds to) const {
  const bool blinks = next_blink_edge(run_time(from)) <= run_time(to);
  const bool is_lit = blinks_lit(run_time(from));
  const auto steps_before = [this](picoseconds time) {
    const picoseconds position = position_ + run_time(time);
    return position / loop_length() * steps_.size() + step_at(position % loop_length());
  };
  const std::size_t first = steps_before(from);
  const std::size_t count = std::min(steps_before(to) - first + 1, steps_.size());

  std::vector<look_range> frames;
  for (std::size_t index = first % steps_.size(), left = count; left > 0; --left) {
    const step& each = steps_[index];
    index = index + 1 == steps_.size() ? 0 : index + 1;
    const int frame = (first_frame_ + each.frame) % frame_count;
    if (frames.empty() || frames.back().dimmest.frame != frame) {
      frames.push_back(
          {{frame, each.level, is_lit && !blinks}, {frame, each.level, is_lit || blinks}});
    }
    look_range& range = frames.back();
    range.dimmest.level = std::min(range.dimmest.level, each.level);
    range.brightest.level = std::max(range.brightest.level, each.level);
  }
  return frames;
}

std::int64_t effects::most_ramps_in(picoseconds span) const {
  const std::int64_t frames = steps_.size() > 1 ? span / sequence_.frame_length() + 2 : 0;
  const std::int64_t blinks = blink_period_.count() > 0 ? span / blink_period_ + 2 : 0;
  return 2 * (frames + blinks);
}

}  // namespace is31sim::model::is31fl3731
