// row-not-scanned
#include <fmt/format.h>

#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

class rows_topic final : public chip_topic {
 public:
  rows_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log) {}

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    if (dark_leds().empty()) {
      since_.reset();
    } else if (!since_) {
      since_ = onsets_.at(transaction.begin);
    }
  }

  void conclude(verdict& end) const override {
    const std::vector<int> dark = dark_leds();
    if (!dark.empty() && end.ends_with(since_)) {
      end.add("row-not-scanned", this_chip(), *since_,
              {fmt::format("{} {} brightness, but {}, so nothing shows there.",
                           name_leds(chip_, dark), dark.size() == 1 ? "has" : "have",
                           chip_.why_cell_is_dark(dark.front(), end.now))});
    }
  }

 private:
  // Empty for a fill too, which is aimed at no LED. Each LED is one cell, with the same number.
  std::vector<int> dark_leds() const {
    const model::part_info& part = chip_.part();
    std::vector<int> dark;
    bool is_fill = true;
    for (int led = part.led_count() - chip_.status().rows_left_out * part.columns();
         chip_.status().scanning && led < part.led_count(); ++led) {
      const model::cell_settings cell = chip_.cell(led);
      is_fill = is_fill && cell.pwm == chip_.cell(0).pwm;
      if (cell.on && cell.pwm > 0 && chip_.load(led).populated) {
        dark.push_back(led);
      }
    }
    return is_fill ? std::vector<int>{} : dark;
  }

  onset_sampler onsets_;
  std::optional<onset> since_;
};

}  // namespace

topic_ptr watch_rows(const model::chip_core& chip, const rule_context& /*context*/,
                     finding_log& log) {
  return chip.part().has(model::feature::fewer_rows) ? std::make_unique<rows_topic>(chip, log)
                                                     : nullptr;
}

}  // namespace is31sim::rules
