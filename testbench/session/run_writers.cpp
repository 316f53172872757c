#include "testbench/session/run_writers.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "testbench/engine/rules/thresholds.h"
#include "testbench/session/console.h"
#include "testbench/support/text/units.h"

namespace is31sim::session {
namespace {

constexpr double gigabyte = 1e9;
constexpr picoseconds waveform_pace = std::chrono::seconds{1};

// The rules on the budget and on a cell's current see only the outcome of a burst.
bool judges_whole_bursts(simulation& board) {
  const auto may_be_overdriven = [](const model::chip_core* chip) {
    return chip->setup().full_scale_ma() > rules::highest_cell_ma(chip->part());
  };
  return board.board().budget_ma ||
         std::any_of(board.chips().begin(), board.chips().end(), may_be_overdriven);
}

wave::settings waveform_settings(const common_options& options, simulation& board) {
  const model::chip_list& chips = board.chips();
  wave::settings wanted;
  wanted.splits_bursts = judges_whole_bursts(board);
  wanted.window = {options.from.value_or(picoseconds{0}), options.to.value_or(model::never)};
  if (!options.signals.empty()) {
    wanted.groups =
        text::located({"--signals"}, [&] { return wave::parse_groups(options.signals); });
  }
  for (const std::string& name : options.probes) {
    wanted.probes.push_back(
        text::located({"--probe"}, [&] { return wave::parse_probe(name, chips); }));
  }
  return wanted;
}

}  // namespace

bool may_become_golden(run_ending ending) {
  return ending != run_ending::interrupted && ending != run_ending::program_failed;
}

run_writers::run_writers(const common_options& options, output_set& files, simulation& board,
                         bool is_capture, progress& shown)
    : options_(options), files_(files), board_(board), progress_(shown) {
  // These are written from inside the kernel, which would turn an exception into a report of its
  // own. The error is thrown at the next pause instead.
  for (auto* file : {&files.vcd, &files.bus_vcd, &files.record, &files.golden}) {
    if (*file) {
      (*file)->on_failure([&board, file] { board.at(board.now(), [file] { (*file)->close(); }); });
    }
  }
  const model::chip_list& chips = board.chips();
  constexpr auto first_round = run_observer::effect_steps::first_round;
  if (files.golden) {
    const auto write = [this](std::string_view piece) { files_.golden->write(piece); };
    board.watch(golden_writer_.emplace(chips, write).observer().following(first_round));
  } else if (!options.golden.empty()) {
    const picoseconds tolerance =
        options.golden_tolerance.value_or(report::default_golden_tolerance);
    board.watch(golden_checker_.emplace(chips, options.golden, tolerance)
                    .observer()
                    .following(first_round));
  }
  start_waveforms();
  if (files.record) {
    board.watch(recorder_.emplace(
        *files.record, board.board(), board.settings(),
        is_capture ? scenario::traffic_source::capture : scenario::traffic_source::simulated));
  }
  if (files.html) {
    board.watch(page_.emplace(chips).observer().following(run_observer::effect_steps::all));
    failures_.emplace(board, [this](int line) { page_->mark_failure(line, board_.now()); });
    board.use_bookmarks(page_->bookmarks());
    if (golden_checker_) {
      golden_checker_->use_bookmarks(page_->bookmarks());
    }
  }
  if (waveform_) {
    board.on_finding([this](const rules::rule& broken, picoseconds time) {
      waveform_->mark(broken.name, time);
    });
  }
}

void run_writers::start_waveforms() {
  const wave::settings wanted = waveform_settings(options_, board_);
  std::vector<int> numbers;
  for (const bus_spec& bus : board_.buses()) {
    numbers.push_back(bus.number);
  }
  const auto watch_every_bus = [&](auto& writer) {
    for (int bus = 0; bus < static_cast<int>(numbers.size()); ++bus) {
      board_.watch_lines(writer.lines(bus), bus);
    }
  };
  if (files_.bus_vcd) {
    watch_every_bus(bus_waveform_.emplace(*files_.bus_vcd, wanted.window, numbers));
  }
  if (!files_.vcd) {
    return;
  }
  wave::waveform& waveform = waveform_.emplace(*files_.vcd, board_.chips(), wanted, numbers);
  board_.watch(waveform);
  if (waveform.wants_lines()) {
    watch_every_bus(waveform);
  }
  if (options_.run_for) {
    const picoseconds length = std::min(*options_.run_for, wanted.window.to) - wanted.window.from;
    const double bytes =
        wave::estimate_bytes_per_second(board_.chips(), wanted) * model::to_seconds(length);
    if (bytes >= gigabyte) {
      warn_of_size(fmt::format("may reach {:.1f} GB", bytes / gigabyte));
    }
  }
  pace_waveform(wanted.window.from + waveform_pace);
}

// A long quiet wait would otherwise be written in one go, deaf to Ctrl-C.
void run_writers::pace_waveform(picoseconds time) {
  if (time >= options_.to.value_or(model::longest_run)) {
    return;
  }
  board_.at(time, [this, time] {
    waveform_->catch_up(board_.now());
    const std::uint64_t bytes = waveform_->bytes_written();
    progress_.set_waveform_size(bytes);
    progress_.show(time);
    if (static_cast<double>(bytes) >= gigabyte / 2) {
      warn_of_size(fmt::format("has passed half a gigabyte at {}, and goes on growing",
                               text::format_duration(time)));
    }
    pace_waveform(time + waveform_pace);
  });
}

void run_writers::warn_of_size(const std::string& how_large) {
  if (!warned_of_size_) {
    warned_of_size_ = true;
    progress_.clear();
    warn(
        fmt::format("warning: the waveform {}.\nShrink it with --from and --to, or with --signals "
                    "state,bus.",
                    how_large));
  }
}

void run_writers::finish_waveforms(run_result& result) {
  if (bus_waveform_) {
    bus_waveform_->finish(result.time);
  }
  if (!waveform_) {
    return;
  }
  if (!waveform_->finish(result.time)) {
    result.remarks.emplace_back("The run ended before --from, so the waveform has no edges.");
  }
  if (!files_.users_layout.empty()) {
    result.remarks.push_back(
        fmt::format("{} was saved again, so it is left as it is.", files_.users_layout));
  } else if (files_.layout) {
    std::vector<wave::marker> markers;
    markers.reserve(result.findings.size());
    for (const finding_result& found : result.findings) {
      markers.push_back({std::string(found.finding.broken->name), found.finding.time});
    }
    files_.layout->write(waveform_->layout(markers));
  }
}

void run_writers::finish_golden(run_result& result) {
  if (golden_checker_ && result.ending != run_ending::interrupted) {
    const expectation_result compared = golden_checker_->finish(result);
    if (page_ && compared.time) {
      page_->mark_failure(compared.where.line, *compared.time, golden_checker_->mismatch_moment());
    }
    result.expectations.push_back(compared);
  }
  if (golden_writer_ && may_become_golden(result.ending)) {
    golden_writer_->finish(result);
    result.remarks.push_back(fmt::format("The run is stored as the golden {}.", options_.golden));
  } else if (golden_writer_) {
    result.remarks.push_back(
        fmt::format("The run did not finish, so {} is left as it was.", options_.golden));
  }
}

void run_writers::finish(run_result& result) {
  finish_waveforms(result);
  finish_golden(result);
  if (recorder_ && board_.findings(run_ending::completed).size() > result.findings.size()) {
    recorder_->note_cut_short();
  }
  result.judge();
  if (page_) {
    files_.html->write(page_->page(result));
  }
  files_.close_run_files();
}

}  // namespace is31sim::session
