#include "testbench/platforms/linux/server.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <map>

#include "testbench/platforms/linux/connection.h"
#include "testbench/platforms/linux/protocol.h"
#include "testbench/platforms/linux/remote_sites.h"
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
// How long a sleep is held up for another thread that computes.
constexpr nanoseconds longest_patience = std::chrono::seconds{2};

std::int32_t errno_of(transfer_status status) {
  switch (status) {
    case transfer_status::ok:
      return 0;
    case transfer_status::address_nack:
      return ENXIO;
    case transfer_status::data_nack:
      return EIO;
    default:
      return ETIMEDOUT;
  }
}

void serve_transfer(const connection& caller, std::size_t count, simulation& board) {
  std::vector<std::vector<std::uint8_t>> buffers(count);
  std::vector<i2c_message> messages;
  for (std::vector<std::uint8_t>& buffer : buffers) {
    is31sim_message_header header{};
    if (!caller.receive(&header, sizeof header) || header.size > IS31SIM_LONGEST_MESSAGE) {
      return;
    }
    buffer.resize(header.size);
    if (header.is_read == 0 && !caller.receive(buffer.data(), buffer.size())) {
      return;
    }
    // A controller sends the low seven bits of an address that is too large.
    messages.push_back({header.address & 0x7f, header.is_read != 0, buffer.data(), buffer.size()});
  }
  const std::int32_t reply = errno_of(board.transfer({messages.data(), messages.size()}));
  caller.send(&reply, sizeof reply);
  for (const i2c_message& message : messages) {
    if (reply == 0 && message.is_read) {
      caller.send(message.data, message.size);
    }
  }
}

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

using sleeper_list = std::multimap<picoseconds, connection>;  // by the time of waking

// Sleeps overlap: simulated time skips to the end of the first only when no thread is running,
// since one that is may have a transfer to make before then.
class command_server {
 public:
  command_server(const launch& command, simulation& board, remote_sites& sites,
                 session::run_notes& notes)
      : command_(command),
        board_(board),
        sites_(sites),
        notes_(notes),
        processes_(command, socket_.name()) {}
  ~command_server() { sites_.serve(nullptr); }

  void run() {
    while (!session::was_interrupted() && step()) {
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
    const bool is_busy = (!status && sleepers_.empty()) || processes_.is_busy(dozing);
    const nanoseconds waited = real_clock::now() - last_activity_;
    if (serve_next(is_busy ? std::clamp(waited / 4, shortest_wait, longest_wait) : nanoseconds{})) {
      note_activity();
    } else if (!sleepers_.empty() &&
               (!is_busy || waited >= std::min(left_of(*sleepers_.begin()), longest_patience))) {
      board_.run_until(sleepers_.begin()->first);
      note_activity();
    } else if (!is_busy || (waited > longest_wait && stop_spinning())) {
      return false;
    }
    while (!sleepers_.empty() && sleepers_.begin()->first <= board_.now()) {
      wake(sleepers_.begin());
    }
    return true;
  }

  void note_activity() {
    last_activity_ = real_clock::now();
    processes_.note_activity();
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

  // False if nothing happened in that time.
  bool serve_next(nanoseconds timeout) {
    std::vector<pollfd> awaited{{processes_.end_signal(), POLLIN, 0},
                                {socket_.descriptor(), POLLIN, 0}};
    for (const auto& [end, caller] : sleepers_) {
      awaited.push_back({caller.descriptor(), POLLIN, 0});
    }
    const timespec patience{0, timeout.count()};
    const int ready = ppoll(awaited.data(), awaited.size(), &patience, nullptr);
    // A sleeper's connection becomes readable only when a signal has woken or killed it.
    auto sleeper = sleepers_.begin();
    for (auto heard = awaited.begin() + 2; heard != awaited.end(); ++heard) {
      sleeper = heard->revents != 0 ? wake(sleeper) : std::next(sleeper);
    }
    if (awaited[1].revents != 0) {
      serve_request(caller_.emplace(socket_.accept()));
      caller_.reset();
    }
    return ready != 0;
  }

  void serve_request(connection& caller) {
    is31sim_request request{};
    if (!caller.receive(&request, sizeof request)) {
      return;
    }
    if (request.kind == IS31SIM_SLEEP) {
      const auto longest = std::chrono::floor<nanoseconds>(model::never - board_.now());
      sleepers_.emplace(board_.now() + std::min(nanoseconds{request.amount}, longest),
                        std::move(caller));
      dozing_thread_ = request.thread;
    } else if (request.kind == IS31SIM_MISSED_BUS) {
      note_missed_bus(request.amount);
    } else if (request.amount > 0 && request.amount <= IS31SIM_MOST_MESSAGES) {
      sites_.serve(&caller);
      serve_transfer(caller, request.amount, board_);
      sites_.serve(nullptr);
    }
  }

  // Only the first, since a program may try them all.
  void note_missed_bus(std::int64_t bus) {
    if (!std::exchange(has_missed_bus_, true)) {
      notes_.remarks.push_back(
          fmt::format("The program tried to open /dev/i2c-{0}, but the board is behind "
                      "/dev/i2c-{1}; --bus-number {0} moves it.",
                      bus, command_.bus_number));
    }
  }

  nanoseconds left_of(const sleeper_list::value_type& sleeper) const {
    return std::chrono::ceil<nanoseconds>(std::max(sleeper.first - board_.now(), picoseconds{}));
  }

  sleeper_list::iterator wake(sleeper_list::iterator sleeper) {
    const std::int64_t left = left_of(*sleeper).count();
    sleeper->second.send(&left, sizeof left);
    return sleepers_.erase(sleeper);
  }

  const launch& command_;
  simulation& board_;
  remote_sites& sites_;
  session::run_notes& notes_;
  listener socket_;
  // These two outlive the processes, so that one whose run is stopped never sees its request fail.
  std::optional<connection> caller_;
  sleeper_list sleepers_;
  process_tree processes_;
  real_clock::time_point last_activity_ = real_clock::now();
  pid_t dozing_thread_ = 0;  // it has just asked to sleep, and may not have blocked yet
  bool has_missed_bus_ = false;
};

}  // namespace

void serve(const launch& command, simulation& board, session::run_notes& notes) {
  const auto sites = std::make_shared<remote_sites>();
  notes.amend = [sites](run_result& /*result*/) {};  // keeps them until the result is made
  board.use_sites(sites.get());
  command_server{command, board, *sites, notes}.run();
}

}  // namespace is31sim::linux_exec
