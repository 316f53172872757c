#include "testbench/cli/clients/client_source.h"

#include <algorithm>
#include <bitset>
#include <deque>

#include "testbench/cli/replay/census_report.h"
#include "testbench/engine/simulation/live_master.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::clients {
namespace {

// What firmware sends when there is no board to send it to.
class traffic_survey final : public run_observer {
 public:
  explicit traffic_survey(const simulation& board) {
    for (const bus_spec& bus : board.buses()) {
      censuses_.emplace_back(board.board(), bus.number, true);
    }
  }

  void on_transaction(const model::seen_transaction& transaction) override {
    replay::address_census& census = censuses_[transaction.bus_index];
    for (const model::seen_message& message : transaction.messages) {
      // A scan would find a device at every address.
      if (message.data.size() <= (message.is_read && !in_use_[message.address] ? 1 : 0)) {
        probed_.set(message.address);
        continue;
      }
      in_use_.set(message.address);
      was_read_[message.address] = was_read_[message.address] || message.is_read;
      census.on_address(message.address, message.is_read, message.address_acknowledged);
      for (const std::uint8_t byte : message.data) {
        census.on_data(byte, true);
      }
    }
    census.on_stop();
  }

  void amend(run_result& result) const {
    result.assumptions.emplace_back("no chip is given, so every address answers and reads as FFh");
    if (const std::string probes = describe_probes(); !probes.empty()) {
      result.remarks.push_back("Only probed: " + probes + ".");
    }
    std::vector<const replay::address_census*> all;
    for (const replay::address_census& each : censuses_) {
      all.push_back(&each);
    }
    for (std::string& line : replay::describe_census(all, result.board)) {
      result.remarks.push_back(std::move(line));
    }
    for (const replay::address_census& each : censuses_) {
      for (const replay::census_entry& seen : each.entries()) {
        if (seen.parts.empty() && was_read_[seen.address]) {
          suggest_by_address(seen.address, result);
        }
      }
    }
  }

 private:
  using address_set = std::bitset<model::address_count>;

  static void suggest_by_address(int address, run_result& result) {
    std::vector<std::string_view> names;
    for (const model::part_info& part : model::all_parts()) {
      if (model::address_problem(part, address).empty()) {
        names.push_back(part.name);
      }
    }
    if (!names.empty()) {
      result.remarks.push_back("The firmware reads " + model::hex_address(address) +
                               ", and may want an ID; that can be the address of an " +
                               text::list_of(names) + ".");
    }
  }

  std::string describe_probes() const {
    const address_set only = probed_ & ~in_use_;
    std::string list;
    for (int first = 0, last = 0; first < model::address_count; first = ++last) {
      if (only[first]) {
        while (last + 1 < model::address_count && only[last + 1]) {
          ++last;
        }
        list += (list.empty() ? "" : ", ") + model::hex_address(first) +
                (last > first ? " to " + model::hex_address(last) : "");
      }
    }
    return list;
  }

  std::deque<replay::address_census> censuses_;
  address_set probed_, in_use_, was_read_;
};

void add_amendment(session::run_notes& notes, std::function<void(run_result&)> amend) {
  notes.amend = [earlier = std::move(notes.amend), amend = std::move(amend)](run_result& result) {
    if (earlier) {
      earlier(result);
    }
    amend(result);
  };
}

}  // namespace

session::traffic_source client_source(serve::client wanted,
                                      const session::common_options& options) {
  wanted.output_to_stderr = options.claims_stdout();
  session::traffic_source source;
  source.name = wanted.name;
  source.needs_chip = false;
  source.whole_program = true;
  source.reach = session::run_reach::host;
  source.default_limit = session::program_time_limit;
  source.play = [wanted](simulation& board, session::run_notes& notes) {
    if (board.board().chips.empty()) {
      const auto survey = std::make_shared<traffic_survey>(board);
      board.watch(*survey);
      board.outside_master().answer_every_address();
      add_amendment(notes, [survey](run_result& result) { survey->amend(result); });
    }
    serve::serve(wanted, board, notes);
  };
  return source;
}

void amend_results(session::traffic_source& source, std::function<void(run_result&)> amend) {
  source.play = [play = std::move(source.play), amend = std::move(amend)](
                    simulation& board, session::run_notes& notes) {
    add_amendment(notes, amend);
    play(board, notes);
  };
}

bool resets_mcu(const session::common_options& options) {
  return std::any_of(options.timed_steps.begin(), options.timed_steps.end(),
                     [](const std::string& step) {
                       return text::lower_case(step).find("mcu") != std::string::npos;
                     });
}

void declare_timeout(session::command_line& line, serve::client& wanted) {
  line.option(
      "--timeout", "TIME",
      [&wanted](const std::string& word) { wanted.patience = text::parse_duration(word); },
      "How long it may be silent, in real time, before it counts as hung (default 10s)");
}

}  // namespace is31sim::clients
