#include "testbench/formats/wave/bus_trace.h"

namespace is31sim::wave {
namespace {

// What bit_master and the slave put on the wire for one byte of a write. It begins with both lines
// low for the ACK of the byte before, and ends when SCL falls after the eighth bit.
template <typename OnLines>
void for_each_edge(const model::master_timing& timing, std::uint8_t byte, OnLines on_lines) {
  picoseconds fall = timing.clock();
  bool sda = true;
  on_lines(timing.low, true, false);
  on_lines(fall, false, sda);
  for (int bit = 7; bit >= 0; --bit) {
    if (const bool level = (byte >> bit & 1U) != 0; level != sda) {
      sda = level;
      on_lines(fall + timing.data_hold, false, sda);
    }
    on_lines(fall + timing.low, true, sda);
    fall += timing.clock();
    on_lines(fall, false, sda);
  }
}

}  // namespace

bus_trace::bus_trace(vcd_file& vcd, board_trace& board, const std::string& scope,
                     const std::string& suffix, bool splits_bursts)
    : vcd_(vcd),
      board_(board),
      splits_bursts_(splits_bursts),
      scl_(vcd.add({scope, "SCL" + suffix, signal_role::bus}, 1)),
      sda_(vcd.add({scope, "SDA" + suffix, signal_role::bus}, 1)) {}

void bus_trace::add_byte_signals(const std::string& scope) {
  address_ = vcd_.add({scope, "address", signal_role::bus, signal_kind::number, 7}, floating);
  read_ = vcd_.add({scope, "read", signal_role::bus});
  data_ = vcd_.add({scope, "data", signal_role::bus, signal_kind::number, 8}, floating);
}

void bus_trace::on_lines(picoseconds time, bool scl, bool sda) {
  if (board_.reach(time)) {
    vcd_.set(scl_, scl ? 1 : 0);
    vcd_.set(sda_, sda ? 1 : 0);
  }
}

void bus_trace::on_address(picoseconds time, int address, bool is_read) {
  show_message(time, address, is_read);
}

void bus_trace::on_data(picoseconds time, std::uint8_t byte) {
  if (board_.reach(time) && data_ != no_signal) {
    vcd_.set(data_, byte);
  }
}

void bus_trace::on_idle(picoseconds time) { show_message(time, floating, false); }

void bus_trace::show_message(picoseconds time, std::int64_t address, bool is_read) {
  if (board_.reach(time) && data_ != no_signal) {
    vcd_.set(address_, address);
    vcd_.set(read_, is_read ? 1 : 0);
    vcd_.set(data_, floating);
  }
}

void bus_trace::before_burst(const model::byte_burst& offered) {
  const model::master_timing& timing = offered.timing;
  if (timing.low != timing_.low || timing.high != timing_.high ||
      timing.data_hold != timing_.data_hold) {
    timing_ = timing;
    drafts_.assign(256, {});
  }
  draw_byte(offered.time, offered.bytes[0]);
  board_.hold_marks_after(offered.time);
  next_byte_ = offered.bytes + 1;
  next_byte_at_ = offered.time + 9 * timing_.clock();
}

void bus_trace::draw_burst_until(picoseconds time) {
  for (; next_byte_at_ <= time; next_byte_at_ += 9 * timing_.clock()) {
    vcd_.set(sda_, 0);
    draw_byte(next_byte_at_, *next_byte_++);
    board_.hold_marks_after(next_byte_at_);
  }
}

void bus_trace::after_burst(const model::byte_burst& sent) {
  draw_burst_until(sent.time + 9 * timing_.clock() * (sent.count - 1));
  next_byte_at_ = model::never;
  board_.hold_marks_after(model::never);
}

void bus_trace::draw_byte(picoseconds whole_at, std::uint8_t byte) {
  const picoseconds begin = whole_at - 9 * timing_.clock();
  if (vcd_.window_has_begun()) {
    board_.play(edges_of(byte).start_at(begin));
    vcd_.assume(sda_, byte & 1U);
  } else {
    draw_edge_by_edge(begin, byte);
  }
  on_data(whole_at, byte);
}

// The window may begin at any edge, and takes its first values from the signals.
void bus_trace::draw_edge_by_edge(picoseconds begin, std::uint8_t byte) {
  for_each_edge(timing_, byte, [&](picoseconds offset, bool scl, bool sda) {
    on_lines(begin + offset, scl, sda);
  });
}

const timed_text& bus_trace::edges_of(std::uint8_t byte) {
  if (!drafts_[byte].is_made()) {
    timed_text::builder& text = vcd_.text_builder();
    char* out = text.begin();
    for_each_edge(timing_, byte, [&](picoseconds offset, bool scl, bool sda) {
      out = vcd_.draft(out, scl_, scl ? 1 : 0);
      out = vcd_.draft(out, sda_, sda ? 1 : 0);
      text.close_step(offset, out);
    });
    text.copy_to(drafts_[byte]);
  }
  return drafts_[byte];
}

}  // namespace is31sim::wave
