// setup-lost, never-configured
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/darkness.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

constexpr std::string_view all_switched_off = "every LED is still switched off";

// The time of its first byte that is not 0.
std::optional<picoseconds> first_set_byte(const model::register_access& access) {
  for (int offset = 0; !access.is_read && offset < access.count; ++offset) {
    if (access.values[offset] != 0) {
      return time_of(access, offset);
    }
  }
  return std::nullopt;
}

class lost_setup_topic final : public chip_topic {
 public:
  lost_setup_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log) {}

  interests wants() const override {
    return {interests::events | interests::only_if(loss_.has_value(), interests::every_access |
                                                                          interests::transactions)};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (!loss_ || access.is_read) {
      return;
    }
    const register_kind kind = access.target.kind;
    loss_->on_stale_page &= kind != register_kind::page_select;
    const bool draws = kind == register_kind::pwm || kind == register_kind::breath_mode ||
                       (loss_->on_stale_page && access.target.paged);
    if (!draws) {
      loss_->current_chosen |= kind == register_kind::global_current;
      loss_->switches_chosen |= access.target.cell_count > 0;
    } else if (const auto time = first_set_byte(access); time && !drawn_ && wants_light()) {
      drawn_ = onsets_.at(*time);
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    const model::chip_status& status = chip_.status();
    const bool lost_power = event.has(model::chip_event::power_cycle);
    was_set_up_ |= event.before.enabled && event.before.gcc > 0;
    // After a reset that comes before any light, never-enabled and its like judge afresh.
    if (clears_registers(event) && was_set_up_ && (lost_power || chip_.first_light())) {
      judge(event.time);
      drawn_.reset();
      const bool drew_here = (loss_ && loss_->on_stale_page) || is_pwm_page(event.before.page);
      loss_ = loss{event.time, lost_power, event.before.enabled || (loss_ && loss_->was_awake),
                   drew_here && !is_pwm_page(status.page)};
      reconsider();
    }
    if (loss_ && (!log_.in_transaction() || clears_registers(event))) {
      look_again(event.time);
    }
  }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    if (loss_) {
      look_again(transaction.begin);
    }
  }

  void conclude(verdict& end) const override {
    if (loss_ && !loss_->reported && has_lasted(drawn_, end.now)) {
      end.add("setup-lost", this_chip(), *drawn_, describe(*loss_));
    }
  }

 private:
  struct loss {
    picoseconds time{0};
    bool by_power = false;
    bool was_awake = false;
    bool on_stale_page = false;  // the driver takes it for the PWM page, which it no longer is
    bool current_chosen = false;
    bool switches_chosen = false;
    bool reported = false;
    std::vector<std::string_view> missing = {};
  };

  bool is_pwm_page(int page) const {
    const auto& blocks = chip_.part().registers.blocks();
    return std::any_of(blocks.begin(), blocks.end(), [&](const model::register_block& block) {
      return block.kind == register_kind::pwm && block.page == page;
    });
  }

  // A driver may draw on a chip that it has put to sleep, and set it up when it wakes it.
  bool wants_light() const {
    return chip_.status().sdb && loss_ && (loss_->was_awake || chip_.status().enabled);
  }

  // With every LED bright, the driver draws with the on/off bits, and none need be on.
  bool switches_are_set(const loss& lost) const {
    bool all_bright = lost.switches_chosen;
    for (int led = 0; led < chip_.part().led_count(); ++led) {
      const model::cell_settings cell =
          chip_.buffered_cell(model::cells_of(chip_.part(), led).cells[0]);
      if (cell.on && cell.scale > 0) {
        return true;
      }
      all_bright = all_bright && has_brightness(chip_, led);
    }
    return all_bright;
  }

  void judge(picoseconds time) {
    if (loss_ && !loss_->reported && has_lasted(drawn_, time)) {
      loss_->reported = true;
      log_.record_since("setup-lost", this_chip(), *drawn_, [&] { return describe(*loss_); });
    }
  }

  void look_again(picoseconds time) {
    loss& lost = *loss_;
    // A set-up may draw first and switch the LEDs on last, which can be slow. So that alone counts
    // only if it never comes.
    if (lost.missing.size() != 1 || lost.missing.front() != all_switched_off) {
      judge(time);
    }
    lost.missing.clear();
    if (!chip_.status().enabled) {
      lost.missing.emplace_back("it is still in software shutdown");
    }
    if (chip_.status().gcc == 0 && !lost.current_chosen) {
      lost.missing.emplace_back("its global current is still 0");
    }
    if (!switches_are_set(lost)) {
      lost.missing.emplace_back(all_switched_off);
    }
    if (lost.missing.empty()) {
      loss_.reset();
      reconsider();
    }
    if (!wants_light()) {
      drawn_.reset();
    }
  }

  wording describe(const loss& lost) const {
    return {fmt::format("{} loses its set-up in the {} at {}. The driver goes on drawing, but {} "
                        "later {}, so nothing lights.",
                        chip_.setup().name, lost.by_power ? "power cycle" : "reset",
                        text::format_duration(lost.time), text::format_duration(lasting_time),
                        text::list_of(lost.missing, "and")),
            lost.by_power ? "" : "Send the whole set-up again after every reset."};
  }

  onset_sampler onsets_;
  bool was_set_up_ = false;  // ever
  std::optional<loss> loss_;
  std::optional<onset> drawn_;  // since the loss
};

class function_page_topic final : public chip_topic {
 public:
  function_page_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log),
        function_page_(chip.part().registers.block(register_kind::configuration).page) {}

  interests wants() const override {
    return {interests::only_if(!selected_, interests::every_access)};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    // A select that was refused is page-locked's to report.
    selected_ = access.target.kind == register_kind::page_select && !access.is_read &&
                access.values[0] == function_page_;
    if (selected_) {
      reconsider();
    }
    const std::optional<picoseconds> time = first_set_byte(access);
    if (access.target.paged && time && counted_transaction_ != log_.transaction_number()) {
      counted_transaction_ = log_.transaction_number();
      pages_.insert(access.page);
      if (writes_++ == 0) {
        first_write_ = {*time, log_.current_cause()};
      }
    }
  }

  void conclude(verdict& end) const override {
    constexpr std::int64_t again_and_again = 3;
    if (selected_ || writes_ < again_and_again || !end.ends_with(first_write_) ||
        end.has("reserved-code", chip_.setup().index)) {
      return;
    }
    std::vector<std::string> pages;
    for (const int page : pages_) {
      pages.push_back(std::to_string(page));
    }
    end.add("never-configured", this_chip(), *first_write_,
            {fmt::format("The chip is written to {} times, but its function page ({}) is never "
                         "selected. Everything lands on page{} {}, and the chip stays in shutdown.",
                         writes_, function_page_, pages.size() > 1 ? "s" : "",
                         text::list_of({pages.begin(), pages.end()}, "and")),
             fmt::format("Check that the page's number reaches {}: the set-up needs {} there.",
                         address_of(chip_, register_kind::page_select),
                         model::byte_text(function_page_))});
  }

 private:
  int function_page_;
  bool selected_ = false;
  std::int64_t writes_ = 0;  // transactions with more than zeros
  std::int64_t counted_transaction_ = -1;
  std::set<int> pages_;
  std::optional<onset> first_write_;
};

}  // namespace

topic_ptr watch_lost_setup(const model::chip_core& chip, const rule_context& /*context*/,
                           finding_log& log) {
  return std::make_unique<lost_setup_topic>(chip, log);
}

topic_ptr watch_function_page(const model::chip_core& chip, const rule_context& /*context*/,
                              finding_log& log) {
  return chip.setup().from_power_on && chip.part().has(register_kind::page_select)
             ? std::make_unique<function_page_topic>(chip, log)
             : nullptr;
}

}  // namespace is31sim::rules
