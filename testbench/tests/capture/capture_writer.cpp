#include "testbench/tests/capture/capture_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

#include "testbench/tests/capture/stored_zip.h"

namespace is31sim::tests {
namespace {

std::string seconds(std::int64_t ns) { return fmt::format("{:.9f}", ns / 1e9); }

// "10ms" in nanoseconds, "400kHz" in hertz.
double quantity(const std::string& word) {
  std::size_t digits = 0;
  const double number = std::stod(word, &digits);
  const std::string unit = word.substr(digits);
  return number * (unit == "s"                     ? 1e9
                   : unit == "ms" || unit == "MHz" ? 1e6
                   : unit == "us" || unit == "kHz" ? 1e3
                                                   : 1);
}

std::vector<wire_message> parse_transaction(const std::string& line) {
  const std::size_t comment = std::min(line.find('#'), line.size());
  const std::size_t read = line.find("read:");
  std::istringstream words(line.substr(0, comment));
  std::istringstream read_bytes(read == std::string::npos ? "" : line.substr(read + 5));
  std::vector<wire_message> messages;
  for (std::string word; words >> word;) {
    if (word[0] != 'w' && word[0] != 'r') {
      messages.back().data.push_back(std::stoi(word, nullptr, 0));
      continue;
    }
    const std::size_t at = word.find('@');
    wire_message message;
    message.address = at == std::string::npos ? messages.back().address
                                              : std::stoi(word.substr(at + 1), nullptr, 0);
    message.is_read = word[0] == 'r';
    for (int left = message.is_read ? std::stoi(word.substr(1)) : 0; left > 0; --left) {
      message.data.push_back(read_bytes >> word ? std::stoi(word, nullptr, 0) : 0);
    }
    messages.push_back(message);
  }
  if (line.find("# nack") != std::string::npos) {
    return {{messages[0].address, messages[0].is_read, {}, false}};
  }
  return messages;
}

}  // namespace

capture_writer::capture_writer(std::int64_t first_ns)
    : now_(first_ns + 10'000), edges_{{first_ns, true, true}} {}

void capture_writer::set(std::int64_t after, bool scl, bool sda) {
  now_ += after;
  if (scl != edges_.back().scl || sda != edges_.back().sda) {
    edges_.push_back({now_, scl, sda});
  }
}

// From SCL high to SCL high.
void capture_writer::clock(bool sda) {
  set(timing.high, false, edges_.back().sda);
  set(timing.data_hold, false, sda);
  set(timing.low - timing.data_hold, true, sda);
}

void capture_writer::send_byte(const char* type, const wire_message& message, int byte,
                               bool acknowledged) {
  symbols_.push_back({now_ + timing.high + timing.low,
                      type,
                      {message.address, message.is_read, {}, message.answered},
                      byte,
                      acknowledged});
  for (int bit = 7; bit >= 0; --bit) {
    clock((byte >> bit & 1) != 0);
  }
  clock(!acknowledged);
}

capture_writer& capture_writer::send(const std::vector<wire_message>& transaction) {
  for (const wire_message& message : transaction) {
    if (&message != transaction.data()) {
      clock(true);
    }
    set(timing.high, true, false);
    symbols_.push_back({now_, "start", {}, 0, false});
    send_byte("address", message, message.address * 2 + (message.is_read ? 1 : 0),
              message.answered);
    for (const int& byte : message.data) {
      send_byte("data", message, byte,
                message.is_read ? &byte != &message.data.back() : message.answered);
    }
  }
  clock(false);
  set(timing.high, true, true);
  symbols_.push_back({now_, "stop", {}, 0, false});
  return wait(timing.low);
}

capture_writer& capture_writer::wait(std::int64_t ns) {
  now_ += ns;
  return *this;
}

capture_writer& capture_writer::play(const std::string& scenario) {
  std::istringstream lines(scenario);
  for (std::string line; std::getline(lines, line);) {
    std::string step;
    std::string value;
    std::istringstream(line) >> step >> value;
    if (step == "wait") {
      wait(std::llround(quantity(value)));
    } else if (step == "bus") {
      const std::int64_t tenth = std::llround(1e8 / quantity(value));
      timing = {6 * tenth, 4 * tenth, 2 * tenth};
    } else if (step.find('@') != std::string::npos) {
      send(parse_transaction(line));
    }
  }
  return *this;
}

void capture_writer::resample(double period_ns) {
  std::vector<levels> sampled;
  for (levels edge : edges_) {
    edge.ns = std::llround(std::ceil(edge.ns / period_ns) * period_ns);
    if (!sampled.empty() && sampled.back().ns == edge.ns) {
      sampled.pop_back();
    }
    sampled.push_back(edge);
  }
  edges_ = sampled;
  now_ = std::max<std::int64_t>(now_, edges_.back().ns + std::llround(period_ns));
}

void capture_writer::keep(std::int64_t from_ns, std::int64_t to_ns) {
  std::vector<levels> kept(1);
  for (const levels& edge : edges_) {
    if (edge.ns <= from_ns) {
      kept[0] = {from_ns, edge.scl, edge.sda};
    } else if (edge.ns < to_ns) {
      kept.push_back(edge);
    }
  }
  edges_ = kept;
  now_ = std::min(now_, to_ns);
}

std::string capture_writer::write(capture_format format) const {
  switch (format) {
    case capture_format::vcd:
      return vcd();
    case capture_format::sigrok:
      return sigrok();
    case capture_format::raw_csv:
      return raw_csv();
    case capture_format::analyser_export:
      return analyser_export();
    default:
      return data_table();
  }
}

std::string capture_writer::vcd() const {
  std::string text = fmt::format(
      "$timescale 1 ns $end\n$var wire 1 c {} $end\n$var wire 1 d {} $end\n$enddefinitions $end\n",
      scl_name, sda_name);
  for (const levels& edge : edges_) {
    text += fmt::format("#{} {:d}c {:d}d\n", edge.ns, edge.scl, edge.sda);
  }
  return text + fmt::format("#{}\n", now_);
}

// With SDA on the first probe and SCL on the third.
std::string capture_writer::sigrok() const {
  std::int64_t period = 1000;
  for (const levels& edge : edges_) {
    period = std::gcd(period, edge.ns - edges_[0].ns);
  }
  std::string samples;
  for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
    const std::int64_t until = edge + 1 < edges_.size() ? edges_[edge + 1].ns : now_;
    samples.append((until - edges_[edge].ns) / period,
                   static_cast<char>((edges_[edge].scl ? 4 : 0) | (edges_[edge].sda ? 1 : 0)));
  }
  return stored_zip({{"version", "2"},
                     {"metadata", fmt::format("[device 1]\ncapturefile=logic-1\nsamplerate={} kHz\n"
                                              "probe1={}\nprobe2=INT\nprobe3={}\nunitsize=1\n",
                                              1'000'000 / period, sda_name, scl_name)},
                     {"logic-1-1", samples}});
}

std::string capture_writer::raw_csv() const {
  std::string text = fmt::format("Time [s],{},{}\n", sda_name, scl_name);
  for (const levels& edge : edges_) {
    text += fmt::format("{},{:d},{:d}\n", seconds(edge.ns), edge.sda, edge.scl);
  }
  return text + fmt::format("{},{:d},{:d}\n", seconds(now_), edges_.back().sda, edges_.back().scl);
}

std::string capture_writer::analyser_export() const {
  std::string text = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n";
  int packet = -1;
  for (const symbol& one : symbols_) {
    const char* const direction = one.message.is_read ? "Read" : "Write";
    packet += one.type == "address" ? 1 : 0;
    if (one.type == "address" && !one.acknowledged) {
      text +=
          fmt::format("{},,0x{:02X},,{},NAK\n", seconds(one.ns), one.message.address, direction);
    } else if (one.type == "data") {
      text +=
          fmt::format("{},{},0x{:02X},0x{:02X},{},{}\n", seconds(one.ns), packet,
                      one.message.address, one.byte, direction, one.acknowledged ? "ACK" : "NAK");
    }
  }
  return text;
}

std::string capture_writer::data_table() const {
  std::string text = "name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n";
  for (const symbol& one : symbols_) {
    text += fmt::format("\"I2C\",\"{}\",{},", one.type, one.ns / 1e9);
    if (one.type == "address") {
      text += fmt::format("2.1e-05,{},0x{:02X},{},\n", one.acknowledged, one.message.address,
                          one.message.is_read);
    } else if (one.type == "data") {
      text += fmt::format("2.1e-05,{},,,0x{:02X}\n", one.acknowledged, one.byte);
    } else {
      text += "4e-08,,,,\n";
    }
  }
  return text;
}

}  // namespace is31sim::tests
