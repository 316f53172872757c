// The Linux kernel's i2c trace events. A transfer is a line for each message, a reply for each
// read, and then its result:
//   leds-412 [001] ..... 100.000000: i2c_write: i2c-1 #0 a=050 f=0000 l=2 [fe-c5]
//   leds-412 [001] ..... 100.000290: i2c_result: i2c-1 n=1 ret=1
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "testbench/formats/capture/table_rows.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

constexpr std::size_t bytes_printed = 64;  // the most that the kernel's %*ph shows
constexpr std::size_t most_messages_traced = 4096;
constexpr int most_adapters = 1024;

// From linux/i2c.h.
constexpr int ten_bit_flag = 0x0010;
constexpr int no_start_flag = 0x4000;
constexpr int stop_flag = 0x8000;

// EIO, ENXIO and EREMOTEIO: each adapter's driver reports a NACK as one of them.
bool means_nack(int result) { return result == -5 || result == -6 || result == -121; }

struct trace_event {
  std::string_view time;
  std::string_view name;  // "write"
  std::string_view fields;
};

// perf writes "i2c:i2c_write:".
std::optional<trace_event> find_trace_event(std::string_view lower_case_line) {
  std::string_view rest = lower_case_line;
  std::string_view before;
  for (std::string_view word = take_word(rest); !word.empty() && lower_case_line[0] != '#';
       before = std::exchange(word, take_word(rest))) {
    word.remove_prefix(text::starts_with(word, "i2c:") ? 4 : 0);
    if (word == "i2c_write:" || word == "i2c_read:" || word == "i2c_reply:" ||
        word == "i2c_result:") {
      before.remove_suffix(text::ends_with(before, ":") ? 1 : 0);
      return trace_event{before, word.substr(4, word.size() - 5), rest};
    }
  }
  return std::nullopt;
}

int take_trace_field(std::string_view& fields, std::string_view label, int base, int highest) {
  const std::string_view word = take_word(fields);
  int value = 0;
  const char* const end = word.data() + word.size();
  if (text::starts_with(word, label)) {
    const auto [stopped, problem] = std::from_chars(word.data() + label.size(), end, value, base);
    if (problem == std::errc() && stopped == end && value <= highest &&
        (value >= 0 || label == "ret=")) {
      return value;
    }
  }
  throw text::input_error(fmt::format("the event has {} where '{}' and a number belong",
                                      word.empty() ? "nothing" : text::quote(word), label));
}

class trace_layout final : public table_layout {
 public:
  explicit trace_layout(table_rows& rows) : rows_(rows) {
    rows.set_least_uncertainty(std::nullopt);
  }

  void read_line() override {
    const std::string line = text::lower_case(rows_.csv().cell(0));
    std::optional<trace_event> event = find_trace_event(line);
    if (!event) {
      if (line.find("[lost ") != std::string::npos && line.find("events]") != std::string::npos) {
        throw text::input_error(
            "the kernel lost events here; raise buffer_size_kb and trace again");
      }
      return;
    }
    const picoseconds time = read_time(event->time);
    const int bus = take_trace_field(event->fields, "i2c-", 10, 0xfffff);
    if (transfers_.size() == most_adapters && transfers_.count(bus) == 0) {
      throw text::input_error(fmt::format("there are more buses than {}", most_adapters));
    }
    if (event->name == "result") {
      read_result(transfers_[bus], event->fields, time);
    } else {
      read_message(transfers_[bus], bus, *event, time);
    }
  }

  void add_notes(capture_notes& notes) const override {
    notes.remarks.push_back(
        fmt::format("Times here count from the first event, at {} s.", first_time_));
    const auto count = [&](std::int64_t number, std::string_view what) {
      if (number != 0) {
        notes.remarks.push_back(fmt::format("{}: {}.", what, number));
      }
    };
    count(std::count_if(transfers_.begin(), transfers_.end(),
                        [](const auto& entry) { return !entry.second.messages.empty(); }),
          "Transfers that are left out, as the trace is cut short before their result");
    count(failed_, "Transfers that are left out, as they failed with another error than a NACK");
    count(ten_bit_, "Transfers that are left out for their 10-bit address");
    if (shortened_ != 0) {
      notes.assumptions.push_back(fmt::format(
          "{} of the writes end after {} bytes, which is all that the kernel prints; the real chip "
          "got the rest too, so write shorter bursts while tracing",
          shortened_, bytes_printed));
    }
    if (has_nacks_) {
      notes.assumptions.emplace_back(
          "a NACK was that of the transfer's first address, since the kernel does not say");
    }
  }

 private:
  struct traced_message {
    whole_message message;
    int flags = 0;
    bool has_data = false;
    bool is_shortened = false;
  };
  struct transfer {
    picoseconds begin{0};
    std::vector<traced_message> messages;
  };

  // Each processor has its own clock, so a time may be a little before the last.
  picoseconds read_time(std::string_view word) {
    const std::optional<decimal> time = parse_decimal(word);
    if (!time || word.find('.') == std::string_view::npos) {
      throw text::input_error(fmt::format(
          "{} is not a time in seconds; set trace_clock to local or mono", text::quote(word)));
    }
    if (first_time_.empty()) {
      first_time_ = word.substr(0, 32);
      origin_ = *time;
    }
    return now_ = std::clamp(span_between(origin_, *time), now_, model::longest_run);
  }

  void read_message(transfer& open, int bus, trace_event event, picoseconds time) {
    const std::size_t place = take_trace_field(event.fields, "#", 10, most_messages_traced);
    const int address = take_trace_field(event.fields, "a=", 16, 0x3ff);
    traced_message traced;
    traced.flags = take_trace_field(event.fields, "f=", 16, 0xffff);
    traced.flags |= address > 0x7f ? ten_bit_flag : 0;
    const std::size_t length = take_trace_field(event.fields, "l=", 10, 0xffff);
    traced.message = {{static_cast<std::uint8_t>(address)},
                      event.name != "write",
                      {},
                      false,
                      bus,
                      rows_.csv().line()};
    traced.has_data = event.name != "read";
    if (traced.has_data) {
      traced.message.data = read_bytes(text::trim(event.fields), length);
      traced.is_shortened = traced.message.data.size() < length;
    }
    if (open.messages.empty() && (place != 0 || event.name == "reply")) {
      return;  // the trace begins inside this transfer
    }
    if (event.name == "reply" && place < open.messages.size()) {
      open.messages[place] = std::move(traced);
    } else if (event.name != "reply" && place == open.messages.size()) {
      open.begin = place == 0 ? time : open.begin;
      open.messages.push_back(std::move(traced));
    } else {
      throw lacks_event("i2c_result");
    }
  }

  static std::vector<whole_message::sent_byte> read_bytes(std::string_view list,
                                                          std::size_t length) {
    std::vector<whole_message::sent_byte> bytes;
    bool is_good = text::starts_with(list, "[") && text::ends_with(list, "]");
    for (std::size_t at = 1; is_good && at + 1 < list.size(); at += 3) {
      const std::optional<std::uint8_t> value = parse_hex_byte(list.substr(at, 2));
      is_good = value && std::string_view("- ]").find(list[at + 2]) != std::string_view::npos;
      bytes.push_back({value.value_or(0)});
    }
    if (!is_good || (bytes.size() != length && bytes.size() != std::min(length, bytes_printed))) {
      throw text::input_error(
          fmt::format("the event must end with its {} bytes, as in [fe-c5]", length));
    }
    return bytes;
  }

  static text::input_error lacks_event(std::string_view name) {
    return text::input_error(fmt::format(
        "an event is missing before this one, such as {}; enable all of events/i2c", name));
  }

  void read_result(transfer& open, std::string_view fields, picoseconds time) {
    const std::size_t count = take_trace_field(fields, "n=", 10, 0xffff);
    const int result = take_trace_field(fields, "ret=", 10, 0xffff);
    std::vector<traced_message> messages = std::exchange(open.messages, {});
    if (messages.empty()) {
      return;
    }
    if (count != messages.size()) {
      throw lacks_event("i2c_read");
    }
    if (std::any_of(messages.begin(), messages.end(),
                    [](const traced_message& each) { return (each.flags & ten_bit_flag) != 0; })) {
      ++ten_bit_;
      return;
    }
    if (result < 0 && !means_nack(result)) {
      ++failed_;
      return;
    }
    // Some drivers give the number of messages that got through.
    if (const std::size_t done = std::max(result, 0); done < count) {
      messages.resize(done + 1);
      messages.back() = {messages.back().message, 0, true, false};
      messages.back().message.address.acknowledged = false;
      messages.back().message.data.clear();
      has_nacks_ = has_nacks_ || result < 0;
    }
    add_transfer(join(std::move(messages)), open.begin, time);
  }

  std::vector<whole_message> join(std::vector<traced_message> messages) {
    std::vector<whole_message> joined;
    bool has_gap = false;
    for (traced_message& each : messages) {
      if (!each.has_data) {
        throw lacks_event("i2c_reply");
      }
      if (joined.empty() || (each.flags & no_start_flag) == 0) {
        joined.push_back(std::move(each.message));
        has_gap = false;
      } else if (!has_gap) {
        joined.back().data.insert(joined.back().data.end(), each.message.data.begin(),
                                  each.message.data.end());
      }
      has_gap = has_gap || each.is_shortened;
      shortened_ += each.is_shortened && !joined.back().is_read ? 1 : 0;
      joined.back().stops = (each.flags & stop_flag) != 0;
    }
    joined.back().stops = true;
    return joined;
  }

  // Transfers that overlap, on different buses, are put one after the other.
  void add_transfer(std::vector<whole_message> messages, picoseconds begin, picoseconds end) {
    begin = std::max(begin, std::exchange(last_result_, end));
    std::int64_t bytes = 0;
    for (const whole_message& message : messages) {
      bytes += static_cast<std::int64_t>(message.data.size()) + 1;
    }
    for (whole_message& message : messages) {
      if (message.is_read && !message.data.empty()) {
        message.data.back().acknowledged = false;
      }
      rows_.add(message, begin,
                (end - begin) / bytes * static_cast<std::int64_t>(message.data.size() + 1));
    }
  }

  table_rows& rows_;
  std::map<int, transfer> transfers_;  // by bus
  std::string first_time_;
  decimal origin_;
  picoseconds now_{0};
  picoseconds last_result_{0};
  std::int64_t failed_ = 0;
  std::int64_t ten_bit_ = 0;
  std::int64_t shortened_ = 0;
  bool has_nacks_ = false;
};

}  // namespace

const table_format linux_trace{
    "Linux I2C trace",
    nullptr,
    [](std::string_view line) { return find_trace_event(text::lower_case(line)).has_value(); },
    make_layout<trace_layout>,
    true,
    table_format::address_bits::seven,
    true};

}  // namespace is31sim::capture
