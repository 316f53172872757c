#include "testbench/cli/replay/switch_evidence.h"

namespace is31sim::replay {

// A sensor NACKs while it measures; a switch never does.
void switch_evidence::on_address(bool acknowledged) {
  message_has_byte_ = false;
  ruled_out_ = ruled_out_ || !acknowledged;
}

void switch_evidence::on_write(std::uint8_t byte) {
  ruled_out_ = ruled_out_ || message_has_byte_;
  message_has_byte_ = true;
  written_ = byte;
}

void switch_evidence::on_read(std::uint8_t byte) {
  ruled_out_ = ruled_out_ || byte != written_.value_or(byte);
}

void switch_evidence::on_answer_elsewhere() {
  if (selection_ && is_one_channel(*selection_)) {
    used_alone_ |= *selection_;
  }
}

}  // namespace is31sim::replay
