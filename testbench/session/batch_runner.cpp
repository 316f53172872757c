#include "testbench/session/batch_runner.h"

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <iterator>
#include <memory>
#include <new>
#include <stdexcept>
#include <utility>

#include "testbench/session/worker_pool.h"
#include "testbench/support/os/held_output.h"
#include "testbench/support/text/strings.h"

namespace is31sim::session {
namespace {

// A worker's reply has these after the fields of the run's record.
enum reply_field { printed_out, printed_err, error_kind, error_text, reply_field_count };

constexpr const char* bad_input_kind = "input";
constexpr const char* bad_output_kind = "output";
constexpr const char* no_memory_kind = "memory";

os::reply run_in_worker(batch& runs, const worker_pool& pool) {
  os::reply reply;
  os::reply ending(reply_field_count);
  const auto fail = [&](const char* kind, const std::exception& error) {
    ending[error_kind].append(kind);
    ending[error_text].append(error.what());
  };
  // The first job's turn has come already.
  const bool holds_output = pool.job() > 0 && runs.sources_print();
  std::optional<os::held_output> printed;
  try {
    const std::unique_ptr<run> next = runs.begin(pool.jobs_ahead());
    next->show_progress_when([&] { return !holds_output && pool.has_turn(); });
    if (holds_output) {
      printed.emplace();
    }
    next->play();
    if (printed) {
      printed->end();
    }
    reply = next->finish().packed();
  } catch (const text::input_error& error) {
    fail(bad_input_kind, error);
  } catch (const text::output_error& error) {
    fail(bad_output_kind, error);
  } catch (const std::bad_alloc& error) {
    fail(no_memory_kind, error);
  } catch (const std::exception& error) {
    fail("other", error);
  }
  if (printed) {
    printed->end();
    ending[printed_out] = printed->out();
    ending[printed_err] = printed->err();
  }
  std::move(ending.begin(), ending.end(), std::back_inserter(reply));
  return reply;
}

// Prints, returns and throws what the run would have in this process.
run_record record_from(os::reply reply) {
  const auto ending = reply.end() - reply_field_count;
  os::print_held_output(ending[printed_out], ending[printed_err]);
  const std::string kind = ending[error_kind].text();
  if (kind.empty()) {
    return run_record::unpacked(std::move(reply));
  }
  if (kind == bad_input_kind) {
    throw text::input_error(ending[error_text].text());
  }
  if (kind == bad_output_kind) {
    throw text::output_error(ending[error_text].text());
  }
  if (kind == no_memory_kind) {
    throw std::bad_alloc();
  }
  throw std::runtime_error(ending[error_text].text());
}

void make_stage_in_workers(batch& runs) {
  worker_pool pool(runs.runs_left_in_stage(), runs.jobs(), worker_pool::worker_life::many_jobs);
  for (const batch::stage stage = runs.next_stage(); runs.next_stage() == stage;) {
    worker_pool::outcome ended = pool.next([&] { return run_in_worker(runs, pool); });
    if (!ended.reply) {
      // That is the simulator's own death, which says nothing about the traffic.
      throw text::output_error(fmt::format("the run of {} {}; no file was written.",
                                           text::printable(runs.next_name()),
                                           os::describe_end(ended)));
    }
    runs.take(record_from(std::move(*ended.reply)));
  }
}

// Or the heap would go back to the system after each short run, and be faulted in for the next.
void keep_freed_memory() {
  mallopt(M_MMAP_THRESHOLD, 2 << 20);
  mallopt(M_TRIM_THRESHOLD, 4 << 20);
}

}  // namespace

void make_runs(batch& runs) {
  if (!runs.is_one_run()) {
    keep_freed_memory();
  }
  for (bool can_fork = true; runs.has_next();) {
    if (can_fork && runs.jobs() > 1) {
      try {
        make_stage_in_workers(runs);
      } catch (const no_worker&) {
        can_fork = false;
      }
    } else {
      const std::unique_ptr<run> next = runs.begin();
      next->play();
      runs.take(next->finish());
    }
  }
}

}  // namespace is31sim::session
