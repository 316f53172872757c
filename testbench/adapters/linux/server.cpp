#include "testbench/adapters/linux/server.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "testbench/adapters/linux/connection.h"
#include "testbench/adapters/linux/protocol.h"
#include "testbench/adapters/linux/remote_sites.h"
#include "testbench/session/interrupt.h"
#include "testbench/text/strings.h"

namespace is31sim::linux_exec {
namespace {

// Long enough for an interpreter to start, or for a script to compile its program first.
constexpr double spin_seconds = 10;
constexpr int quiet_milliseconds = 250;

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

void serve_sleep(const connection& caller, std::int64_t nanoseconds, simulation& board) {
  constexpr std::int64_t longest = model::never.count() / 1000;
  board.run_for(std::chrono::nanoseconds{std::min(nanoseconds, longest)});
  const std::int32_t done = 0;
  caller.send(&done, sizeof done);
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

void serve_request(const connection& caller, simulation& board) {
  is31sim_request request{};
  if (!caller.receive(&request, sizeof request)) {
    return;
  }
  if (request.message_count == 0) {
    serve_sleep(caller, request.sleep_ns, board);
  } else if (request.message_count > 0 && request.message_count <= IS31SIM_MOST_MESSAGES) {
    serve_transfer(caller, request.message_count, board);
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

class command_server {
 public:
  command_server(const launch& command, simulation& board, remote_sites& sites)
      : board_(board), sites_(sites), processes_(command, socket_.name()) {}
  ~command_server() { sites_.serve(nullptr); }

  void run(const std::string& name, session::run_notes& notes) {
    while (!processes_.status() && !session::was_interrupted()) {
      if (serve_next()) {
        processes_.note_activity();
      } else if (const auto spinning = processes_.find_spinning(spin_seconds)) {
        note_failure(notes, *spinning,
                     fmt::format("spins: it used {} s of processor time with no transfer and no "
                                 "sleep, and was stopped",
                                 spin_seconds));
        return;
      }
    }
    if (session::was_interrupted()) {
      throw run_stopped{run_ending::interrupted};
    }
    if (const std::string failure = describe_failure(processes_.status().value_or(0));
        !failure.empty()) {
      note_failure(notes, name, failure);
    }
  }

 private:
  // False if nothing happened for a while.
  bool serve_next() {
    std::array<pollfd, 2> awaited{
        {{socket_.descriptor(), POLLIN, 0}, {processes_.end_signal(), POLLIN, 0}}};
    const int ready = poll(awaited.data(), awaited.size(), quiet_milliseconds);
    if (ready > 0 && awaited[0].revents != 0) {
      sites_.serve(&caller_.emplace(socket_.accept()));
      serve_request(*caller_, board_);
      sites_.serve(nullptr);
      caller_.reset();
    }
    return ready != 0;
  }

  simulation& board_;
  remote_sites& sites_;
  listener socket_;
  // It outlives the processes, so that one whose run is stopped never sees its request fail.
  std::optional<connection> caller_;
  process_tree processes_;
};

}  // namespace

void serve(const launch& command, simulation& board, session::run_notes& notes) {
  const auto sites = std::make_shared<remote_sites>();
  notes.amend = [sites](run_result& /*result*/) {};  // keeps them until the result is made
  board.use_sites(sites.get());
  command_server{command, board, *sites}.run(command.words.front(), notes);
}

}  // namespace is31sim::linux_exec
