// Who is on one captured bus, beside what the board has there.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "testbench/cli/replay/part_evidence.h"
#include "testbench/cli/replay/switch_evidence.h"
#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::replay {

struct selected_channel {
  int switch_address = 0;
  int channel = 0;

  bool operator<(const selected_channel& other) const {
    return std::pair{switch_address, channel} < std::pair{other.switch_address, other.channel};
  }
};

struct census_entry {
  int address = 0;
  std::optional<selected_channel> behind;
  std::int64_t transactions = 0;
  std::int64_t answers = 0;
  std::int64_t nacks = 0;
  std::vector<const model::part_info*> parts;       // the LED drivers that fit, the likeliest first
  const model::device_part* switch_part = nullptr;  // if it is plainly one
};

class address_census {
 public:
  address_census(const board_spec& board, int bus_number, bool from_power_on);

  void on_address(int address, bool is_read, bool acknowledged);
  void on_data(std::uint8_t byte, bool acknowledged);
  void on_stop();

  int bus_number() const { return bus_number_; }
  std::vector<census_entry> entries() const;  // by address

 private:
  struct tally {
    std::int64_t transactions = 0;
    std::int64_t last_transaction = -1;
    std::int64_t nacks = 0;
    std::int64_t answers = 0;
    bool answered_alone = false;  // with no other channel selected
    part_evidence evidence;

    census_entry entry(int address, std::optional<selected_channel> behind) const;
  };

  struct device {
    tally in_all;
    std::map<selected_channel, tally> by_channel;
    bool is_upstream = false;  // it answered with no channel selected
  };

  struct possible_switch {
    switch_evidence evidence;
    bool is_on_board = false;
    std::int64_t last_selected = -1;  // a transaction
  };

  bool board_has(int address) const;
  bool is_switch(int address) const;
  void count(tally& seen, bool acknowledged);
  void count_by_channel(device& called, int address, bool acknowledged);

  int bus_number_;
  bool from_power_on_;
  const model::device_part* switch_part_;
  // The channels that lead to each of the board's chips and modelled devices, by its address.
  std::multimap<int, std::vector<selected_channel>> routes_;
  std::map<int, possible_switch> switches_;
  std::map<int, device> devices_;

  std::vector<tally*> addressed_;  // empty if nothing answered
  possible_switch* addressed_switch_ = nullptr;
  bool is_read_ = false;
  std::int64_t transaction_ = 0;
};

}  // namespace is31sim::replay
