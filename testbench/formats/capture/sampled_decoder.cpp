#include "testbench/formats/capture/sampled_decoder.h"

#include <algorithm>

namespace is31sim::capture {
namespace {

// SMBus calls a bus idle once both lines have been high for this long.
constexpr picoseconds idle_after = std::chrono::microseconds{50};

}  // namespace

bool message_counts::may_be_i2c() const { return bytes > 0 && 4 * whole + 2 >= empty + cut; }

bool message_counts::must_be_i2c() const {
  constexpr int many_messages = 4;
  constexpr int many_bytes = 32;
  constexpr int clocks_to_free_a_bus = 18;
  if (stopped == 0) {
    return false;
  }
  if (whole < many_messages && bytes < many_bytes) {
    return empty + cut == 0 && stray_clocks <= stopped && steady_bytes == bytes;
  }
  const bool has_long_messages = bytes >= many_bytes * (whole + cut);
  return 2 * whole >= empty + 4 * cut && (2 * steady_bytes > bytes || has_long_messages) &&
         stray_clocks <= 2 * bytes + clocks_to_free_a_bus;
}

sampled_decoder::sampled_decoder(picoseconds time, bool scl, bool sda,
                                 model::bus_listener* listener)
    : decoder_(scl, sda), listener_(listener), scl_(scl), sda_(sda), changed_(time) {}

void sampled_decoder::start_unseen() {
  feed(changed_, true, false);
  start_was_unseen_ = true;
}

void sampled_decoder::hold_until(picoseconds time) {
  if (hides_stop(time)) {
    end_message(1, true);
    decoder_.abandon();
    on_stop(changed_, decoder_.timing());
  }
}

void sampled_decoder::feed(picoseconds time, bool scl, bool sda) {
  hold_until(time);
  if (ends_crosstalk(time, scl, sda)) {
    start_afresh(changed_);
  }
  low_before_hidden_start_ = model::never;
  if (hides_start(time, scl, sda)) {
    low_before_hidden_start_ = decoder_.timing().low;
    decode(time, true, false);
  }
  if (scl && !scl_) {
    note_clock(time);
  }
  decode(time, scl, sda);
  rose_together_ = scl && sda && !scl_ && !sda_;
  held_before_ = time - changed_;
  changed_ = time;
  scl_ = scl;
  sda_ = sda;
}

// When both lines rise in one sample after a byte, only the silence that follows tells a STOP from
// the first bit of another byte.
bool sampled_decoder::hides_stop(picoseconds time) const {
  const picoseconds held = time - changed_;
  return rose_together_ && decoder_.in_transaction() && decoder_.bits_seen() == 1 &&
         message_bytes_ > 0 && held > idle_after && held / 8 > held_before_;
}

// On an idle bus, both lines falling in one sample can only be a START.
bool sampled_decoder::hides_start(picoseconds time, bool scl, bool sda) const {
  return scl_ && sda_ && !scl && !sda && !decoder_.in_transaction() && !clocked_while_idle_ &&
         (has_started_ || time - changed_ > idle_after);
}

// SDA falling for a START can drag SCL down for a moment, which is far too short to be a clock.
bool sampled_decoder::ends_crosstalk(picoseconds time, bool scl, bool sda) const {
  return low_before_hidden_start_ != model::never && scl && !sda &&
         time - changed_ < low_before_hidden_start_ / 2;
}

void sampled_decoder::start_afresh(picoseconds time) {
  decoder_.abandon();
  decoder_.feed(time, true, true);
  decoder_.feed(time, true, false);
}

// A device that stretches the clock does so before a byte or before its acknowledge.
void sampled_decoder::note_clock(picoseconds time) {
  const picoseconds bit = time - last_clock_;
  last_clock_ = time;
  if (!decoder_.in_transaction()) {
    clocked_while_idle_ = true;
    counts_.stray_clocks += has_started_ ? 1 : 0;
  } else if (decoder_.bits_seen() == 0) {
    shortest_bit_ = model::never;
    longest_bit_ = {};
  } else if (decoder_.bits_seen() < 8) {
    shortest_bit_ = std::min(shortest_bit_, bit);
    longest_bit_ = std::max(longest_bit_, bit);
  }
}

void sampled_decoder::decode(picoseconds time, bool scl, bool sda) {
  const int bits = decoder_.bits_seen();
  switch (decoder_.feed(time, scl, sda)) {
    case model::bus_symbol::repeated_start:
      end_message(bits, false);
      if (!has_address_) {
        // What came before was a glitch or the power coming on, so its timing is not measured.
        on_stop(time, {});
        start_afresh(time);
      }
      on_start(time);
      break;
    case model::bus_symbol::start:
      on_start(time);
      break;
    case model::bus_symbol::acknowledge:
      on_byte(time);
      break;
    case model::bus_symbol::stop:
      end_message(bits, true);
      on_stop(time, decoder_.timing());
      break;
    default:
      break;
  }
}

void sampled_decoder::on_start(picoseconds time) {
  if (!has_started_) {
    has_started_ = true;
    began_in_transaction_ = clocked_while_idle_;
  }
  if (listener_ != nullptr) {
    listener_->on_start(time);
  }
}

void sampled_decoder::on_byte(picoseconds time) {
  const std::uint8_t byte = decoder_.byte();
  const bool acknowledged = decoder_.acknowledged();
  ++counts_.bytes;
  counts_.steady_bytes += longest_bit_ / 2 <= shortest_bit_ ? 1 : 0;
  counts_.fingerprint = counts_.fingerprint * 1021 + byte * 2U + (acknowledged ? 1 : 0);
  message_has_ones_ = message_has_ones_ || byte != 0;
  has_address_ = true;
  const bool is_address = message_bytes_++ == 0;
  if (listener_ == nullptr) {
    return;
  }
  if (is_address) {
    listener_->on_address(time, byte >> 1, (byte & 1U) != 0, acknowledged);
  } else {
    listener_->on_data(time, byte, acknowledged);
  }
}

void sampled_decoder::on_stop(picoseconds time, model::measured_timing timing) {
  timing.uncertainty = uncertainty_;
  if (start_was_unseen_) {
    start_was_unseen_ = false;
    timing.start_hold = model::never;
  }
  has_address_ = false;
  clocked_while_idle_ = false;
  if (listener_ != nullptr) {
    listener_->on_stop(time, uncertainty_ == model::never ? model::measured_timing{} : timing);
  }
}

// A START or a STOP takes one clock after the last byte, and some masters add one after a NACK. An
// SPI chip select, taken for SDA, frames bytes that are all zeros.
void sampled_decoder::end_message(int spare_bits, bool by_stop) {
  const bool is_whole =
      spare_bits == 1 || spare_bits == 9 || (spare_bits == 2 && !decoder_.acknowledged());
  if (message_bytes_ == 0) {
    ++counts_.empty;
  } else if (!is_whole) {
    ++counts_.cut;
  } else if (message_has_ones_) {
    ++counts_.whole;
    counts_.stopped += by_stop ? 1 : 0;
  }
  message_bytes_ = 0;
  message_has_ones_ = false;
}

}  // namespace is31sim::capture
