// Decodes two sampled lines, and counts how much like I2C they behave.
#pragma once

#include <cstdint>

#include "models/i2c/line_decoder.h"
#include "testbench/formats/capture/bus_capture.h"

namespace is31sim::capture {

// A message runs from a START to the next START or STOP.
struct message_counts {
  std::int64_t whole = 0;
  std::int64_t stopped = 0;  // whole, and ended by a STOP
  std::int64_t empty = 0;    // not even an address
  std::int64_t cut = 0;      // it ended inside a later byte
  std::int64_t bytes = 0;
  std::int64_t steady_bytes = 0;  // clocked at an even pace
  std::int64_t stray_clocks = 0;  // between transactions
  std::uint64_t fingerprint = 0;  // equal for equal traffic

  // Lenient, for lines named SCL and SDA: people capture buses that have faults.
  bool may_be_i2c() const;
  // Strict, for other pairs: parallel buses and other protocols make a whole message now and then.
  bool must_be_i2c() const;
};

class sampled_decoder {
 public:
  // From the first levels on. `listener` may be null.
  sampled_decoder(picoseconds time, bool scl, bool sda, model::bus_listener* listener);

  // `never` if the times are made up, so that no interval is reported.
  void set_uncertainty(picoseconds uncertainty) { uncertainty_ = uncertainty; }
  // Right after the first levels: a START came at that time or before it.
  void start_unseen();
  void feed(picoseconds time, bool scl, bool sda);
  // The levels stayed as they are until `time`.
  void hold_until(picoseconds time);

  const message_counts& counts() const { return counts_; }
  bool in_transaction() const { return decoder_.in_transaction(); }
  bool began_in_transaction() const { return began_in_transaction_; }

 private:
  bool hides_stop(picoseconds time) const;
  bool hides_start(picoseconds time, bool scl, bool sda) const;
  bool ends_crosstalk(picoseconds time, bool scl, bool sda) const;
  void start_afresh(picoseconds time);
  void note_clock(picoseconds time);
  void decode(picoseconds time, bool scl, bool sda);
  void on_start(picoseconds time);
  void on_byte(picoseconds time);
  void on_stop(picoseconds time, model::measured_timing timing);
  void end_message(int spare_bits, bool by_stop);

  model::line_decoder decoder_;
  model::bus_listener* listener_;
  message_counts counts_;
  picoseconds uncertainty_{0};

  bool scl_;
  bool sda_;
  picoseconds changed_;
  picoseconds held_before_{0};  // how long the levels before these lasted
  bool rose_together_ = false;
  picoseconds low_before_hidden_start_ = model::never;  // until the next change

  picoseconds last_clock_{0};
  picoseconds shortest_bit_{0};  // in this byte
  picoseconds longest_bit_{0};

  bool has_started_ = false;
  bool start_was_unseen_ = false;
  bool began_in_transaction_ = false;
  bool clocked_while_idle_ = false;
  bool has_address_ = false;  // in this transaction
  std::int64_t message_bytes_ = 0;
  bool message_has_ones_ = false;
};

}  // namespace is31sim::capture
