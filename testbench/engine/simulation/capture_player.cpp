#include "testbench/engine/simulation/capture_player.h"

#include <fmt/core.h>

namespace is31sim {

capture_player::capture_player(timeline& time, model::byte_link& to_chips, const board_link& board,
                               transaction_log& log, rules::checker& checker)
    : timeline_(time), to_chips_(to_chips), board_(board), log_(log), checker_(checker) {}

void capture_player::mismatch(picoseconds time, const model::chip_core& chip, std::string what) {
  checker_.report("capture-mismatch", chip.setup().address, time, std::move(what));
}

void capture_player::start(picoseconds time) {
  timeline_.run_until(time);
  log_.start(time);
  in_message_ = false;
}

void capture_player::address(picoseconds time, int address, bool is_read, bool acknowledged) {
  timeline_.run_until(time);
  for (model::line_observer* observer : line_observers_) {
    observer->on_address(time, address, is_read);
  }
  log_.begin_message(time, address, is_read).address_acknowledged = acknowledged;
  in_message_ = true;  // even if refused: some masters send their bytes all the same
  listening_ = nullptr;

  const model::chip_core* chip = board_.chip_at(address);
  if (chip == nullptr) {
    return;
  }
  if (chip->would_acknowledge(time, is_read) != acknowledged) {
    mismatch(
        time, *chip,
        fmt::format("In the capture a {} of 0x{:02x} is {}; the model of an {} would have {} it.",
                    is_read ? "read" : "write", address, acknowledged ? "acknowledged" : "refused",
                    chip->part().name, acknowledged ? "refused" : "acknowledged"));
  } else if (acknowledged && to_chips_.address(time, address, is_read)) {
    listening_ = chip;
  }
}

// Returns whether a model is to hear the byte.
bool capture_player::log_data(picoseconds time, std::uint8_t byte, bool refused) {
  timeline_.run_until(time);
  for (model::line_observer* observer : line_observers_) {
    observer->on_data(time, byte);
  }
  if (in_message_) {
    log_.add_data(&byte, 1, refused);
  }
  return in_message_ && listening_ != nullptr;
}

void capture_player::write(picoseconds time, std::uint8_t byte, bool acknowledged) {
  if (!log_data(time, byte, !acknowledged)) {
    return;
  }
  if (!acknowledged) {
    mismatch(time, *listening_,
             fmt::format("In the capture the byte 0x{:02x} is refused, so it is not applied; the "
                         "model would have acknowledged it.",
                         byte));
  } else if (to_chips_.write(time, picoseconds{0}, &byte, 1) == 0) {
    mismatch(time, *listening_,
             fmt::format("In the capture the byte 0x{:02x} is acknowledged; the model would have "
                         "refused it.",
                         byte));
    listening_ = nullptr;
  }
}

void capture_player::read(picoseconds time, std::uint8_t byte) {
  if (!log_data(time, byte, false)) {
    return;
  }
  const model::chip_core& chip = *listening_;
  const int page = chip.status().page;
  const std::uint8_t address = chip.pointer();
  const bool can_be_predicted = chip.is_known(page, address);
  if (const std::uint8_t predicted = to_chips_.read(time); can_be_predicted && predicted != byte) {
    mismatch(
        time, chip,
        fmt::format("In the capture register {:02X}h ({}) reads 0x{:02x}; the model gives "
                    "0x{:02x}.",
                    address, model::register_name(chip.part(), page, address), byte, predicted));
  }
}

void capture_player::stop(picoseconds time, const model::measured_timing& timing) {
  timeline_.run_until(time);
  to_chips_.stop(time, timing);
  log_.stop(time, timing);
  in_message_ = false;
  for (model::line_observer* observer : line_observers_) {
    observer->on_idle(time);
  }
}

void capture_player::lines(picoseconds time, bool scl, bool sda) {
  timeline_.run_until(time);
  for (model::line_observer* observer : line_observers_) {
    observer->on_lines(time, scl, sda);
  }
}

}  // namespace is31sim
