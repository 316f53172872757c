#include "testbench/engine/simulation/capture_player.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace is31sim {
namespace {

// Null for a device that we know nothing about.
model::modelled_device* model_of(const model::bus_member& member) {
  return dynamic_cast<model::modelled_device*>(member.device);
}

const char* answer_word(bool acknowledged) { return acknowledged ? "ACKed" : "NACKed"; }

}  // namespace

capture_player::capture_player(int bus_index, timeline& time, circuit& parts, transaction_log& log,
                               rules::checker& checker, board_link::clash_handler on_clash)
    : bus_index_(bus_index),
      timeline_(time),
      parts_(parts),
      devices_(parts.bus(bus_index)),
      log_(log),
      checker_(checker),
      on_clash_(std::move(on_clash)) {}

void capture_player::mismatch(picoseconds time, std::string what) {
  const model::seen_message& message = log_.message();
  checker_.report("capture-mismatch", {bus_index_, message.address, message.chips}, time,
                  std::move(what));
}

void capture_player::on_start(picoseconds time) {
  timeline_.run_until(time);
  devices_.start(time);
  log_.start(time);
  in_message_ = false;
}

void capture_player::on_address(picoseconds time, int address, bool is_read, bool acknowledged) {
  timeline_.run_until(time);
  for (model::line_observer* observer : line_observers_) {
    observer->on_address(time, address, is_read);
  }
  log_.begin_message(time, address, is_read, devices_.members_at(address)).address_acknowledged =
      acknowledged;
  in_message_ = true;  // even if NACKed: some masters send their bytes all the same

  compare_address(time, acknowledged);
  is_heard_ = acknowledged && devices_.address(time, address, is_read) &&
              std::any_of(devices_.listening().begin(), devices_.listening().end(), model_of);
  if (acknowledged && devices_.listening().size() > 1) {
    on_clash_(time, address);
  }
}

void capture_player::compare_address(picoseconds time, bool acknowledged) {
  const model::seen_message& message = log_.message();
  bool may_ack = false;
  bool may_nack = true;
  for (const model::bus_member& member : devices_.addressed()) {
    model::modelled_device* const device = model_of(member);
    if (device == nullptr) {
      may_ack = true;
    } else if (const std::optional<bool> expected = device->expected_ack(time, message.is_read)) {
      may_ack = may_ack || *expected;
      may_nack = may_nack && !*expected;
    } else {
      may_ack = true;
      if (acknowledged) {
        device->was_found_ready();
      }
    }
  }
  if (!devices_.addressed().empty() && !(acknowledged ? may_ack : may_nack)) {
    mismatch(
        time,
        fmt::format("In the capture a {} of 0x{:02x} is {}; the model of {} would have {} it.",
                    message.is_read ? "read" : "write", message.address, answer_word(acknowledged),
                    parts_.name_of(devices_.addressed()[0]), answer_word(!acknowledged)));
  }
}

void capture_player::on_data(picoseconds time, std::uint8_t byte, bool acknowledged) {
  timeline_.run_until(time);
  for (model::line_observer* observer : line_observers_) {
    observer->on_data(time, byte);
  }
  if (!in_message_) {
    return;
  }
  const bool is_read = log_.message().is_read;
  log_.add_data(&byte, 1, !is_read && !acknowledged);
  if (is_heard_ && is_read) {
    read(time, byte);
  } else if (is_heard_) {
    write(time, byte, acknowledged);
  }
}

void capture_player::write(picoseconds time, std::uint8_t byte, bool acknowledged) {
  if (!acknowledged) {
    mismatch(time, fmt::format("In the capture the byte 0x{:02x} is NACKed, so it is not applied; "
                               "the model would have ACKed it.",
                               byte));
  } else if (devices_.write(time, picoseconds{0}, &byte, 1) == 0) {
    mismatch(time, fmt::format("In the capture the byte 0x{:02x} is ACKed; the model would have "
                               "NACKed it.",
                               byte));
    is_heard_ = false;
  }
}

void capture_player::read(picoseconds time, std::uint8_t byte) {
  const std::vector<model::bus_member>& senders = devices_.listening();
  const bool can_be_predicted = std::all_of(senders.begin(), senders.end(), [](const auto& member) {
    return model_of(member) != nullptr && model_of(member)->next_read_is_known();
  });
  const model::chip_core* chip = senders[0].is_chip ? parts_.chips()[senders[0].index] : nullptr;
  const int page = chip != nullptr ? chip->status().page : 0;
  const std::uint8_t pointer = chip != nullptr ? chip->pointer() : 0;

  if (const std::uint8_t predicted = devices_.read(time); can_be_predicted && predicted != byte) {
    const std::string source = chip != nullptr
                                   ? fmt::format("register {:02X}h ({})", pointer,
                                                 model::register_name(chip->part(), page, pointer))
                                   : parts_.name_of(senders[0]);
    mismatch(time, fmt::format("In the capture {} reads 0x{:02x}; the model gives 0x{:02x}.",
                               source, byte, predicted));
  }
}

void capture_player::on_stop(picoseconds time, const model::measured_timing& timing) {
  timeline_.run_until(time);
  devices_.stop(time, timing);
  log_.stop(time, timing);
  in_message_ = false;
  for (model::line_observer* observer : line_observers_) {
    observer->on_idle(time);
  }
}

void capture_player::on_lines(picoseconds time, bool scl, bool sda) {
  timeline_.run_until(time);
  for (model::line_observer* observer : line_observers_) {
    observer->on_lines(time, scl, sda);
  }
}

}  // namespace is31sim
