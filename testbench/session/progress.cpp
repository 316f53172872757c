#include "testbench/session/progress.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <string>

#include "testbench/support/text/units.h"

namespace is31sim::session {
namespace {

constexpr std::chrono::milliseconds first_line_after{1000};
constexpr std::chrono::milliseconds line_interval{200};
constexpr std::uint64_t transactions_between_looks = 64;
constexpr std::size_t line_width = 72;

}  // namespace

progress::progress(std::optional<picoseconds> end)
    : end_(end),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_line_(std::chrono::steady_clock::now() + first_line_after) {}

void progress::show(picoseconds now) {
  if (!on_terminal_ || std::chrono::steady_clock::now() < next_line_ ||
      (has_terminal_ && !has_terminal_())) {
    return;
  }
  next_line_ = std::chrono::steady_clock::now() + line_interval;
  std::string line = "Simulated " + text::format_duration(now);
  if (end_) {
    line += " of " + text::format_duration(*end_);
  }
  if (const auto megabytes = waveform_bytes_ / 1'000'000; megabytes != 0) {
    line += fmt::format(", {} MB of waveform", megabytes);
  }
  // The cursor goes back to the margin, so that a program's own output overwrites the line.
  std::fputs(fmt::format("\r{:{}}\r", line + ". Ctrl-C stops.", line_width).c_str(), stderr);
  on_screen_ = true;
}

void progress::clear() {
  if (on_screen_) {
    std::fputs(("\r" + std::string(line_width, ' ') + "\r").c_str(), stderr);
    on_screen_ = false;
  }
}

void progress::on_transaction(const model::seen_transaction& transaction) {
  if (++transactions_ % transactions_between_looks == 0) {
    show(transaction.end);
  }
}

}  // namespace is31sim::session
