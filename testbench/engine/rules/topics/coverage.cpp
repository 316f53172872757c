// frame-short
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

constexpr std::size_t most_left_out = 2;
constexpr std::int64_t fewest_pictures = 3;

// How often each PWM register of one page is written.
struct page_coverage {
  struct fitted_led {
    int led;
    int address;
  };

  int page = 0;
  std::vector<fitted_led> leds;  // in the order of their addresses
  // How many more writes a register has had than the one before it, so that a burst is two sums.
  std::array<std::int64_t, 257> rises{};
  std::optional<onset> stopped_short;  // a write first ended just before the last LEDs
};

class coverage_topic final : public chip_topic {
 public:
  coverage_topic(const model::chip_core& chip, finding_log& log) : chip_topic(chip, log) {
    for (const model::register_page& page : chip.part().registers.pages) {
      pages_.resize(page.number + 1);
      pages_.back().page = page.number;
      find_leds(pages_.back());
    }
  }

  interests wants() const override { return {interests::transactions, {register_kind::pwm}}; }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (!access.is_read) {
      written_ = &pages_[access.page];
      next_address_ = access.address + access.count;
      ++written_->rises[access.address];
      --written_->rises[next_address_];
    }
  }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    page_coverage* const page = std::exchange(written_, nullptr);
    if (page != nullptr && !page->stopped_short && page->leds.size() > 2 * most_left_out &&
        next_address_ <= page->leds.back().address &&
        next_address_ > page->leds[page->leds.size() - 1 - most_left_out].address) {
      page->stopped_short = {transaction.begin, log_.current_cause()};
    }
  }

  void conclude(verdict& end) const override {
    for (const page_coverage& page : pages_) {
      if (page.stopped_short) {
        conclude_page(page, *page.stopped_short, end);
      }
    }
  }

 private:
  void find_leds(page_coverage& page) const {
    const model::part_info& part = chip_.part();
    for (int address = 0; address < 256; ++address) {
      const model::register_info target = model::describe_register(part, page.page, address);
      const std::optional<int> led =
          target.kind == register_kind::pwm ? model::led_of(part, target.index) : std::nullopt;
      if (led && chip_.load(*led).populated &&
          model::cells_of(part, *led).cells[0] == target.index) {
        page.leds.push_back({*led, address});
      }
    }
  }

  bool is_switched_on(int led) const {
    const int cell = model::cells_of(chip_.part(), led).cells[0];
    return chip_.cell(cell).on && switch_is_shown(chip_, cell);
  }

  // The set-up may have cleared the last LEDs, so they need only fall far behind.
  void conclude_page(const page_coverage& page, const onset& first, verdict& end) const {
    std::array<std::int64_t, 257> writes{};
    std::partial_sum(page.rises.begin(), page.rises.end(), writes.begin());
    const auto tail = page.leds.end() - most_left_out;
    std::int64_t pictures = writes[page.leds.front().address];
    std::for_each(page.leds.begin(), tail,
                  [&](const auto& each) { pictures = std::min(pictures, writes[each.address]); });
    const auto falls_behind = [&](const page_coverage::fitted_led& each) {
      const std::int64_t own = writes[each.address];
      return pictures - own >= std::max(fewest_pictures, own);
    };
    std::vector<int> missed;
    for (auto each = tail; each != page.leds.end(); ++each) {
      if (falls_behind(*each) && is_switched_on(each->led)) {
        missed.push_back(each->led);
      }
    }
    if (missed.empty() || !falls_behind(page.leds.back())) {
      return;
    }
    const int last = page.leds.back().address;
    end.add("frame-short", this_chip(), first,
            {fmt::format("{} pictures cover every LED but stop short of {}, which {} switched on.",
                         pictures - writes[last], name_leds(chip_, missed),
                         missed.size() == 1 ? "is" : "are"),
             fmt::format("Write on to {}; a burst's length counts the register address too. If no "
                         "LED is fitted there, list the position as empty.",
                         model::byte_text(last))});
  }

  std::vector<page_coverage> pages_;  // by number
  // In the transaction under way.
  page_coverage* written_ = nullptr;
  int next_address_ = 0;
};

}  // namespace

topic_ptr watch_coverage(const model::chip_core& chip, const rule_context& /*context*/,
                         finding_log& log) {
  return std::make_unique<coverage_topic>(chip, log);
}

}  // namespace is31sim::rules
