#include "testbench/platforms/linux/server.h"

#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <map>
#include <memory>

#include "testbench/platforms/linux/connection.h"
#include "testbench/platforms/linux/protocol.h"
#include "testbench/platforms/linux/remote_sites.h"
#include "testbench/platforms/linux/remote_transfer.h"
#include "testbench/platforms/linux/shared_clocks.h"
#include "testbench/session/interrupt.h"
#include "testbench/support/text/strings.h"

namespace is31sim::linux_exec {
namespace {

// Long enough for an interpreter to start, or for a script to compile its program first.
constexpr double spin_seconds = 10;

using real_clock = std::chrono::steady_clock;
using std::chrono::nanoseconds;
constexpr nanoseconds shortest_wait = std::chrono::microseconds{50};
constexpr nanoseconds longest_wait = std::chrono::milliseconds{250};
// How long a sleep or a transfer is held up for another thread that computes.
constexpr nanoseconds longest_patience = std::chrono::seconds{2};

// How long every thread may be blocked. Another program may yet write to a pipe or a device.
constexpr std::chrono::seconds longest_deadlock{2};
constexpr std::chrono::seconds longest_silence{10};

// Empty for success.
std::string describe_failure(int status) {
  if (WIFSIGNALED(status)) {
    return fmt::format("was killed by signal {} ({})", WTERMSIG(status),
                       strsignal(WTERMSIG(status)));
  }
  return WEXITSTATUS(status) == 0 ? "" : fmt::format("exited with status {}", WEXITSTATUS(status));
}

void note_failure(session::run_notes& notes, const std::string& who, const std::string& what) {
  notes.ending = run_ending::program_failed;
  notes.ending_detail = fmt::format("{} {}", text::quote(who), what);
}

struct sleeping_thread {
  connection caller;
  is31sim_request request;
};
using sleeper_list = std::multimap<picoseconds, sleeping_thread>;  // by the time of waking

// Sleeps overlap, and so do transfers on several buses: simulated time skips to the end of the
// first only when no thread is running, since one that is may have a transfer to make before then.
class command_server {
 public:
  command_server(const launch& command, simulation& board, remote_sites& sites,
                 session::run_notes& notes)
      : command_(command),
        board_(board),
        sites_(sites),
        notes_(notes),
        processes_(command, socket_.name(), clocks_.path()) {}
  ~command_server() { sites_.serve(nullptr); }

  void run() {
    while (!session::was_interrupted() && step()) {
      wake_sleepers();
    }
    if (session::was_interrupted()) {
      throw run_stopped{run_ending::interrupted};
    }
  }

 private:
  // False once the run is over.
  bool step() {
    const std::optional<int> status = processes_.status();
    if (const std::string failure = describe_failure(status.value_or(0));
        !failure.empty() && !session::was_interrupted()) {
      note_failure(notes_, command_.words.front(), failure);
      return false;
    }
    const pid_t dozing = std::exchange(dozing_thread_, 0);
    // Before the poll: a thread that makes a request is then either running, or seen by the poll.
    const bool is_busy =
        (!status && sleepers_.empty() && transfers_.empty()) || processes_.is_busy(dozing);
    const nanoseconds waited = real_clock::now() - last_activity_;
    const auto next = next_to_wake(is_busy);
    const bool is_due = next != sleepers_.end() && waited >= patience_for(*next, is_busy);
    const bool has_time = is_busy || (transfers_.empty() && next != sleepers_.end() && !is_due);
    if (serve_next(has_time ? std::clamp(waited / 4, shortest_wait, longest_wait)
                            : nanoseconds{})) {
      return true;
    }
    if (!transfers_.empty()) {
      // A thread that computes without end would otherwise hold up each transfer anew.
      has_lost_patience_ = is_busy && (has_lost_patience_ || waited >= longest_patience);
      if (!is_busy || has_lost_patience_) {
        run_transfers();
        note_activity();
      }
    } else if (is_due) {
      board_.run_until(next->first);
      note_activity();
    } else if (!has_time || (waited > longest_wait && (stop_spinning() || stop_deadlock()))) {
      return false;
    }
    return true;
  }

  sleeper_list::const_iterator next_to_wake(bool is_busy) const {
    return std::find_if(sleepers_.begin(), sleepers_.end(), [&](const auto& sleeper) {
      return !is_busy || sleeper.second.request.kind != IS31SIM_TIME_SLICE;
    });
  }

  // In real time. What ends a timed wait may come from a thread that computes, or from outside.
  nanoseconds patience_for(const sleeper_list::value_type& sleeper, bool is_busy) const {
    const bool is_timeout = sleeper.second.request.kind == IS31SIM_TIMEOUT;
    if (is_busy && is_timeout) {
      return left_of(sleeper);
    }
    return is_busy || (is_timeout && uses_sockets_) ? std::min(left_of(sleeper), longest_patience)
                                                    : nanoseconds{};
  }

  void wake_sleepers() {
    clocks_.show(board_.now());
    while (!sleepers_.empty() && sleepers_.begin()->first <= board_.now()) {
      if (const auto& [caller, request] = sleepers_.begin()->second;
          request.kind != IS31SIM_SLEEP) {
        caller.end_timeout(request.thread, request.ticket);
      }
      wake(sleepers_.begin());
    }
  }

  // To the end of the first transfer or sleep.
  void run_transfers() {
    const auto has_ended = [](const auto& transfer) { return transfer->has_ended(); };
    board_.run_until([&] { return std::any_of(transfers_.begin(), transfers_.end(), has_ended); },
                     sleepers_.empty()
                         ? model::saturating_add(board_.now(), std::chrono::seconds{1})
                         : sleepers_.begin()->first);
    answer_ended_transfers();
  }

  void answer_ended_transfers() {
    clocks_.show(board_.now());
    for (auto transfer = transfers_.begin(); transfer != transfers_.end();) {
      if ((*transfer)->has_ended()) {
        (*transfer)->reply();
        transfer = transfers_.erase(transfer);
      } else {
        ++transfer;
      }
    }
  }

  void note_activity() {
    last_activity_ = real_clock::now();
    processes_.note_activity();
  }

  // Threads that only take turns to compute are spinning.
  void note_activity_of(const is31sim_request& request) {
    if (request.kind != IS31SIM_TIME_SLICE) {
      note_activity();
    }
  }

  bool stop_spinning() {
    const std::optional<std::string> name = processes_.find_spinning(spin_seconds);
    if (name) {
      note_failure(notes_, *name,
                   fmt::format("spins: it used {} s of processor time with no transfer and no "
                               "sleep, and was stopped",
                               spin_seconds));
    }
    return name.has_value();
  }

  bool stop_deadlock() {
    const std::optional<standstill> still =
        sleepers_.empty() ? processes_.find_standstill() : std::nullopt;
    if (still && still->on == blockage::each_other && still->length >= longest_deadlock) {
      note_failure(notes_, command_.words.front(),
                   "is deadlocked: every thread waits for a lock, a child or a signal with no "
                   "timeout, so it was stopped");
    } else if (still && still->on == blockage::descriptors && !uses_sockets_ &&
               still->length >= longest_silence) {
      note_failure(notes_, command_.words.front(),
                   fmt::format("seems deadlocked: every thread was blocked for {} s, some on a "
                               "pipe or a device with no timeout, so it was stopped",
                               longest_silence.count()));
    }
    return notes_.ending == run_ending::program_failed;
  }

  // False if nothing happened in that time.
  bool serve_next(nanoseconds timeout) {
    std::vector<pollfd> awaited{{processes_.end_signal(), POLLIN, 0},
                                {socket_.descriptor(), POLLIN, 0}};
    for (const auto& [end, sleeper] : sleepers_) {
      awaited.push_back({sleeper.caller.descriptor(), POLLIN, 0});
    }
    const timespec patience{0, timeout.count()};
    const int ready = ppoll(awaited.data(), awaited.size(), &patience, nullptr);
    // A sleeper's connection becomes readable only when something else has woken or killed it.
    auto sleeper = sleepers_.begin();
    for (auto heard = awaited.begin() + 2; heard != awaited.end(); ++heard) {
      if (heard->revents != 0) {
        note_activity_of(sleeper->second.request);
      }
      sleeper = heard->revents != 0 ? wake(sleeper) : std::next(sleeper);
    }
    if (awaited[1].revents != 0) {
      serve_request(socket_.accept());
    }
    return ready != 0;
  }

  void serve_request(connection caller) {
    is31sim_request request{};
    if (!caller.receive(&request, sizeof request)) {
      return;
    }
    note_activity_of(request);
    if (request.kind == IS31SIM_SLEEP || request.kind == IS31SIM_TIMEOUT ||
        request.kind == IS31SIM_TIME_SLICE) {
      const auto longest = std::chrono::floor<nanoseconds>(model::never - board_.now());
      sleepers_.emplace(board_.now() + std::min(nanoseconds{request.amount}, longest),
                        sleeping_thread{std::move(caller), request});
      dozing_thread_ = request.kind == IS31SIM_SLEEP ? request.thread : 0;
    } else if (request.kind == IS31SIM_USES_SOCKETS) {
      uses_sockets_ = true;
    } else if (request.kind == IS31SIM_MISSED_BUS) {
      note_missed_bus(request.bus);
    } else if (request.kind == IS31SIM_LONG_ADDRESS) {
      note_long_address(request.bus, request.amount);
    } else if (request.amount > 0 && request.amount <= IS31SIM_MOST_MESSAGES) {
      serve_transfer(request, std::move(caller));
    }
  }

  void serve_transfer(const is31sim_request& asked, connection caller) {
    const auto transfer =
        std::make_shared<remote_transfer>(std::move(caller), command_.as_raspberry_pi);
    if (!transfer->receive(asked.amount)) {
      return;
    }
    if (transfer->refuse_if_unsupported()) {
      if (!std::exchange(has_refused_, true)) {
        notes_.remarks.emplace_back(
            "A transfer was refused: on a Raspberry Pi only the last of its messages may be a "
            "read.");
      }
      transfer->reply();
      return;
    }
    transfers_.push_back(transfer);
    sites_.serve(&transfer->caller());
    const transfer_request request = transfer->request(asked.bus);
    if (board_.buses().size() == 1) {
      // No other transfer could overlap it, so it need not wait for the other threads.
      transfer->end(board_.transfer(request));
      answer_ended_transfers();
    } else {
      // The board shares it, since it may run on after the command has failed.
      board_.begin_transfer(request, [transfer](transfer_status status) { transfer->end(status); });
      dozing_thread_ = asked.thread;
    }
    sites_.serve(nullptr);
    note_activity();
  }

  // Only the first, since a program may try them all.
  void note_missed_bus(int bus) {
    if (std::exchange(has_missed_bus_, true)) {
      return;
    }
    std::vector<std::string> paths;
    paths.reserve(command_.buses.size());
    for (const int number : command_.buses) {
      paths.push_back(fmt::format("/dev/i2c-{}", number));
    }
    notes_.remarks.push_back(
        fmt::format("The program tried to open /dev/i2c-{}, but the board is behind {}; {}.", bus,
                    text::list_of({paths.begin(), paths.end()}, "and"),
                    board_.buses().size() == 1 ? fmt::format("--bus-number {} moves it", bus)
                                               : fmt::format("bus={} puts a chip there", bus)));
  }

  // A scan may try them all, so only one that is a chip's is worth a line.
  void note_long_address(int bus, std::int64_t address) {
    for (const model::chip_core* each : board_.chips()) {
      const model::chip_setup& chip = each->setup();
      if (chip.address != address / 2 || chip.bus_index != board_.bus_index(bus)) {
        continue;
      }
      const std::string remark = fmt::format(
          "Linux refused the address 0x{:02x} with EINVAL: that is {}'s 8-bit address; use "
          "0x{:02x}.",
          address, chip.name, chip.address);
      if (std::find(notes_.remarks.begin(), notes_.remarks.end(), remark) == notes_.remarks.end()) {
        notes_.remarks.push_back(remark);
      }
      return;
    }
  }

  nanoseconds left_of(const sleeper_list::value_type& sleeper) const {
    return std::chrono::ceil<nanoseconds>(std::max(sleeper.first - board_.now(), picoseconds{}));
  }

  sleeper_list::iterator wake(sleeper_list::iterator sleeper) {
    const std::int64_t left = left_of(*sleeper).count();
    sleeper->second.caller.send(&left, sizeof left);
    return sleepers_.erase(sleeper);
  }

  const launch& command_;
  simulation& board_;
  remote_sites& sites_;
  session::run_notes& notes_;
  listener socket_;
  shared_clocks clocks_;
  // These two outlive the processes, so that one whose run is stopped never sees its request fail.
  std::vector<std::shared_ptr<remote_transfer>> transfers_;
  sleeper_list sleepers_;
  process_tree processes_;
  real_clock::time_point last_activity_ = real_clock::now();
  pid_t dozing_thread_ = 0;  // it has just asked to wait, and may not have blocked yet
  bool has_missed_bus_ = false;
  bool uses_sockets_ = false;
  bool has_refused_ = false;
  bool has_lost_patience_ = false;
};

}  // namespace

std::vector<int> served_buses(const board_spec& board, std::optional<int> chosen) {
  std::vector<int> numbers;
  for (const bus_spec& bus : board.buses()) {
    numbers.push_back(bus.number);
  }
  if (numbers.size() > 1) {
    if (chosen) {
      throw text::input_error(
          "--bus-number is for a board with one bus; this one has several, and each is behind the "
          "/dev/i2c-N of its own number");
    }
    return numbers;
  }
  // A board that names no bus is on bus 0, which is not a number of its own.
  const int usual = chosen.value_or(1);
  const bool is_named = numbers.front() != 0 || !board.own_buses.empty() ||
                        std::any_of(board.chips.begin(), board.chips.end(),
                                    [](const chip_spec& chip) { return chip.place.names_its_bus; });
  if (numbers.front() == usual || !is_named) {
    return {usual};
  }
  return {numbers.front(), usual};
}

void serve(const launch& command, simulation& board, session::run_notes& notes) {
  const auto sites = std::make_shared<remote_sites>();
  notes.amend = [sites](run_result& /*result*/) {};  // keeps them until the result is made
  board.use_sites(sites.get());
  command_server{command, board, *sites, notes}.run();
}

}  // namespace is31sim::linux_exec
