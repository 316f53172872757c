#include "testbench/platforms/serve/server.h"

#include <fmt/format.h>

#include <memory>

#include "testbench/platforms/serve/client_link.h"
#include "testbench/platforms/serve/conversation.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::serve {
namespace {

constexpr int most_bad_requests = 100;
constexpr std::int64_t most_requests_at_one_time = 200'000;

class request_loop {
 public:
  request_loop(client_link& link, conversation& talk) : link_(link), talk_(talk) {}

  void run() {
    while (const std::optional<std::string_view> line = link_.next_line()) {
      take(*line);
    }
    link_.wait_for_exit();
  }

  std::int64_t requests() const { return requests_; }
  bool owes_reply() const { return owes_reply_; }
  const std::string& first_fault() const { return first_fault_; }

 private:
  void take(std::string_view line) {
    ++requests_;
    const bool is_sent_ahead = text::starts_with(line, "+");
    owes_reply_ = !is_sent_ahead;
    const picoseconds before = talk_.time();
    try {
      const std::string_view answer = talk_.answer(line.substr(is_sent_ahead ? 1 : 0));
      if (!is_sent_ahead) {
        link_.reply(answer);
      } else if (answer != "ack" && answer != "ok") {
        refuse(line, fmt::format("it was sent ahead, but the answer is {}", text::quote(answer)));
      }
    } catch (const conversation::bad_request& bad) {
      refuse(line, bad.cause);
    }
    owes_reply_ = false;
    requests_at_this_time_ = talk_.time() == before ? requests_at_this_time_ + 1 : 0;
    if (requests_at_this_time_ == most_requests_at_one_time) {
      throw client_failure(fmt::format("hangs: it sent {} requests, and its time stays at {}",
                                       most_requests_at_one_time, text::format_duration(before)),
                           client_failure::kind::hung);
    }
  }

  // The client may go on, but the run has failed.
  void refuse(std::string_view line, const std::string& cause) {
    if (first_fault_.empty()) {
      first_fault_ = fmt::format("sent {} as request {}: {}", text::quote(line), requests_, cause);
    }
    if (!owes_reply_ || ++bad_requests_ > most_bad_requests) {
      throw client_failure(first_fault_);
    }
    link_.reply("error " + cause);
  }

  client_link& link_;
  conversation& talk_;
  std::int64_t requests_ = 0;
  std::int64_t requests_at_this_time_ = 0;
  int bad_requests_ = 0;
  bool owes_reply_ = false;
  std::string first_fault_;
};

}  // namespace

void serve(const client& wanted, simulation& board, session::run_notes& notes) {
  const auto sites = std::make_shared<client_sites>(wanted.resolve);
  notes.adapter_state = sites;
  board.use_sites(sites.get());

  client_link link(wanted, board, notes.is_for_sweep);
  conversation talk(board, *sites, notes);
  request_loop loop(link, talk);
  std::string failure;
  client_failure::kind how = client_failure::kind::died;
  try {
    loop.run();
  } catch (const client_failure& failed) {
    failure = failed.what();
    how = failed.how;
  } catch (const run_stopped& stopped) {
    notes.ending = stopped.why;
  }
  if (how != client_failure::kind::hung) {
    link.dismiss(loop.owes_reply());
  }
  if (!wanted.has_gpio && !talk.has_used_pins()) {
    board.firmware().pins.clear();
  }
  // What a client does after an error is only its consequence.
  failure = loop.first_fault().empty() ? failure : loop.first_fault();
  if (!failure.empty() && notes.ending != run_ending::interrupted) {
    notes.ending = run_ending::program_failed;
    notes.ending_detail = fmt::format("{} {}", text::quote(wanted.name), failure);
    notes.died = how != client_failure::kind::gave_up;
  } else if (loop.requests() == 0 && notes.ending == run_ending::completed) {
    notes.remarks.emplace_back("The client sent no request; its socket is the one in IS31SIM_FD.");
  }
}

}  // namespace is31sim::serve
