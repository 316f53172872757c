// sync-two-masters, sync-order, sync-no-master
#include <fmt/format.h>

#include <algorithm>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::sync_role;

bool share_a_wire(const model::chip_core& one, const model::chip_core& other) {
  return &one != &other && one.sync() != nullptr && one.sync() == other.sync();
}

class sync_topic final : public topic {
 public:
  sync_topic(const rule_context& context, finding_log& log)
      : chips_(context.chips), log_(log), onsets_(log) {
    for (const auto* chip : chips_) {
      states_.emplace_back().role_is_shown = configuration_is_shown(*chip);
    }
  }

  interests wants() const override {
    return {interests::events, {model::register_kind::configuration}};
  }

  void on_access(const model::chip_core& chip, const model::register_access& access) override {
    chip_state& own = states_[chip.setup().index];
    if (!access.is_read) {
      own.earlier_role_was_shown = own.role_is_shown || chip.history_is_known();
      own.role_is_shown = true;
    }
  }

  void on_event(const model::chip_core& chip, const model::chip_event& event) override {
    const model::chip_status& status = chip.status();
    if (status.sync != event.before.sync) {
      check_new_role(chip, event.time);
    }
    const bool starved =
        status.sync == sync_role::slave && status.state == power_state::running && !status.scanning;
    chip_state& own = states_[chip.setup().index];
    if (starved && !own.without_clock && wire_is_shown(chip)) {
      own.without_clock = onsets_.at(event.time);
      own.master = master_beside(chip);
    } else if (!starved && own.without_clock) {
      if (has_lasted(own.without_clock, event.time)) {
        log_.record_since("sync-no-master", subject_of(chip), *own.without_clock,
                          [&] { return no_clock(chip, own.master); });
      }
      own.without_clock.reset();
    }
  }

  void conclude(verdict& end) const override {
    for (const auto* chip : chips_) {
      const chip_state& own = states_[chip->setup().index];
      if (end.ends_with(own.without_clock)) {
        end.add("sync-no-master", subject_of(*chip), *own.without_clock,
                no_clock(*chip, master_beside(*chip)));
      }
    }
  }

 private:
  struct chip_state {
    // A late capture's first configuration write may only repeat the role that the chip had.
    bool role_is_shown = false;
    bool earlier_role_was_shown = false;
    std::optional<onset> without_clock;
    const model::chip_core* master = nullptr;  // when it lost the clock
  };

  static subject subject_of(const model::chip_core& chip) {
    return {chip.setup().index, std::nullopt};
  }

  const model::chip_core* master_beside(const model::chip_core& chip) const {
    const auto found = std::find_if(chips_.begin(), chips_.end(), [&](const auto* other) {
      return share_a_wire(chip, *other) && other->status().sync == sync_role::master;
    });
    return found == chips_.end() ? nullptr : *found;
  }

  // Otherwise a chip that a late capture has not shown may be the master.
  bool wire_is_shown(const model::chip_core& chip) const {
    return std::all_of(chips_.begin(), chips_.end(), [&](const auto* other) {
      return !share_a_wire(chip, *other) || configuration_is_shown(*other);
    });
  }

  void check_new_role(const model::chip_core& chip, picoseconds time) {
    const model::chip_core* master = master_beside(chip);
    if (master == nullptr) {
      return;
    }
    const std::string& name = chip.setup().name;
    const std::string& master_name = master->setup().name;
    if (chip.status().sync == sync_role::master) {
      log_.record("sync-two-masters", subject_of(chip), time, [&] {
        return wording{
            fmt::format("{} is made a SYNC master while {} is one on the same wire. "
                        "Both chips drive the wire against each other.",
                        name, master_name)};
      });
    } else if (chip.status().sync == sync_role::slave &&
               states_[chip.setup().index].earlier_role_was_shown) {
      log_.record("sync-order", subject_of(chip), time, [&] {
        return wording{fmt::format("{} is made a SYNC slave after {} became the master. The model "
                                   "joins at the next slot; the datasheet does not promise that a "
                                   "real chip falls into step.",
                                   name, master_name),
                       fmt::format("Configure {} and every other slave first, and {} last.", name,
                                   master_name)};
      });
    }
  }

  static wording no_clock(const model::chip_core& chip, const model::chip_core* master) {
    const auto because = [&](const std::string& cause) {
      return fmt::format(
          "{} runs as a SYNC slave, but {}. With no clock it does not scan, and its "
          "LEDs are dark.",
          chip.setup().name, cause);
    };
    if (master != nullptr) {
      return {because(fmt::format("its master {} is shut down", master->setup().name)),
              "Keep the master running for as long as a slave runs."};
    }
    return {because(chip.sync() == nullptr ? "it is on no SYNC wire"
                                           : "no chip on its wire is a master"),
            fmt::format("Make one chip on the wire the master ({}), or turn SYNC off on this one.",
                        chip.part().how_to.sync_master)};
  }

  const model::chip_list& chips_;
  finding_log& log_;
  onset_sampler onsets_;
  std::vector<chip_state> states_;
};

}  // namespace

topic_ptr watch_sync(const rule_context& context, finding_log& log) {
  return std::make_unique<sync_topic>(context, log);
}

}  // namespace is31sim::rules
