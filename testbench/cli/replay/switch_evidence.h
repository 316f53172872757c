// Tells from the traffic to one address whether a TCA9548A is there, and what it has selected.
#pragma once

#include <cstdint>
#include <optional>

namespace is31sim::replay {

class switch_evidence {
 public:
  void on_address(bool acknowledged);
  void on_write(std::uint8_t byte);
  void on_read(std::uint8_t byte);
  void on_stop() { selection_ = written_; }
  void on_answer_elsewhere();  // another address was ACKed

  std::optional<std::uint8_t> selection() const { return selection_; }  // once one has been seen
  bool is_ruled_out() const { return ruled_out_; }
  // Each write was one byte, each read gave it back, and two channels were selected alone and used.
  bool is_plain() const { return !ruled_out_ && (used_alone_ & (used_alone_ - 1)) != 0; }

 private:
  std::optional<std::uint8_t> written_;
  std::optional<std::uint8_t> selection_;
  unsigned used_alone_ = 0;
  bool message_has_byte_ = false;
  bool ruled_out_ = false;
};

inline bool is_one_channel(unsigned selection) {
  return selection != 0 && (selection & (selection - 1)) == 0;
}

}  // namespace is31sim::replay
