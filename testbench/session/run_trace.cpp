#include "testbench/session/run_trace.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "testbench/support/text/packing.h"

namespace is31sim::session {
namespace {

constexpr std::size_t most_transactions = 20'000;
constexpr picoseconds last_stretch = std::chrono::milliseconds{100};
constexpr std::size_t bytes_shown = 3;

// FNV-1a, a value at a time.
struct running_hash {
  std::uint64_t value = 0xcbf29ce484222325;
  void add(std::uint64_t part) { value = (value ^ part) * 0x100000001b3; }
};

// Calls visit(led or -1, name, value) for each setting that decides what a chip does.
template <typename Visitor>
void visit_settings(const model::chip_core& chip, Visitor visit) {
  const model::chip_status& status = chip.status();
  visit(-1, "the run bit (SSD)", status.enabled);
  visit(-1, "SDB", status.sdb);
  visit(-1, "the global current", status.gcc);
  visit(-1, "the PWM frequency code", status.pwm_code);
  visit(-1, "the sync role", static_cast<int>(status.sync));
  visit(-1, "B_EN", status.breath_enabled);
  visit(-1, "the interrupt mask", status.interrupt_enable);
  visit(-1, "the SW pull-up code", status.pull_up_code);
  visit(-1, "the CS pull-down code", status.pull_down_code);
  visit(-1, "the all-off bit", status.outputs_off);
  for (int engine = 0; engine < chip.part().engine_count; ++engine) {
    const model::breath_program& program = chip.active_program(engine);
    for (const std::int64_t ticks : program.phase_ticks) {
      visit(-1, "a breath phase's length in steps", ticks);
    }
    visit(-1, "a breath program's first phase", program.first_phase);
    visit(-1, "a breath program's loop count", program.loops);
    visit(-1, "a breath program's end", program.ends_lit);
  }
  for (int led = 0; led < chip.part().led_count(); ++led) {
    for (const int index : model::cells_of(chip.part(), led)) {
      const model::cell_settings cell = chip.cell(index);
      visit(led, "the PWM", cell.pwm);
      visit(led, "the on/off bit", cell.on);
      visit(led, "the breath engine", cell.engine);
      visit(led, "the current scale", cell.scale);
    }
  }
}

std::uint64_t state_hash(const model::chip_list& chips) {
  running_hash hash;
  for (const model::chip_core* chip : chips) {
    visit_settings(*chip, [&](int, const char*, std::int64_t value) { hash.add(value); });
  }
  return hash.value;
}

std::uint64_t transaction_hash(const model::seen_transaction& transaction) {
  running_hash hash;
  for (const model::seen_message& message : transaction.messages) {
    hash.add(message.address * 2 + (message.is_read ? 1 : 0));
    hash.add(message.chips);
    hash.add(message.data.size());
    // The register alone: an animation's values may depend on the time, which a loss shifts.
    hash.add(message.is_read || message.data.empty() ? 0 : message.data.front());
  }
  return hash.value;
}

// "data byte 2 of w2@0x50 0xfd 0x01"
std::string describe_loss(const model::seen_message& message) {
  std::string text =
      fmt::format("{} of {}{}@{:#04x}",
                  message.address_acknowledged ? fmt::format("data byte {}", message.data.size())
                                               : "the address",
                  message.is_read ? 'r' : 'w', std::max(message.length_asked, message.data.size()),
                  message.address);
  if (!message.is_read) {
    for (std::size_t index = 0; index < std::min(message.data.size(), bytes_shown); ++index) {
      text += fmt::format(" {:#04x}", message.data[index]);
    }
    text += message.data.size() > bytes_shown ? " ..." : "";
  }
  return text;
}

template <typename Number>
std::string as_bytes(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

template <typename Number>
std::vector<Number> as_numbers(const std::string& bytes) {
  std::vector<Number> numbers(bytes.size() / sizeof(Number));
  std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(numbers.data()));
  return numbers;
}

}  // namespace

std::string describe_lines(const std::vector<text::source_location>& lines) {
  std::string text;
  for (const text::source_location& line : lines) {
    text += fmt::format("    {} {}\n", text.empty() ? "at" : "called from", text::to_string(line));
  }
  return text;
}

std::string run_trace::packed() const {
  const std::vector<std::int64_t> figures{static_cast<std::int64_t>(ending), time.count(), bytes,
                                          hit ? static_cast<std::int64_t>(*hit) : -1};
  return text::pack({as_bytes(figures), ending_detail, as_bytes(transactions), hit_text,
                     as_bytes(hit_stack), as_bytes(final_state), as_bytes(last_states), hit_lines,
                     text::pack(setting_names), as_bytes(hit_sender)});
}

run_trace run_trace::unpacked(std::string_view packed) {
  const std::vector<std::string> fields = text::unpack(packed);
  const auto figures = as_numbers<std::int64_t>(fields.at(0));
  return {static_cast<end>(figures.at(0)),
          fields.at(1),
          picoseconds{figures.at(1)},
          figures.at(2),
          as_numbers<std::uint64_t>(fields.at(2)),
          figures.at(3) < 0 ? std::nullopt : std::optional<std::size_t>(figures.at(3)),
          fields.at(3),
          as_numbers<std::uintptr_t>(fields.at(4)),
          fields.at(7),
          as_numbers<std::uintptr_t>(fields.at(9)),
          as_numbers<std::int64_t>(fields.at(5)),
          text::unpack(fields.at(8)),
          as_numbers<std::uint64_t>(fields.at(6))};
}

trace_recorder::trace_recorder(simulation& board, std::int64_t lost_byte)
    : board_(board), chips_(board.chips()), lost_byte_(lost_byte), senders_(board.buses().size()) {
  board.watch(*this);
  if (lost_byte != 0) {
    board.apply(stimuli::lose_byte{lost_byte});
  }
}

void trace_recorder::on_transfer(int bus_index, const transfer_request& request) {
  bytes_asked_ = std::max(bytes_asked_, bytes_sent_);
  for (std::size_t index = 0; index < request.count; ++index) {
    bytes_asked_ += 1 + static_cast<std::int64_t>(request.messages[index].size);
  }
  if (lost_byte_ != 0 && !trace_.hit && bytes_asked_ >= lost_byte_) {
    senders_[bus_index] = current_stack();
  }
}

void trace_recorder::on_transaction(const model::seen_transaction& transaction) {
  const call_stack sender = std::exchange(senders_[transaction.bus_index], {});
  for (const model::seen_message& message : transaction.messages) {
    bytes_sent_ += 1 + static_cast<std::int64_t>(message.data.size());
  }
  // Another bus may have counted bytes whose transaction has not ended yet.
  if (lost_byte_ != 0 && !trace_.hit && transaction.fault_injected && transaction.nacked() &&
      (bytes_sent_ >= lost_byte_ || board_.buses().size() > 1)) {
    trace_.hit = trace_.transactions.size();
    trace_.hit_text = describe_loss(transaction.messages.back());
    site_finder* const finder = board_.use_sites(nullptr);
    board_.use_sites(finder);
    const rules::site site = finder != nullptr ? finder->current() : rules::no_site;
    if (site == rules::no_site) {
      trace_.hit_stack = current_stack();
      trace_.hit_sender = sender.empty() ? trace_.hit_stack : sender;
    } else {
      trace_.hit_lines = describe_lines(finder->resolve(site));
    }
  }
  if (trace_.transactions.size() < most_transactions) {
    trace_.transactions.push_back(transaction_hash(transaction));
  }
  const std::optional<picoseconds> limit = board_.settings().time_limit;
  if (!limit || transaction.begin < *limit - time_to_repair) {
    trace_.bytes = bytes_sent_;
  }
  if (limit && transaction.end + last_stretch >= *limit) {
    trace_.last_states.push_back(state_hash(chips_));
  }
}

run_trace trace_recorder::finish(run_trace::end ending, const std::string& detail) {
  trace_.ending = ending;
  trace_.ending_detail = detail;
  trace_.time = board_.now();
  trace_.last_states.push_back(state_hash(board_.chips()));
  for (const model::chip_core* chip : chips_) {
    visit_settings(*chip, [&](int led, const char* name, std::int64_t value) {
      trace_.final_state.push_back(value);
      if (lost_byte_ == 0) {
        trace_.setting_names.push_back(
            fmt::format("{} of {}{}", name, chip->setup().name,
                        led < 0 ? "" : "." + model::led_name(chip->part(), led)));
      }
    });
  }
  return trace_;
}

}  // namespace is31sim::session
