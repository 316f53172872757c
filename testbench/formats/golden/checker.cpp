#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

#include "testbench/formats/golden/golden.h"
#include "testbench/formats/golden/reader.h"
#include "testbench/formats/golden/settler.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::report {
namespace golden {
namespace {

using text::format_duration;

// States this close are taken for the same one.
constexpr picoseconds same_moment = std::chrono::milliseconds{1};

struct outline {
  ending end;
  bool lacks_pictures = false;
};

outline checked_outline(const std::string& path) {
  struct stat status {};
  if (path != "-" && stat(path.c_str(), &status) != 0 && errno == ENOENT) {
    throw text::input_error{{path}, "there is no such golden; --update-golden stores one"};
  }
  if (path == "-" || S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode)) {
    throw text::input_error{{path}, "a golden is read twice, so it must be an ordinary file"};
  }
  reader whole{text::line_reader{path}};
  bool has_state = false;
  bool has_light = false;
  while (whole.next()) {
    has_state = true;
    has_light = has_light || is_lit(whole.state());
  }
  // Format 1 stored a picture only at a pause.
  return {whole.end(),
          whole.version() == 1 && (!has_state || (!has_light && whole.end().longest_update))};
}

std::string chips_text(const snapshot& board) {
  std::vector<std::string> chips;
  chips.reserve(board.chips.size());
  for (const chip_state& chip : board.chips) {
    chips.push_back(to_text(chip));
  }
  return chips.empty() ? "no chip" : joined(chips, ", ");
}

// `later`, but with what `earlier` left alone still as it was `before`.
snapshot changed_only_where(const snapshot& earlier, const snapshot& before, snapshot later) {
  for (std::size_t chip = 0; chip < later.chips.size(); ++chip) {
    const auto undo = [&](auto member) {
      const auto& was = before.chips[chip].*member;
      for (std::size_t index = 0; index < was.size(); ++index) {
        if ((earlier.chips[chip].*member)[index] == was[index]) {
          (later.chips[chip].*member)[index] = was[index];
        }
      }
    };
    undo(&chip_state::leds);
    undo(&chip_state::engines);
    undo(&chip_state::pins);
    if (earlier.chips[chip].pwm_hz == before.chips[chip].pwm_hz) {
      later.chips[chip].pwm_hz = before.chips[chip].pwm_hz;
    }
    if (earlier.chips[chip].sync == before.chips[chip].sync) {
      later.chips[chip].sync = before.chips[chip].sync;
    }
  }
  return later;
}

// Steps through the golden as the run settles, and keeps the first mismatch.
class comparison {
 public:
  comparison(const snapshot& power_on, const std::string& path, picoseconds tolerance)
      : path_{path},
        tolerance_{tolerance},
        outline_{checked_outline(path)},
        stored_{text::line_reader{path}},
        agreed_{power_on} {
    if (!text::equal_ignoring_case(chips_text(power_on), chips_text(stored_.state()))) {
      fail(stored_.where(), fmt::format("the board has {}, and the golden has {}",
                                        chips_text(power_on), chips_text(stored_.state())));
    }
  }

  int version() const { return stored_.version(); }
  bool has_failed() const { return mismatch_.has_value(); }
  const rules::bookmark& described_moment() const { return described_; }

  void compare(const snapshot& run) {
    if (mismatch_) {
      return;
    }
    described_ = run.moment;
    if (!next_stored()) {
      if (!(outline_.end.cut_short && are_close(run.time, outline_.end.time))) {
        fail_at(run.time, first_difference(run, agreed_));
      }
      return;
    }
    const snapshot& stored = stored_.state();
    const auto differs = first_difference(run, stored);
    if (are_close(run.time, stored.time)) {
      if (differs) {
        fail_for_state(run, stored, *differs);
      }
    } else if (!differs) {
      fail_for_time(run);
    } else if (run.time < stored.time) {
      fail_at(run.time, first_difference(run, agreed_));
    } else {
      described_ = agreed_.moment;
      fail_at(stored.time, first_difference(agreed_, stored));
    }
    agreed_ = run;
    ++states_;
  }

  expectation_result finish(const run_result& result,
                            const std::optional<picoseconds>& longest_update) {
    while (!mismatch_ && next_stored()) {
      const picoseconds due = stored_.state().time;
      if (!(was_cut_short(result) && are_close(due, result.time))) {
        described_ = agreed_.moment;
        fail_at(due, first_difference(agreed_, stored_.state()),
                due > result.time ? "; the run ended at " + format_duration(result.time) : "");
      }
    }
    if (!mismatch_) {
      compare_longest_update(longest_update);
    } else if (mismatch_->time) {
      mismatch_->time = std::min(*mismatch_->time, result.time);
    }
    if (!mismatch_ && outline_.lacks_pictures) {
      return {
          {path_},
          true,
          "this golden of format 1 holds no state with an LED lit, so firmware that never pauses "
          "matches it whatever it draws. Store it again with --update-golden: format 2 holds every "
          "update.",
          {},
          true};
    }
    return mismatch_.value_or(expectation_result{
        {path_}, true, "the run matches the golden's " + counted(states_, "settled state")});
  }

 private:
  // A state that changes nothing can come only from editing, and is passed over.
  bool next_stored() {
    while (stored_.next()) {
      if (first_difference(agreed_, stored_.state())) {
        return true;
      }
    }
    return false;
  }

  bool are_close(picoseconds one, picoseconds other) const {
    return std::chrono::abs(one - other) <= tolerance_;
  }

  void compare_longest_update(const std::optional<picoseconds>& longest) {
    const picoseconds stored = outline_.end.longest_update.value_or(picoseconds{0});
    if (longest && as_stored(*longest) - stored > stored / 5) {
      fail(outline_.end.longest_update_line,
           fmt::format("the longest update takes {}, more than a fifth above the golden's ({})",
                       format_duration(*longest),
                       outline_.end.longest_update ? format_duration(stored) : "none"));
    }
  }

  void fail(const text::source_location& where, const std::string& how,
            std::optional<picoseconds> time = {}) {
    mismatch_ = {where, false,
                 fmt::format("the run differs from the golden: {}. If that is meant, "
                             "--update-golden stores it.",
                             how),
                 time};
  }

  void fail_at(picoseconds time, const std::optional<difference>& differs,
               const std::string& remark = "") {
    if (differs) {
      fail(stored_.where(),
           fmt::format("at {}, {} is {}, and the golden has {}{}", format_duration(time),
                       differs->subject, differs->left, differs->right, remark),
           time);
    }
  }

  // The earlier of the two may be a state that the other run lacks. What it changed is then the
  // news, and not all that the later one changed.
  void fail_for_state(const snapshot& run, const snapshot& stored, const difference& any) {
    if (std::chrono::abs(run.time - stored.time) < same_moment) {
      fail_at(run.time, any);
      return;
    }
    const auto news = run.time < stored.time
                          ? first_difference(run, changed_only_where(run, agreed_, stored))
                          : first_difference(changed_only_where(stored, agreed_, run), stored);
    fail_at(run.time, news.value_or(any), " at " + format_duration(stored.time));
  }

  void fail_for_time(const snapshot& run) {
    const difference change = first_difference(run, agreed_).value_or(difference{});
    fail(stored_.where(),
         fmt::format("{} becomes {} at {}, and in the golden at {}; --golden-tolerance is {}",
                     change.subject, change.left, format_duration(run.time),
                     format_duration(stored_.state().time), format_duration(tolerance_)),
         run.time);
  }

  std::string path_;
  picoseconds tolerance_;
  outline outline_;
  reader stored_;
  snapshot agreed_;  // the last state that both had
  rules::bookmark described_;
  std::int64_t states_ = 0;
  std::optional<expectation_result> mismatch_;
};

}  // namespace
}  // namespace golden

struct golden_checker::state {
  state(const model::chip_list& chips, const std::string& path, picoseconds tolerance)
      : comparison{golden::power_on_snapshot(chips), path, tolerance},
        settler{(comparison.version() == 1 ? golden::settle_by_pauses : golden::settle_by_passes)(
            chips, [this](const golden::snapshot& /*before*/, const golden::snapshot& now) {
              comparison.compare(now);
              if (comparison.has_failed()) {
                settler->use_bookmarks({});
              }
            })} {}

  golden::comparison comparison;
  std::unique_ptr<golden::settler> settler;
};

golden_checker::golden_checker(const model::chip_list& chips, const std::string& path,
                               picoseconds tolerance)
    : state_{std::make_unique<state>(chips, path, tolerance)} {}

golden_checker::~golden_checker() = default;

run_observer& golden_checker::observer() { return *state_->settler; }

void golden_checker::use_bookmarks(rules::bookmark_maker make) {
  state_->settler->use_bookmarks(std::move(make));
}

rules::bookmark golden_checker::mismatch_moment() const {
  return state_->comparison.described_moment();
}

expectation_result golden_checker::finish(const run_result& result) {
  state_->settler->finish(result);
  return state_->comparison.finish(result, state_->settler->longest_update(result));
}

}  // namespace is31sim::report
