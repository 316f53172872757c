// wrong-device
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

bool writes_to(const model::part_info& part, register_kind kind,
               const std::vector<std::uint8_t>& data) {
  return data.size() == 2 && part.has(kind) && data[0] == part.registers.block(kind).first;
}

bool is_unlock(const model::part_info& part, const std::vector<std::uint8_t>& data) {
  return writes_to(part, register_kind::unlock, data) &&
         data[1] == part.registers.block(register_kind::unlock).key;
}

bool is_page_select(const model::part_info& part, const std::vector<std::uint8_t>& data) {
  return writes_to(part, register_kind::page_select, data) && part.registers.has_page(data[1]);
}

// All that tells the driver of a part with no lock.
bool selects_open_function_page(const model::part_info& part,
                                const std::vector<std::uint8_t>& data) {
  return !part.has(register_kind::unlock) && is_page_select(part, data) &&
         data[1] == part.registers.block(register_kind::configuration).page;
}

class other_device_topic final : public topic {
 public:
  other_device_topic(const rule_context& context, finding_log& log)
      : context_(context), log_(log) {}

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    for (const model::seen_message& message : transaction.messages) {
      addressed_ |= message.chips;
      if ((message.has_other_device || (message.chips == 0 && message.address_acknowledged)) &&
          !transaction.fault_injected) {
        take(message, devices_[{transaction.bus_index, message.address}], transaction.end);
      }
    }
  }

  void conclude(verdict& end) const override {
    for (const auto& [place, device] : devices_) {
      const auto [bus_index, address] = place;
      const model::chip_setup* meant = unaddressed_chip(bus_index, address);
      // What a capture shows at an address that the board leaves out may be one more LED driver.
      const bool is_plain = device.is_on_board && device.selects.count > 0;
      const sighting& seen = device.selects.count > 0 ? device.selects : device.hints;
      if (seen.count == 0 || (!is_plain && (meant == nullptr || !end.ends_with(onset{})))) {
        continue;
      }
      const wording words = describe(address, seen, meant);
      end.add("wrong-device", at_address(address, context_.buses[bus_index].number), seen.first,
              words, seen.count);
      for (finding& found : end.findings) {
        if (meant != nullptr && found.chip == meant->index && found.broken->name == "chip-unused") {
          found.what += fmt::format(" Its traffic seems to go to the device at 0x{:02x}.", address);
          found.fix = words.fix;
        }
      }
    }
  }

 private:
  struct sighting {
    std::int64_t count = 0;
    onset first;
    std::string_view what;
  };
  struct device_state {
    bool is_on_board = false;
    bool just_unlocked = false;
    sighting selects;
    sighting hints;  // these count only while a chip waits in vain for its traffic
  };

  void note(sighting& seen, std::string_view what, picoseconds time) {
    if (seen.count++ == 0) {
      seen = {1, {time, log_.current_cause()}, what};
    }
  }

  void take(const model::seen_message& message, device_state& device, picoseconds time) {
    device.is_on_board |= message.has_other_device;
    const bool was_unlocked = std::exchange(device.just_unlocked, false);
    if (message.is_read) {
      return;
    }
    const auto holds_for = [&](auto test) {
      return message.data.size() == 2 &&
             std::any_of(model::all_parts().begin(), model::all_parts().end(),
                         [&](const model::part_info& part) { return test(part, message.data); });
    };
    if (!message.address_acknowledged) {
      // An EEPROM is busy storing the key when the page select comes.
      if (was_unlocked && (!message.length_is_known || message.length_asked == 2)) {
        note(device.hints, "unlock", time);
      }
      device.just_unlocked = was_unlocked;
    } else if (was_unlocked && holds_for(is_page_select)) {
      note(device.selects, "unlock and page select", time);
    } else if (holds_for(is_unlock)) {
      device.just_unlocked = true;
    } else if (message.data.size() == 2 &&
               std::any_of(context_.chips.begin(), context_.chips.end(), [&](const auto* chip) {
                 return selects_open_function_page(chip->part(), message.data);
               })) {
      note(device.hints, "page select", time);
    }
  }

  // The likeliest of the paged chips that no transaction has reached.
  const model::chip_setup* unaddressed_chip(int bus_index, int address) const {
    const model::chip_setup* best = nullptr;
    int best_score = -1;
    for (const auto* chip : context_.chips) {
      const model::chip_setup& setup = chip->setup();
      const int score = (setup.address == address ? 2 : 0) + (setup.bus_index == bus_index ? 1 : 0);
      if ((addressed_ & model::only_chip(setup.index)) == 0 && score > best_score &&
          chip->part().has(register_kind::page_select)) {
        best = &setup;
        best_score = score;
      }
    }
    return best;
  }

  static wording describe(int address, const sighting& seen, const model::chip_setup* meant) {
    wording words{fmt::format(
        "The device at 0x{:02x} is sent an LED driver's {}. It acknowledges, so the driver notices "
        "nothing; an EEPROM there is overwritten.",
        address, seen.what)};
    if (meant != nullptr && meant->address == address) {
      words.fix = fmt::format(
          "{} has that address too: use its bus, and select its channel of any "
          "switch.",
          meant->name);
    } else if (meant != nullptr) {
      words.fix =
          fmt::format("Give the driver {}'s address, 0x{:02x}.", meant->name, meant->address);
    }
    return words;
  }

  const rule_context& context_;
  finding_log& log_;
  model::chip_set addressed_ = 0;
  std::map<std::pair<int, int>, device_state> devices_;  // by bus index and address
};

}  // namespace

topic_ptr watch_other_devices(const rule_context& context, finding_log& log) {
  return std::make_unique<other_device_topic>(context, log);
}

}  // namespace is31sim::rules
