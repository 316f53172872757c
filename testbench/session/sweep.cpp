#include "testbench/session/sweep.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "testbench/formats/report/safe_text.h"
#include "testbench/support/text/units.h"

namespace is31sim::session {
namespace {

using ending = run_trace::end;

// Each hang costs seconds, and the next would say nothing new.
constexpr int most_deaths = 5;
constexpr std::size_t most_stretches_listed = 6;
constexpr std::size_t detail_width = 80;

bool traffic_changed(const run_trace& clean, const run_trace& rerun) {
  if (!rerun.hit) {
    return false;
  }
  const std::vector<std::uint64_t>& before = clean.transactions;
  const std::vector<std::uint64_t>& after = rerun.transactions;
  if (clean.ending == ending::completed && before.size() != after.size()) {
    return true;
  }
  // Two runs that are stopped drift apart, so only what follows closely counts.
  const std::size_t common = std::min(before.size(), after.size());
  const std::size_t last = clean.ending == ending::stopped ? *rerun.hit + 8 : common;
  for (std::size_t index = *rerun.hit + 1; index < std::min(common, last); ++index) {
    if (before[index] != after[index]) {
      return true;
    }
  }
  return false;
}

std::string state_difference(const run_trace& clean, const run_trace& rerun) {
  if (clean.ending == ending::stopped &&
      std::find_first_of(rerun.last_states.begin(), rerun.last_states.end(),
                         clean.last_states.begin(),
                         clean.last_states.end()) != rerun.last_states.end()) {
    return "";
  }
  if (clean.final_state.size() != rerun.final_state.size()) {
    return "the board has other chips";
  }
  std::string first;
  int count = 0;
  for (std::size_t value = 0; value < clean.final_state.size(); ++value) {
    if (clean.final_state[value] != rerun.final_state[value] && count++ == 0) {
      first = fmt::format("{} ends as {}, not {}", clean.setting_names[value],
                          rerun.final_state[value], clean.final_state[value]);
    }
  }
  return count > 1 ? fmt::format("{}; {} settings differ in all", first, count) : first;
}

std::string_view kind_of(const loss_verdict& loss) {
  if (loss.repaired) {
    return "unnoticed, but put right later";
  }
  return loss.noticed ? "noticed, but unrepaired" : "unnoticed and unrepaired";
}

// The last of a stretch shows most of its transaction.
std::string describe_stretch(std::int64_t first_byte, const loss_verdict& last) {
  std::string text = first_byte == last.byte
                         ? fmt::format("  byte {}", first_byte)
                         : fmt::format("  bytes {} to {}", first_byte, last.byte);
  text += fmt::format(": {}\n", kind_of(last));
  if (!last.what.empty()) {
    text += fmt::format("    byte {} is {}\n", last.byte, last.what);
  }
  if (!last.repaired) {
    text += report::wrapped("    ", last.effect, detail_width);
  }
  return text + last.lines + describe_lines(users_lines(last.stack));
}

}  // namespace

std::optional<std::int64_t> sweep::next_byte() const {
  if (!clean_) {
    return 0;
  }
  if (bytes_left() == 0) {
    return std::nullopt;
  }
  return static_cast<std::int64_t>(verdicts_.size()) + 1;
}

std::int64_t sweep::bytes_left() const {
  if (!clean_ || !obstacle().empty() || deaths_ == most_deaths) {
    return 0;
  }
  return std::min(clean_->bytes, most_bytes) - static_cast<std::int64_t>(verdicts_.size());
}

std::optional<picoseconds> sweep::time_limit() const {
  if (!clean_ || clean_->ending != ending::completed) {
    return std::nullopt;
  }
  return std::min(clean_->time, model::longest_run / 4) * 2 + std::chrono::seconds{10};
}

void sweep::take(run_trace trace) {
  if (!clean_) {
    clean_ = std::move(trace);
    return;
  }
  loss_verdict loss;
  loss.byte = static_cast<std::int64_t>(verdicts_.size()) + 1;
  loss.what = trace.hit_text;
  loss.stack = trace.hit_stack;
  loss.sender = trace.hit_sender;
  loss.lines = trace.hit_lines;
  const bool runs_away = trace.ending == ending::stopped && clean_->ending == ending::completed;
  if (trace.ending == ending::died || runs_away) {
    ++deaths_;
    loss.noticed = true;
    loss.effect = runs_away ? fmt::format("the firmware was still running after {}",
                                          text::format_duration(trace.time))
                            : trace.ending_detail;
  } else {
    loss.noticed = trace.ending == ending::gave_up || traffic_changed(*clean_, trace);
    loss.effect = state_difference(*clean_, trace);
  }
  loss.repaired = loss.effect.empty();
  verdicts_.push_back(std::move(loss));
}

std::string sweep::obstacle() const {
  if (!clean_ || clean_->ending == ending::died || clean_->ending == ending::gave_up) {
    return "the run fails even with no byte lost" +
           (clean_ && !clean_->ending_detail.empty() ? ": " + clean_->ending_detail : "");
  }
  return clean_->bytes == 0 ? "the run sends nothing, so there is no byte to lose" : "";
}

bool sweep::passed() const {
  return obstacle().empty() && std::all_of(verdicts_.begin(), verdicts_.end(),
                                           [](const loss_verdict& loss) { return loss.repaired; });
}

std::string sweep::headline() const {
  if (std::string why = obstacle(); !why.empty() || !clean_) {
    return why;
  }
  std::size_t unnoticed = 0;
  std::size_t unrepaired = 0;
  for (const loss_verdict& loss : verdicts_) {
    unnoticed += loss.noticed ? 0 : 1;
    unrepaired += loss.repaired ? 0 : 1;
  }
  const bool whole = static_cast<std::int64_t>(verdicts_.size()) == clean_->bytes;
  return fmt::format(
      "{} bytes were lost in turn: {} unnoticed, {} unrepaired{}",
      whole ? std::to_string(clean_->bytes)
            : fmt::format("the first {} of {}", verdicts_.size(), clean_->bytes),
      unnoticed, unrepaired,
      deaths_ == most_deaths ? fmt::format("; given up after {} hangs or crashes", deaths_) : "");
}

std::string sweep::details() const {
  struct stretch {
    std::int64_t first_byte;
    const loss_verdict* last;
  };
  std::vector<stretch> stretches;
  for (const loss_verdict& loss : verdicts_) {
    if (loss.noticed && loss.repaired) {
      continue;
    }
    const loss_verdict* before = stretches.empty() ? nullptr : stretches.back().last;
    if (before != nullptr && before->byte + 1 == loss.byte && kind_of(*before) == kind_of(loss) &&
        before->sender == loss.sender && before->lines == loss.lines) {
      stretches.back().last = &loss;
    } else {
      stretches.push_back({loss.byte, &loss});
    }
  }
  const auto is_worse = [](const stretch& one, const stretch& other) {
    return std::pair(one.last->repaired, one.last->noticed) <
           std::pair(other.last->repaired, other.last->noticed);
  };
  std::stable_sort(stretches.begin(), stretches.end(), is_worse);
  std::string text;
  for (std::size_t index = 0; index < std::min(stretches.size(), most_stretches_listed); ++index) {
    text += describe_stretch(stretches[index].first_byte, *stretches[index].last);
  }
  if (stretches.size() > most_stretches_listed) {
    text += fmt::format("  and {} more like these\n", stretches.size() - most_stretches_listed);
  }
  return text;
}

}  // namespace is31sim::session
