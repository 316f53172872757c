// no-ack, chip-unused, and read-of-write-only on a part that cannot be read at all
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "testbench/engine/rules/address_hints.h"
#include "testbench/engine/rules/probe_spotter.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

class address_topic final : public topic {
 public:
  address_topic(const rule_context& context, finding_log& log) : chips_(context.chips), log_(log) {
    for (const auto* chip : chips_) {
      addresses_[chip->setup().address].chip = chip;
    }
  }

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool is_probe) override {
    for (const auto& message : transaction.messages) {
      address_state& seen = addresses_[message.address % address_count];
      ++seen.times_sent;
      seen.answered |= message.address_acknowledged;
      const bool is_refused = !message.address_acknowledged && transaction.complete &&
                              !transaction.fault_injected && !transaction.nack_expected;
      if (is_probe) {
        if (is_refused && !message.length_is_known) {
          add_refusal(seen.bare_refusals, transaction.end);
        }
      } else if (message.is_read && seen.chip != nullptr && !seen.chip->part().is_matrix()) {
        record_read(*seen.chip, transaction.end);
      } else if (is_refused) {
        record_no_ack(message.address, seen, transaction.end);
      }
    }
  }

  void conclude(verdict& end) const override {
    for (int address = 0; address < address_count; ++address) {
      const address_state& seen = addresses_[address];
      const bool only_bare = seen.refusals.count == 0 && is_tried_for_unused_chip(address);
      const refusal_count& refused = only_bare ? seen.bare_refusals : seen.refusals;
      // Another device that answers at other times was only busy, as an EEPROM is after a write.
      if (refused.count > 0 && !seen.answered) {
        end.add("no-ack", {std::nullopt, address}, refused.first, nobody_at(address),
                refused.count);
      }
    }
    for (const auto* chip : chips_) {
      if (!was_addressed(*chip)) {
        conclude_unused(chip->setup(), end);
      }
    }
  }

 private:
  struct refusal_count {
    onset first;
    std::int64_t count = 0;
  };
  struct address_state {
    const model::chip_core* chip = nullptr;
    std::int64_t times_sent = 0;
    bool answered = false;
    // What is said of these, where there is no chip of ours, depends on the rest of the run.
    refusal_count refusals;
    refusal_count bare_refusals;  // seen only on the wire, where a refused write looks like a probe
  };

  void add_refusal(refusal_count& refused, picoseconds time) {
    if (refused.count++ == 0) {
      refused.first = {time, log_.current_site()};
    }
  }

  bool was_addressed(const model::chip_core& chip) const {
    return addresses_[chip.setup().address].times_sent > 0;
  }

  // Many bare refusals at one likely wrong address, and few elsewhere, are no scan of the bus.
  bool is_tried_for_unused_chip(int address) const {
    const address_state& seen = addresses_[address];
    if (seen.bare_refusals.count < 3 || seen.chip != nullptr) {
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

  void record_no_ack(int address, address_state& seen, picoseconds time) {
    if (seen.chip != nullptr) {
      log_.record("no-ack", {seen.chip->setup().index, address}, time,
                  [&] { return silent(*seen.chip, time); });
    } else if (!seen.answered) {
      add_refusal(seen.refusals, time);
      log_.mark("no-ack", time);
    }
  }

  static wording silent(const model::chip_core& chip, picoseconds time) {
    const model::chip_setup& setup = chip.setup();
    const std::string start =
        fmt::format("{} does not answer its address 0x{:02x}", setup.name, setup.address);
    if (chip.status().iicrst) {
      return {start + ": IICRST is high, which holds its bus interface in reset.",
              "Drive IICRST low before talking to the chip."};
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
        fmt::format("Nothing answers address 0x{:02x}, so the transaction is lost.", address);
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
      ours += fmt::format("{} {} at 0x{:02x}", ours.empty() ? " The board has" : ",",
                          chip->setup().name, chip->setup().address);
    }
    return {start + ours + (ours.empty() ? "" : ".")};
  }

  // A driver that gives up after its probes gets no no-ack. A scan of the bus does not ask twice.
  std::optional<wording> address_tried_instead(const model::chip_setup& chip) const {
    for (int address = 0; address < address_count; ++address) {
      const address_state& seen = addresses_[address];
      const bool tried = seen.refusals.count > 0 || seen.times_sent > 1;
      auto hint = tried && !seen.answered && seen.chip == nullptr ? mistaken_address(address, chip)
                                                                  : std::nullopt;
      if (hint) {
        hint->what = fmt::format(" Address 0x{:02x} is tried and nothing answers.{}", address,
                                 seen.refusals.count > 0 ? "" : " " + hint->what);
        return hint;
      }
    }
    return std::nullopt;
  }

  void conclude_unused(const model::chip_setup& chip, verdict& end) const {
    const std::optional<wording> instead = address_tried_instead(chip);
    if (!instead && !end.ends_with(onset{})) {
      return;
    }
    wording words = instead.value_or(wording{});
    words.what =
        fmt::format("No transaction addresses {} at 0x{:02x}{}.{}", chip.name, chip.address,
                    chip.from_power_on ? ", so it stays in shutdown" : "", words.what);
    end.add("chip-unused", {chip.index, std::nullopt}, {end.now}, std::move(words));
  }

  const model::chip_list& chips_;
  finding_log& log_;
  std::array<address_state, address_count> addresses_;
};

}  // namespace

topic_ptr watch_addresses(const rule_context& context, finding_log& log) {
  return std::make_unique<address_topic>(context, log);
}

}  // namespace is31sim::rules
