// no-ack, chip-unused, and read-of-write-only on a part that cannot be read at all
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "testbench/engine/rules/address_hints.h"

#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

class address_topic final : public topic {
 public:
  address_topic(int bus_index, const rule_context& context, finding_log& log)
      : context_(context), bus_index_(bus_index), log_(log) {
    for (const auto* chip : context.chips) {
      if (chip->setup().bus_index == bus_index) {
        chips_.push_back(chip);
        addresses_[chip->setup().address].has_chip = true;
      }
    }
  }

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool is_probe) override {
    for (const auto& message : transaction.messages) {
      address_state& seen = addresses_[message.address];
      ++seen.times_sent;
      seen.answered |= message.address_acknowledged;
      addressed_ |= message.chips;
      if (message.is_read || !message.address_acknowledged) {
        check_answer(message, transaction, is_probe);
      }
    }
  }

  void conclude(verdict& end) const override {
    for (int address = 0; address < model::address_count; ++address) {
      const address_state& seen = addresses_[address];
      const bool only_bare = seen.nacks.count == 0 && is_tried_for_unused_chip(address);
      const nack_count& nacked = only_bare ? seen.bare_nacks : seen.nacks;
      // Another device that answers at other times was only busy, as an EEPROM is after a write.
      if (nacked.count > 0 && !seen.answered) {
        end.add("no-ack", on_this_bus(address), nacked.first, nobody_at(address), nacked.count);
      }
    }
    for (const auto* chip : chips_) {
      if (!was_addressed(*chip)) {
        conclude_unused(chip->setup(), end);
      }
    }
  }

 private:
  struct nack_count {
    onset first;
    std::int64_t count = 0;
  };
  struct address_state {
    bool has_chip = false;  // on some channel
    std::int64_t times_sent = 0;
    bool answered = false;
    // What is said of these, where there is no chip of ours, depends on the rest of the run.
    nack_count nacks;
    nack_count bare_nacks;  // seen only on the wire, where a NACKed write looks like a probe
  };

  void check_answer(const model::seen_message& message, const model::seen_transaction& transaction,
                    bool is_probe) {
    address_state& seen = addresses_[message.address];
    const model::chip_core* chip =
        message.chips != 0 ? context_.chips[model::first_chip(message.chips)] : nullptr;
    const bool is_nacked = !message.address_acknowledged && transaction.complete &&
                           !transaction.fault_injected && !transaction.nack_expected;
    if (is_probe) {
      if (is_nacked && !message.length_is_known) {
        add_nack(seen.bare_nacks, transaction.end);
      }
    } else if (message.is_read && chip != nullptr && !chip->part().has(model::feature::readable)) {
      record_read(*chip, transaction.end);
    } else if (is_nacked && chip != nullptr) {
      log_.record("no-ack", {chip->setup().index, message.address}, transaction.end,
                  [&] { return silent(*chip, transaction.end); });
    } else if (is_nacked && seen.has_chip && !message.has_other_device) {
      log_.record("no-ack", on_this_bus(message.address), transaction.end,
                  [&] { return not_connected(message.address, transaction); });
    } else if (is_nacked && !seen.answered) {
      add_nack(seen.nacks, transaction.end);
      log_.mark("no-ack", transaction.end);
    }
  }

  void add_nack(nack_count& nacked, picoseconds time) {
    if (nacked.count++ == 0) {
      nacked.first = {time, log_.current_cause()};
    }
  }

  bool was_addressed(const model::chip_core& chip) const {
    return (addressed_ & model::only_chip(chip.setup().index)) != 0;
  }

  subject on_this_bus(int address) const {
    return at_address(address, context_.buses[bus_index_].number);
  }

  std::string bus_words(int bus_index) const {
    return context_.buses.size() > 1 ? fmt::format(" on bus {}", context_.buses[bus_index].number)
                                     : "";
  }

  // A switch has already moved at the STOP, so a selection in this very transaction looks right.
  wording not_connected(int address, const model::seen_transaction& transaction) const {
    const model::chip_core* meant = nullptr;
    int count = 0;
    for (const auto* chip : chips_) {
      if (chip->setup().address == address) {
        ++count;
        meant = meant == nullptr || first_open_hop(*chip) == nullptr ? chip : meant;
      }
    }
    const std::string start =
        fmt::format("Nothing answers address 0x{:02x}{}, so the transaction is lost.", address,
                    bus_words(bus_index_));
    const hop* open = first_open_hop(*meant);
    if (open == nullptr || transaction.messages.front().address == open->switch_address) {
      return {
          start +
              " A switch connects a new channel only at the STOP, and this is a repeated START.",
          "End the write to the switch with a STOP."};
    }
    return {fmt::format("{} {} is behind channel {} of {}, which is not selected{}.", start,
                        meant->setup().name, open->channel, open->switch_name,
                        count > 1 ? ", and no other chip at that address is connected" : ""),
            fmt::format("Select the chip's channel first: for {}, write 0x{:02x} to 0x{:02x}.",
                        meant->setup().name, 1U << open->channel, open->switch_address)};
  }

  const hop* first_open_hop(const model::chip_core& chip) const {
    for (const hop& each : context_.routes[chip.setup().index]) {
      if (!each.wires->is_connected()) {
        return &each;
      }
    }
    return nullptr;
  }

  // Many bare NACKs at one likely wrong address, and few elsewhere, are no scan of the bus.
  bool is_tried_for_unused_chip(int address) const {
    const address_state& seen = addresses_[address];
    if (seen.bare_nacks.count < 3 || seen.has_chip) {
      return false;
    }
    const auto unanswered =
        std::count_if(addresses_.begin(), addresses_.end(),
                      [](const auto& other) { return other.times_sent > 0 && !other.answered; });
    return unanswered <= static_cast<std::ptrdiff_t>(chips_.size()) &&
           std::any_of(chips_.begin(), chips_.end(), [&](const model::chip_core* chip) {
             return !was_addressed(*chip) && mistaken_address(address, chip->setup());
           });
  }

  void record_read(const model::chip_core& chip, picoseconds time) {
    log_.record("read-of-write-only", {chip.setup().index, std::nullopt}, time, [&] {
      return wording{fmt::format(
          "The {} is read, but all of its registers are write-only. {}", chip.part().name,
          chip.setup().config.readback ? "The datasheet promises no answer."
                                       : "The chip does not acknowledge the read.")};
    });
  }

  static wording silent(const model::chip_core& chip, picoseconds time) {
    const model::chip_setup& setup = chip.setup();
    const std::string start =
        fmt::format("{} does not answer its address 0x{:02x}", setup.name, setup.address);
    if (chip.status().iicrst) {
      return {start + ": IICRST is high, which holds its bus interface in reset.",
              "Drive IICRST low before talking to the chip."};
    }
    if (!chip.status().sdb && chip.part().has(model::feature::deaf_while_sdb_low)) {
      return {fmt::format("{}: SDB is low, and the {} cannot be reached in hardware shutdown.",
                          start, chip.part().name),
              "Drive SDB high before talking to the chip."};
    }
    if (setup.config.wake_time.count() > 0 && chip.part().has(model::feature::sleep)) {
      const std::string pause = text::format_duration(setup.config.wake_time);
      return {
          fmt::format("{}: it is deaf for {} as it wakes (wake_time), and the transaction is lost.",
                      start, pause),
          fmt::format("Wait {} after raising SDB. After a sleep, wait as long and send again.",
                      pause)};
    }
    if (setup.config.reset_time.count() > 0) {
      const std::string pause = text::format_duration(setup.config.reset_time);
      return {fmt::format("{}: it is deaf for {} after a reset (reset_time), and the transaction "
                          "is lost.",
                          start, pause),
              fmt::format("Wait {} after the reset.", pause)};
    }
    return {
        fmt::format("{} at {}, and the transaction is lost.", start, text::format_duration(time)),
        "Check the chip's supply, its address pins and IICRST."};
  }

  // A chip that the run never reached is the likelier one to have been meant.
  wording nobody_at(int address) const {
    const std::string start =
        fmt::format("Nothing answers address 0x{:02x}{}, so the transaction is lost.", address,
                    bus_words(bus_index_));
    for (const auto* chip : context_.chips) {
      if (const model::chip_setup& other = chip->setup();
          other.address == address && other.bus_index != bus_index_) {
        return {
            fmt::format("{} {} has that address{}.", start, other.name, bus_words(other.bus_index)),
            "Use the controller that the chip is wired to."};
      }
    }
    for (const bool addressed : {false, true}) {
      for (const auto* chip : chips_) {
        const auto hint = was_addressed(*chip) == addressed
                              ? mistaken_address(address, chip->setup())
                              : std::nullopt;
        if (hint) {
          return {start + " " + hint->what, hint->fix};
        }
      }
    }
    std::string ours;
    for (const auto* chip : chips_) {
      ours += fmt::format(
          "{} {} at 0x{:02x}",
          ours.empty() ? context_.buses.size() > 1 ? " That bus has" : " The board has" : ",",
          chip->setup().name, chip->setup().address);
    }
    const bool all_reached = std::all_of(chips_.begin(), chips_.end(),
                                         [&](const auto* chip) { return was_addressed(*chip); });
    return {start + ours + (ours.empty() ? "" : ".") + (all_reached ? "" : parts_at(address))};
  }

  // A driver that gives up after its probes gets no no-ack. A scan of the bus does not ask twice.
  std::optional<wording> address_tried_instead(const model::chip_setup& chip) const {
    for (int address = 0; address < model::address_count; ++address) {
      const address_state& seen = addresses_[address];
      const bool tried = seen.nacks.count > 0 || seen.times_sent > 1;
      auto hint = tried && !seen.answered && !seen.has_chip ? mistaken_address(address, chip)
                                                            : std::nullopt;
      if (hint) {
        hint->what = fmt::format(" Address 0x{:02x} is tried and nothing answers.{}", address,
                                 seen.nacks.count > 0 ? "" : " " + hint->what);
        return hint;
      }
    }
    return std::nullopt;
  }

  std::string whereabouts(const model::chip_setup& chip) const {
    const route& hops = context_.routes[chip.index];
    return bus_words(bus_index_) +
           (hops.empty() ? ""
                         : fmt::format(" while channel {} of {} is selected", hops.back().channel,
                                       hops.back().switch_name));
  }

  void conclude_unused(const model::chip_setup& chip, verdict& end) const {
    const std::optional<wording> instead = address_tried_instead(chip);
    if (!instead && !end.ends_with(onset{})) {
      return;
    }
    wording words = instead.value_or(wording{});
    words.what = fmt::format("No transaction addresses {} at 0x{:02x}{}{}.{}", chip.name,
                             chip.address, whereabouts(chip),
                             chip.from_power_on ? ", so it stays in shutdown" : "", words.what);
    end.add("chip-unused", {chip.index, std::nullopt}, {end.now}, std::move(words));
  }

  const rule_context& context_;
  int bus_index_;
  finding_log& log_;
  model::chip_list chips_;  // on this bus
  model::chip_set addressed_ = 0;
  std::array<address_state, model::address_count> addresses_;
};

}  // namespace

topic_ptr watch_addresses(int bus_index, const rule_context& context, finding_log& log) {
  return std::make_unique<address_topic>(bus_index, context, log);
}

}  // namespace is31sim::rules
