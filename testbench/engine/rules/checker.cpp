#include "testbench/engine/rules/checker.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "testbench/engine/rules/finding_log.h"
#include "testbench/engine/rules/probe_spotter.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

constexpr std::array board_topics{watch_sync, watch_budget, watch_other_devices};
// The last two depend on what the others conclude.
constexpr std::array chip_topics{
    watch_bus_timing,     watch_registers,    watch_detection,       watch_breath,
    watch_breath_order,   watch_buffers,      watch_split_leds,      watch_heat,
    watch_loads,          watch_brightness,   watch_redundancy,      watch_currents,
    watch_control_pins,   watch_lost_setup,   watch_function_page,   watch_triggers,
    watch_stale_pictures, watch_idling,       watch_overlap,         watch_coverage,
    watch_rows,           watch_frames,       watch_repeated_bursts, watch_disturbed_sleep,
    watch_light,          watch_other_drivers};

}  // namespace

// The topics that hear each kind of fact from one chip or bus.
struct topic_observers {
  std::vector<topic*> changes, events, outputs, transactions, pwm_writes;
  std::array<std::vector<topic*>, model::register_kind_count> other_accesses;

  void add(topic& listener) {
    const interests wanted = listener.wants();
    const auto add_if = [&](std::uint32_t facts, std::vector<topic*>& list) {
      if ((wanted.facts & facts) != 0) {
        list.push_back(&listener);
      }
    };
    add_if(interests::changes, changes);
    add_if(interests::events, events);
    add_if(interests::outputs, outputs);
    add_if(interests::transactions, transactions);
    add_if(interests::every_access, pwm_writes);
    for (auto& list : other_accesses) {
      add_if(interests::every_access | interests::every_access_but_pwm_writes, list);
    }
    for (const model::register_kind kind : wanted.registers) {
      other_accesses.at(static_cast<std::size_t>(kind)).push_back(&listener);
      if (kind == model::register_kind::pwm) {
        pwm_writes.push_back(&listener);
      }
    }
  }

  const std::vector<topic*>& of(const model::register_access& access) const {
    return access.target.kind == model::register_kind::pwm && !access.is_read
               ? pwm_writes
               : other_accesses[static_cast<std::size_t>(access.target.kind)];
  }
};

struct topics_of_chip {
  std::vector<topic*> of_board, own;
  bool have_new_wants = true;
  topic_observers by_fact;

  const topic_observers& present() {
    if (have_new_wants) {
      sort_by_fact();
    }
    return by_fact;
  }

  [[gnu::cold]] void sort_by_fact() {
    by_fact = {};
    for (topic* each : of_board) {
      by_fact.add(*each);
    }
    by_fact.transactions.clear();  // the board's topics hear those through their buses
    for (topic* each : own) {
      by_fact.add(*each);
    }
    have_new_wants = false;
  }
};

struct checker::state final : model::chip_observer, model::bus_observer {
  explicit state(rule_context given)
      : context(std::move(given)),
        topics_by_chip(context.chips.size()),
        observers_by_bus(context.buses.size()) {
    for (std::size_t bus = 0; bus < context.buses.size(); ++bus) {
      observers_by_bus[bus].add(*keep(watch_addresses(bus, context, log)));
      if (topic* made = keep(watch_pull_up(bus, context))) {
        observers_by_bus[bus].add(*made);
      }
      for (const switch_context& each : context.buses[bus].switches) {
        observers_by_bus[bus].add(*keep(watch_switch_timing(bus, each, context, log)));
      }
    }
    for (const auto make : board_topics) {
      if (topic* made = keep(make(context, log))) {
        for (topic_observers& each : observers_by_bus) {
          each.add(*made);
        }
        for (topics_of_chip& each : topics_by_chip) {
          each.of_board.push_back(made);
        }
      }
    }
    for (const auto* chip : context.chips) {
      add_topics_of(*chip);
    }
  }

  void add_topics_of(const model::chip_core& chip) {
    topics_of_chip& listed = topics_by_chip[chip.setup().index];
    log.turn_to(chip.setup().bus_index);
    for (const auto make : chip_topics) {
      if (topic* made = keep(make(chip, context, log))) {
        made->report_new_wants_to(listed.have_new_wants);
        listed.own.push_back(made);
      }
    }
  }

  topic* keep(topic_ptr made) {
    return made ? topics.emplace_back(std::move(made)).get() : nullptr;
  }
  // Whatever they find belongs to the transaction on the chip's bus.
  const topic_observers& observers_of(const model::chip_core& chip) {
    log.turn_to(chip.setup().bus_index);
    return topics_by_chip[chip.setup().index].present();
  }

  void before_change(const model::chip_core& chip, picoseconds time) override {
    for (topic* listener : observers_of(chip).changes) {
      listener->before_change(chip, time);
    }
  }

  void on_access(const model::chip_core& chip, const model::register_access& access) override {
    if (access.outcome == model::access_outcome::page_unknown) {
      return;
    }
    for (topic* listener : observers_of(chip).of(access)) {
      listener->on_access(chip, access);
    }
  }

  void on_event(const model::chip_core& chip, const model::chip_event& event) override {
    // Unlocks and page selects are most of all events, and no topic needs them.
    const model::chip_status& status = chip.status();
    if (event.causes == model::chip_event::status &&
        (status.unlocked != event.before.unlocked || status.page != event.before.page)) {
      return;
    }
    for (topic* listener : observers_of(chip).events) {
      listener->on_event(chip, event);
    }
  }

  void on_output(const model::chip_core& chip, const model::output_change& change) override {
    for (topic* listener : observers_of(chip).outputs) {
      listener->on_output(chip, change);
    }
  }

  void on_begin(int bus_index, picoseconds begin) override {
    log.turn_to(bus_index);
    log.begin_transaction(begin);
  }

  void on_transaction(const model::seen_transaction& transaction) override {
    log.turn_to(transaction.bus_index);
    const bool is_probe = probes.is_probe(transaction);
    const auto tell = [&](const topic_observers& listeners) {
      for (topic* listener : listeners.transactions) {
        listener->on_transaction(transaction, is_probe);
      }
    };
    tell(observers_by_bus[transaction.bus_index]);
    for (model::chip_set left = transaction.chips(); left != 0; left &= left - 1) {
      tell(topics_by_chip[model::first_chip(left)].present());
    }
    log.end_transaction(is_probe);
  }

  rule_context context;
  finding_log log{context};
  probe_spotter probes{context.buses.size()};
  std::vector<topic_ptr> topics;
  std::vector<topics_of_chip> topics_by_chip;
  std::vector<topic_observers> observers_by_bus;
};

checker::checker(rule_context context) : state_(std::make_unique<state>(std::move(context))) {}

checker::~checker() = default;

std::vector<model::chip_observer*> checker::chip_observers() { return {state_.get()}; }

std::vector<model::bus_observer*> checker::bus_observers() { return {state_.get()}; }

firmware_facts& checker::firmware() { return state_->context.firmware; }

void checker::use_bookmarks(bookmark_maker make) {
  state_->context.make_bookmark = std::move(make);
}

void checker::report(std::string_view rule_name, const bus_address& about, picoseconds time,
                     std::string what, bool is_of_next_transfer) {
  const subject chip_or_address =
      about.chips != 0 ? subject{model::first_chip(about.chips), std::nullopt}
                       : at_address(about.address, state_->context.buses[about.bus_index].number);
  state_->log.turn_to(about.bus_index);
  state_->log.look_ahead(is_of_next_transfer);
  state_->log.record(rule_name, chip_or_address, time, [&] { return wording{std::move(what)}; });
  state_->log.look_ahead(false);
}

void checker::report_missing_bus(int number, int address, picoseconds time) {
  state_->log.turn_to(std::nullopt);
  state_->log.record("no-ack", at_address(address, number), time, [&] {
    return wording{
        fmt::format("Address 0x{:02x} is sent on bus {}, where the board has nothing, so the "
                    "transaction is lost.",
                    address, number),
        fmt::format("Use the controller that the chip is wired to, or put the chip on this one "
                    "with bus={}.",
                    number)};
  });
}

std::vector<finding> checker::findings(picoseconds now, bool cut_short) const {
  verdict end{now, cut_short, state_->log.findings()};
  for (const topic_ptr& each : state_->topics) {
    each->conclude(end);
  }
  std::stable_sort(
      end.findings.begin(), end.findings.end(),
      [](const finding& left, const finding& right) { return left.time < right.time; });
  return std::move(end.findings);
}

}  // namespace is31sim::rules
