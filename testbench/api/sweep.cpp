#include "testbench/session/sweep.h"

#include <fmt/format.h>
#include <is31sim/sweep.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <ostream>
#include <stdexcept>

#include "testbench/api/board_state.h"
#include "testbench/api/rerun.h"
#include "testbench/session/worker_pool.h"

namespace is31sim {
namespace {

using seconds = std::chrono::duration<double>;
using board_test = std::function<bool(board&)>;

constexpr seconds clean_run_allowance{60};
constexpr seconds least_allowance{0.25};

// Both signals kill. The second is for a process that waits without using the processor.
void guard_against_hangs(seconds allowance) {
  const auto microseconds = static_cast<long>(allowance.count() * 1e6);
  const itimerval limit{{0, 0}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  std::signal(SIGVTALRM, SIG_DFL);
  std::signal(SIGALRM, SIG_DFL);
  setitimer(ITIMER_VIRTUAL, &limit, nullptr);
  alarm(30 + static_cast<unsigned>(2 * allowance.count()));
}

std::string trace_of(const board_test& test, const session::sweep& sweep, std::size_t ahead) {
  // Never destroyed: the process ends here, and a failed driver may have left anything behind.
  board& fresh = *new board;
  detail::board_state& state = detail::board_state::of(fresh);
  state.obeys_environment = false;
  state.order.lost_byte = sweep.next_byte().value_or(0) + static_cast<std::int64_t>(ahead);
  state.order.time_limit = sweep.time_limit();
  session::run_notes end;
  try {
    if (!test(fresh)) {
      end.ending = run_ending::program_failed;
      end.ending_detail = "the test returned false";
    }
  } catch (const run_stopped& stopped) {
    end.ending = stopped.why;
  } catch (const std::exception& error) {
    end.ending = run_ending::program_failed;
    end.ending_detail = fmt::format("the test threw an exception: {}", error.what());
  }
  session::run& run = state.started_run();
  run.notes().ending = end.ending;
  run.notes().ending_detail = end.ending_detail;
  return run.finish().trace;
}

constexpr auto one_run_each = session::worker_pool::worker_life::one_job;

// A test may write files, whose buffers must not be lost.
void run_for_outputs(const board_test& test) {
  session::worker_pool(1, 1, one_run_each).next([&] {
    try {
      board traced;
      test(traced);
    } catch (...) {
      // The clean run meets the same, and says what it was.
    }
    std::fflush(nullptr);
    return os::reply();
  });
}

session::run_trace rerun(const board_test& test, const session::sweep& sweep, seconds allowance,
                         session::worker_pool& pool) {
  const session::worker_pool::outcome ended = pool.next([&] {
    os::silence_standard_streams();
    guard_against_hangs(allowance);
    os::reply trace = os::reply_of(trace_of(test, sweep, pool.jobs_ahead()));
    std::fflush(nullptr);
    return trace;
  });
  if (ended.reply) {
    return session::run_trace::unpacked(ended.reply->at(0).text());
  }
  session::run_trace death;
  death.ending = session::run_trace::end::died;
  const bool hung = ended.signal == SIGVTALRM || ended.signal == SIGALRM;
  death.ending_detail = hung ? "the test hung" : "the test " + os::describe_end(ended);
  return death;
}

}  // namespace

sweep_report sweep_lost_bytes(const std::function<bool(board&)>& test) {
  { const board refuses_a_second_board; }
  if (api::environment_has_options()) {
    run_for_outputs(test);
  }

  session::sweep sweep;
  const auto began = std::chrono::steady_clock::now();
  session::worker_pool clean_run(1, 1, one_run_each);
  sweep.take(rerun(test, sweep, clean_run_allowance, clean_run));
  if (!sweep.obstacle().empty()) {
    throw std::runtime_error("there is nothing to sweep: " + sweep.obstacle());
  }
  const seconds allowance = least_allowance + 20 * (std::chrono::steady_clock::now() - began);
  session::worker_pool losses(sweep.bytes_left(), api::jobs_in_environment(), one_run_each);
  while (sweep.next_byte()) {
    sweep.take(rerun(test, sweep, allowance, losses));
  }

  sweep_report report;
  for (const session::loss_verdict& loss : sweep.verdicts()) {
    report.losses.push_back({loss.byte, loss.what, loss.noticed, loss.repaired, loss.effect});
  }
  report.text = sweep.headline() + "\n" + sweep.details();
  if (!sweep.passed()) {
    report.text +=
        "For a waveform of the loss of byte N, run this test with\n"
        "  IS31SIM_OPTIONS=\"--vcd loss.vcd --at '0s fault bus nack N'\"\n";
  }
  return report;
}

std::ostream& operator<<(std::ostream& stream, const sweep_report& report) {
  return stream << report.text;
}

}  // namespace is31sim
