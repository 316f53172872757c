#include "testbench/platforms/runtime/program.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <stdexcept>

#include "testbench/api/live_board.h"
#include "testbench/platforms/runtime/crash_guard.h"
#include "testbench/platforms/runtime/forked_children.h"
#include "testbench/platforms/runtime/machine_context.h"
#include "testbench/platforms/runtime/ways_out.h"
#include "testbench/session/batch.h"
#include "testbench/session/interrupt.h"
#include "testbench/session/session.h"
#include "testbench/session/worker_pool.h"
#include "testbench/support/os/child_process.h"
#include "testbench/support/text/strings.h"

namespace is31sim::platforms {
namespace {

namespace exit_status = session::exit_status;

// A static constructor can start the run and a static destructor can call us, so nothing here may
// depend on being constructed or destroyed in its turn.
struct program_state {
  program_description description;
  std::vector<std::string> words;
  std::vector<std::string> own_arguments;
  std::optional<session::batch> batch;
  std::optional<session::worker_pool> workers;  // if there are several runs
  std::unique_ptr<session::run> run;
  pid_t process = 0;
  int real_stdout = -1;       // while the program's own output goes to standard error
  std::optional<int> status;  // once it has ended
};

std::atomic<bool> has_firmware_thread{false};  // the first to make a call
thread_local bool is_firmware_thread = false;

program_state& program() {
  static auto* const state = new program_state;
  return *state;
}

// glibc passes main's arguments to these too.
[[gnu::constructor(101)]] void keep_arguments(int count, char** words, char** /*environment*/) {
  program().words.assign(words + std::min(count, 1), words + count);
  program().own_arguments.assign(words, words + std::min(count, 1));
  // The program may print long before its first call.
  if (session::claims_stdout(program().words)) {
    program().real_stdout = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    dup2(STDERR_FILENO, STDOUT_FILENO);
  }
}

[[noreturn]] void exit_at_once(int status) {
  std::fflush(nullptr);
  os::remove_temporary_files();
  leave_process(status);
}

// Any thread may end the run, but only while the firmware's is kept out of the simulator.
void become_firmware_thread() {
  if (!std::exchange(is_firmware_thread, true) && has_firmware_thread.exchange(true)) {
    seize_simulator();
  }
}

std::string with_place(const std::string& what, const session::call_stack& stack) {
  const std::string place = session::describe_stack(stack);
  return fmt::format("{}{}{}", what, place.empty() ? "" : " at ", place);
}

// A worker's reply ends with an exit status, which for 0 follows the run's record.
int conclude(const std::function<std::optional<session::run_record>()>& last_step) {
  give_way_if_seized();
  program_state& self = program();
  stop_watchdog();
  self.status = exit_status::unfinished;
  std::fflush(nullptr);
  if (self.workers && !self.workers->is_worker()) {
    self.workers.reset();
  }
  os::reply reply;
  self.status = session::exit_status_of([&] {
    std::optional<session::run_record> made = last_step();
    if (self.workers && made) {
      reply = std::move(*made).packed();
      return exit_status::passed;
    }
    if (made) {
      self.batch->take(std::move(*made));
    }
    return self.batch->close();
  });
  if (self.workers) {
    reply.emplace_back(std::to_string(*self.status));
    self.workers->finish_job(std::move(reply));
  }
  return *self.status;
}

int finish_run(run_ending ending, const std::string& detail = "", bool died = false) {
  return conclude([&] {
    session::run& run = *program().run;
    firmware::of(run).halt();
    run.notes().ending = ending;
    run.notes().ending_detail = detail;
    run.notes().died = died;
    if (const std::optional<std::string> lost = failure_of_a_child(); lost && !died) {
      run.notes().ending = run_ending::program_failed;
      run.notes().ending_detail = "it called fork, and the child " + *lost;
      run.notes().died = true;
    }
    return run.finish();
  });
}

[[noreturn]] void end_in_failure(const std::string& what, const session::call_stack& stack) {
  if (is_forked_child()) {
    tell_parent(with_place(what, stack));
    leave_process(exit_status::failed);
  }
  become_firmware_thread();
  const running_code ours(code_owner::simulator);
  if (const std::optional<int> status = program().status) {
    session::warn(fmt::format("after its run had ended, the program {}.", what));
    exit_at_once(std::max(*status, exit_status::failed));
  }
  const std::string detail = with_place(what, stack);
  if (!program().run) {
    session::warn(fmt::format("before its main began, the program {}.", detail));
    exit_at_once(exit_status::failed);
  }
  exit_at_once(finish_run(run_ending::program_failed, "it " + detail, true));
}

void on_hang(const void* context) {
  begin_rescue();
  if (session::was_interrupted() && program().run) {
    exit_at_once(finish_run(run_ending::interrupted));
  }
  end_in_failure("spins without calling anything that lets time pass,", interrupted_stack(context));
}

bool on_idling(const void* context) {
  if (!program().run || !firmware::of(*program().run).expects_interrupt()) {
    return false;
  }
  firmware& mcu = firmware::of(*program().run);
  const picoseconds began = mcu.board().now();
  try {
    mcu.wait_for_interrupt();
    return true;
  } catch (const run_stopped&) {
    // An interrupt that has not come by the default limit never will.
    const bool in_vain = mcu.board().now() - began > mcu.board().now() / 2;
    if (in_vain && !program().batch->options().run_for) {
      on_hang(context);
    }
    end_by(std::current_exception());
  } catch (...) {
    end_by(std::current_exception());
  }
}

void guard_program() {
  guard_against_crashes(end_in_failure);
  start_watchdog({on_idling, on_hang});
}

// A static constructor may crash or hang before it has made any call.
[[gnu::constructor(102)]] void guard_static_constructors() {
  if (&main_is_wrapped != nullptr) {
    guard_program();
  }
}

bool run_is_under_way() {
  return program().run && !program().status && program().process == getpid();
}

int finish_with_status(int code) {
  become_firmware_thread();
  const running_code ours(code_owner::simulator);
  return code == 0
             ? finish_run(run_ending::completed)
             : finish_run(run_ending::program_failed, fmt::format("it ended with status {}", code));
}

void on_program_exit(int code, void* /*argument*/) {
  if (run_is_under_way()) {
    // glibc then goes on with the remaining handlers, under the new status.
    std::exit(finish_with_status(code));
  }
  if (is_forked_child()) {
    program().status = code;
  }
}

// exit() destroys this before any static object. The handler that it adds is then the first to
// run, while the simulator's own statics are still alive.
struct exit_sentinel {
  ~exit_sentinel() { on_exit(on_program_exit, nullptr); }
};

session::batch& open_batch() {
  program_state& self = program();
  const std::string name = text::printable(
      self.description.name.empty() ? program_invocation_short_name : self.description.name);
  session::command_line line(name, "Runs this firmware on a simulated board.", self.words);
  if (&main_is_wrapped != nullptr) {
    line.arguments("ARGUMENT", session::command_line::need::optional, self.own_arguments,
                   "For the program's own main; put -- before any that begins with -");
  } else {
    line.ignore_unknown_words();
  }
  session::common_options options = session::parse_with_common_options(line);

  session::traffic_source source;
  source.name = name;
  source.inputs = self.description.inputs;
  source.inputs.push_back(session::own_path());
  source.whole_program = true;
  source.names_call_sites = true;
  source.reach = session::run_reach::host;
  source.default_limit = self.description.default_limit.value_or(session::program_time_limit);
  session::catch_signals();
  if (self.real_stdout < 0) {
    return self.batch.emplace(std::move(options), std::vector{source});
  }
  // The output that is "-" takes its own copy of standard output.
  std::fflush(stdout);
  dup2(self.real_stdout, STDOUT_FILENO);
  close(self.real_stdout);
  self.batch.emplace(std::move(options), std::vector{source});
  dup2(STDERR_FILENO, STDOUT_FILENO);
  return *self.batch;
}

// Returns in each worker, with how far its run is ahead in the batch. The parent only gathers their
// records.
std::size_t fork_for_each_run(session::batch& batch) {
  std::optional<session::worker_pool>& workers = program().workers;
  while (batch.has_next()) {
    session::worker_pool& pool = workers.emplace(batch.runs_left_in_stage(), batch.jobs(),
                                                 session::worker_pool::worker_life::one_job);
    for (const auto begun = batch.next_stage(); batch.next_stage() == begun;) {
      std::optional<session::worker_pool::outcome> ended = pool.next();
      if (!ended) {
        return pool.jobs_ahead();
      }
      if (!ended->reply) {
        batch.take_lost_run(os::describe_end(*ended));
      } else if (const int status = std::stoi(ended->reply->back().text());
                 status != exit_status::passed) {
        workers.reset();
        exit_at_once(status);
      } else {
        batch.take(session::run_record::unpacked(std::move(*ended->reply)));
      }
    }
  }
  exit_at_once(conclude([] { return std::nullopt; }));
}

void begin_run() {
  program_state& self = program();
  stop_watchdog();
  session::batch& batch = open_batch();
  self.run = batch.begin(batch.is_one_run() ? 0 : fork_for_each_run(batch));
  self.process = getpid();
  watch_for_forks();
  if (batch.next_is_for_sweep()) {
    os::silence_standard_streams();
  }
  thread_local const exit_sentinel sentinel;
  on_exit(on_program_exit, nullptr);  // for an exit() on another thread
  guard_program();
}

[[noreturn]] void end_before_the_report(const std::exception_ptr& thrown) {
  exit_at_once(
      conclude([&]() -> std::optional<session::run_record> { std::rethrow_exception(thrown); }));
}

}  // namespace

program_description& this_program() { return program().description; }

std::vector<std::string>& own_arguments() { return program().own_arguments; }

void start_program() {
  if (program().run) {
    return;
  }
  const running_code ours(code_owner::simulator);
  try {
    begin_run();
  } catch (...) {
    end_before_the_report(std::current_exception());
  }
}

void check_caller() {
  if ((is_firmware_thread && !is_forked_child()) || api::has_had_board()) {
    return;
  }
  if (is_forked_child()) {
    if (!program().status) {
      end_in_failure(
          "used its copy of the board, which nothing judges. Make every call from one process; the "
          "child's was",
          session::current_stack());
    }
  } else if (has_firmware_thread.exchange(true)) {
    end_in_failure("made calls from two threads. Make every call from one; the second thread's was",
                   session::current_stack());
  }
  is_firmware_thread = true;
}

bool sleeps_in_simulated_time() {
  return !is_forked_child() &&
         (is_firmware_thread || (!has_firmware_thread && gettid() == getpid()));
}

int finish_before_leaving(int status) {
  if (!run_is_under_way()) {
    return status;
  }
  if (session::was_interrupted()) {
    os::remove_temporary_files();
    return exit_status::unfinished;  // this may be the handler of a stop that is overdue
  }
  const int verdict = finish_with_status(status);
  std::fflush(nullptr);
  os::remove_temporary_files();
  return verdict;
}

bool is_being_judged() { return run_is_under_way(); }

void refuse_to_be_replaced(const char* by) {
  if (run_is_under_way()) {
    end_in_failure(fmt::format("tried to replace itself with {}", text::quote(by)),
                   session::current_stack());
  }
}

firmware& present_firmware() {
  if (session::run* test = api::live_run()) {
    return firmware::of(*test);
  }
  if (api::has_had_board()) {
    throw std::logic_error(
        "the firmware made a call while no is31sim::board was alive; make the board before the "
        "driver, so that it also outlives it");
  }
  if (const std::optional<int> status = program().status) {
    exit_at_once(*status);  // from a static destructor, which firmware never runs
  }
  start_program();
  return firmware::of(*program().run);
}

void end_by(const std::exception_ptr& thrown) {
  if (!program().run) {
    std::rethrow_exception(thrown);
  }
  try {
    std::rethrow_exception(thrown);
  } catch (const run_stopped& stopped) {
    std::exit(finish_run(stopped.why));
  } catch (const text::input_error&) {
    end_before_the_report(thrown);
  } catch (const text::output_error&) {
    end_before_the_report(thrown);
  }
}

void fail_program(const std::string& why) {
  present_firmware();
  if (!program().run) {
    throw std::runtime_error(why);
  }
  end_in_failure(fmt::format("failed ({})", why), session::current_stack());
}

}  // namespace is31sim::platforms
