// One slave for the whole bus: it decodes SCL and SDA, forwards bytes, and answers on SDA.
#pragma once

#include <cstdint>
#include <vector>

#include "models/i2c/byte_link.h"
#include "models/i2c/line_decoder.h"

namespace is31sim::model {

class bit_slave {
 public:
  explicit bit_slave(byte_link& link) : link_(link) {}

  void watch(line_observer& observer);

  void on_lines(picoseconds time, bool scl, bool sda);

  // In place of on_lines(), for a change that calls nobody and needs no answer: most of those in a
  // byte that it receives. Returns false, and does nothing, for any other.
  bool take_quiet_edge(picoseconds time, bool scl, bool sda) {
    const bool is_quiet = (role_ == role::receiving || role_ == role::address) &&
                          decoder_.stays_inside_byte(scl) && observers_.empty();
    if (is_quiet) {
      decoder_.feed(time, scl, sda);
    }
    return is_quiet;
  }

  bool pulls_sda() const { return pulls_sda_ || jammed_; }

  // While it ACKs a byte of a write, takes the next ones without their edges, and is then ready to
  // answer the last. Returns how many were on the wire: 0 if it needs the edges after all.
  std::size_t take_burst(byte_burst burst);

  // While jammed it holds SDA low and hears nothing. The transaction in progress is forgotten.
  void jam(bool jammed);

 private:
  enum class role {
    ignoring,
    address,
    not_addressed,
    overhearing,
    receiving,
    about_to_send,
    sending
  };

  void on_byte(picoseconds time);
  void on_acknowledge(picoseconds time);
  void on_byte_boundary(picoseconds time);

  byte_link& link_;
  std::vector<line_observer*> observers_;
  std::size_t longest_burst_ = SIZE_MAX;
  line_decoder decoder_;
  role role_ = role::ignoring;
  std::uint8_t outgoing_ = 0;
  bool pulls_sda_ = false;
  bool jammed_ = false;
};

}  // namespace is31sim::model
