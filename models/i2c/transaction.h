// What was seen on the bus, whoever drove it.
#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

#include "models/i2c/time.h"

namespace is31sim::model {

inline constexpr int address_count = 128;
inline constexpr std::uint8_t undriven_byte = 0xff;

inline std::string hex_address(int address) {
  std::array<char, 16> text{};
  std::snprintf(text.data(), text.size(), "0x%02x", static_cast<unsigned>(address));
  return text.data();
}

// A bit for each chip of a board, by its index.
using chip_set = std::uint64_t;
inline constexpr std::size_t max_chips = 64;

constexpr chip_set only_chip(int index) { return chip_set{1} << index; }
inline int first_chip(chip_set chips) { return __builtin_ctzll(chips); }

// The shortest of each interval in one transaction; `never` where there was none to measure.
struct measured_timing {
  picoseconds clock_period = never;
  picoseconds low = never;
  picoseconds high = never;
  picoseconds bus_free = never;  // before its START
  picoseconds start_hold = never;
  picoseconds start_setup = never;  // of a repeated START
  picoseconds stop_setup = never;
  picoseconds data_setup = never;
  picoseconds uncertainty{0};  // a capture's sample period
};

struct seen_message {
  int address = 0;
  chip_set chips = 0;  // those that were connected at the address, whether or not they ACKed
  bool has_other_device = false;  // is connected there
  bool is_read = false;
  bool address_acknowledged = false;
  bool length_is_known = false;    // false where only the wire is seen
  bool data_nacked = false;        // the last byte of `data` was not acknowledged
  std::size_t length_asked = 0;    // data bytes that the master meant to move
  std::vector<std::uint8_t> data;  // those that were on the wire
};

struct seen_transaction {
  int bus_index = 0;
  // With our own master these include the START's lead-in and the free time after the STOP.
  picoseconds begin{0};
  picoseconds end{0};
  std::vector<seen_message> messages;  // never empty
  measured_timing timing;
  bool fault_injected = false;  // a lost byte, a stuck bus, an absent chip or a power cycle hit it
  bool nack_expected = false;
  bool complete = true;  // false if the run ended before its STOP
  // Its master meant `w1 0x00 r1`, which the wire does not show if the address is refused.
  bool asked_as_ping = false;

  chip_set chips() const {
    chip_set all = 0;
    for (const seen_message& message : messages) {
      all |= message.chips;
    }
    return all;
  }
  bool nacked() const {
    return !messages.back().address_acknowledged || messages.back().data_nacked;
  }
};

class bus_observer {
 public:
  virtual ~bus_observer() = default;

  // Before, and after, every fact that the transaction causes in a chip. Transactions on different
  // buses may overlap.
  virtual void on_begin(int /*bus_index*/, picoseconds /*begin*/) {}
  virtual void on_transaction(const seen_transaction& /*transaction*/) {}
};

struct master_timing;

// Bytes that our master writes back to back. Each is whole nine clocks after the one before.
struct byte_burst {
  picoseconds time;  // the fall of SCL after the first one's eighth bit
  const master_timing& timing;
  const std::uint8_t* bytes;
  std::size_t count;
};

// For waveforms. These arrive in order of time with the chips' facts.
class line_observer {
 public:
  virtual ~line_observer() = default;

  virtual void on_lines(picoseconds time, bool scl, bool sda) = 0;
  // When the byte is whole, and at the STOP.
  virtual void on_address(picoseconds /*time*/, int /*address*/, bool /*is_read*/) {}
  virtual void on_data(picoseconds /*time*/, std::uint8_t /*byte*/) {}
  virtual void on_idle(picoseconds /*time*/) {}

  // For speed: an observer may draw up to this many bytes by itself, in place of on_lines() and
  // on_data() for them.
  virtual std::size_t longest_burst() const { return 0; }
  // Before the devices get the bytes: draw from the ACK that is under way to the first one's time.
  virtual void before_burst(const byte_burst& /*offered*/) {}
  // With the bytes that were on the wire: draw on to the last one's time. All before it had an ACK.
  virtual void after_burst(const byte_burst& /*sent*/) {}
};

}  // namespace is31sim::model
