#include "testbench/cli/replay/address_census.h"

#include <algorithm>

#include "models/devices/i2c_switch.h"

namespace is31sim::replay {
namespace {

std::vector<selected_channel> route_to(const board_spec& board, const bus_place& place) {
  std::vector<selected_channel> route;
  for (auto step = place.behind; step; step = board.devices[step->device].place.behind) {
    route.push_back({board.devices[step->device].address, step->channel});
  }
  return route;
}

bool selects(unsigned selection, int channel) { return (selection >> channel & 1U) != 0; }

}  // namespace

address_census::address_census(const board_spec& board, int bus_number, bool from_power_on)
    : bus_number_(bus_number),
      from_power_on_(from_power_on),
      switch_part_(model::find_device_part("TCA9548A")) {
  for (const int address : switch_part_->addresses()) {
    switches_[address] = {};
  }
  for (const chip_spec& chip : board.chips) {
    if (chip.place.bus_number() == bus_number) {
      routes_.emplace(chip.address, route_to(board, chip.place));
    }
  }
  for (const device_spec& other : board.devices) {
    if (other.part == nullptr || other.place.bus_number() != bus_number) {
      continue;
    }
    for (int offset = 0; offset < other.address_span(); ++offset) {
      routes_.emplace(other.address + offset, route_to(board, other.place));
    }
    if (other.is_switch()) {
      switches_[other.address].is_on_board = true;
    }
  }
}

// Before a late capture's first selection, any channel may be the one.
bool address_census::board_has(int address) const {
  const auto may_be_open = [&](const selected_channel& step) {
    const auto selection = switches_.at(step.switch_address).evidence.selection();
    return selection ? selects(*selection, step.channel) : !from_power_on_;
  };
  const auto [first, last] = routes_.equal_range(address);
  return std::any_of(first, last, [&](const auto& route) {
    return std::all_of(route.second.begin(), route.second.end(), may_be_open);
  });
}

bool address_census::is_switch(int address) const {
  const auto found = switches_.find(address);
  return found != switches_.end() &&
         (found->second.is_on_board || found->second.evidence.is_plain());
}

void address_census::on_address(int address, bool is_read, bool acknowledged) {
  is_read_ = is_read;
  addressed_.clear();
  addressed_switch_ = nullptr;
  for (auto& [its_address, possible] : switches_) {
    if (its_address == address) {
      possible.evidence.on_address(acknowledged);
      addressed_switch_ = acknowledged ? &possible : nullptr;
    } else if (acknowledged) {
      possible.evidence.on_answer_elsewhere();
    }
  }
  if (!board_has(address)) {
    device& called = devices_[address];
    count(called.in_all, acknowledged);
    count_by_channel(called, address, acknowledged);
  }
}

void address_census::count(tally& seen, bool acknowledged) {
  seen.transactions += seen.last_transaction != transaction_ ? 1 : 0;
  seen.last_transaction = transaction_;
  ++(acknowledged ? seen.answers : seen.nacks);
  seen.evidence.on_address(is_read_, acknowledged);
  if (acknowledged) {
    addressed_.push_back(&seen);
  }
}

// Of several switches with a channel open, the one set last is taken to lead to the device.
void address_census::count_by_channel(device& called, int address, bool acknowledged) {
  const std::pair<const int, possible_switch>* latest = nullptr;
  bool selection_is_known = from_power_on_;
  for (const auto& each : switches_) {
    const switch_evidence& evidence = each.second.evidence;
    if (each.first == address || (evidence.is_ruled_out() && !each.second.is_on_board)) {
      continue;
    }
    selection_is_known = selection_is_known || evidence.selection();
    if (evidence.selection().value_or(0) != 0 &&
        (latest == nullptr || each.second.last_selected > latest->second.last_selected)) {
      latest = &each;
    }
  }
  if (latest == nullptr) {
    called.is_upstream = called.is_upstream || (acknowledged && selection_is_known);
    return;
  }
  const unsigned selection = latest->second.evidence.selection().value_or(0);
  for (int channel = 0; channel < model::i2c_switch::channel_count; ++channel) {
    if (selects(selection, channel)) {
      tally& seen = called.by_channel[{latest->first, channel}];
      count(seen, acknowledged);
      seen.answered_alone = seen.answered_alone || (acknowledged && is_one_channel(selection));
    }
  }
}

void address_census::on_data(std::uint8_t byte, bool acknowledged) {
  if (is_read_ && addressed_switch_ != nullptr) {
    addressed_switch_->evidence.on_read(byte);
  }
  if (is_read_ || !acknowledged) {
    return;
  }
  if (addressed_switch_ != nullptr) {
    addressed_switch_->evidence.on_write(byte);
    addressed_switch_->last_selected = transaction_;
  }
  for (tally* seen : addressed_) {
    seen->evidence.on_write(byte);
  }
}

void address_census::on_stop() {
  ++transaction_;
  for (auto& each : switches_) {
    each.second.evidence.on_stop();
  }
}

census_entry address_census::tally::entry(int address,
                                          std::optional<selected_channel> behind) const {
  return {address, behind, transactions, answers, nacks, evidence.parts_at(address)};
}

std::vector<census_entry> address_census::entries() const {
  std::vector<census_entry> found;
  for (const auto& [address, seen] : devices_) {
    const std::size_t before = found.size();
    for (const auto& [behind, there] : seen.by_channel) {
      if (!seen.is_upstream && !is_switch(address) && is_switch(behind.switch_address) &&
          there.answered_alone) {
        found.push_back(there.entry(address, behind));
      }
    }
    if (found.size() == before) {
      found.push_back(seen.in_all.entry(address, std::nullopt));
      found.back().switch_part = is_switch(address) ? switch_part_ : nullptr;
    }
  }
  return found;
}

}  // namespace is31sim::replay
