// Adds to a finding that the driver looks like another part's.
#include <algorithm>
#include <array>

#include "testbench/engine/rules/other_parts.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

// Enough for any set-up and its first pictures.
constexpr std::size_t most_bytes_kept = 6000;

constexpr std::array<std::string_view, 11> signs_of_another_map{
    "page-locked",      "reserved-code", "write-to-read-only", "read-of-write-only",
    "unmapped-write",   "reserved-bits", "never-configured",   "never-enabled",
    "led-switched-off", "led-split",     "never-lit"};

class other_driver_topic final : public chip_topic {
 public:
  using chip_topic::chip_topic;

  interests wants() const override {
    return {interests::only_if(bytes_kept_ < most_bytes_kept, interests::transactions)};
  }

  void on_transaction(const model::seen_transaction& transaction, bool is_probe) override {
    if (is_probe || transaction.fault_injected) {
      return;
    }
    for (const model::seen_message& message : transaction.messages) {
      if ((message.chips & model::only_chip(chip_.setup().index)) != 0) {
        traffic_.push_back({message.is_read, message.address_acknowledged, message.data});
        bytes_kept_ += 1 + message.data.size();
      }
    }
    if (bytes_kept_ >= most_bytes_kept) {
      reconsider();
    }
  }

  void conclude(verdict& end) const override {
    finding* first = nullptr;
    for (finding& found : end.findings) {
      if (found.chip == chip_.setup().index && (first == nullptr || found.time < first->time) &&
          std::count(signs_of_another_map.begin(), signs_of_another_map.end(), found.broken->name) >
              0) {
        first = &found;
      }
    }
    if (first == nullptr) {
      return;
    }
    if (std::exchange(bytes_judged_, bytes_kept_) != bytes_kept_) {
      hint_ = meant_for_another_part(traffic_, chip_.setup());
    }
    if (hint_) {
      first->what += " " + hint_->what;
      first->fix = hint_->fix + " Otherwise: " + first->fix;
    }
  }

 private:
  std::vector<heard_message> traffic_;
  std::size_t bytes_kept_ = 0;
  // A test may ask for the findings at every step.
  mutable std::size_t bytes_judged_ = 0;
  mutable std::optional<wording> hint_;
};

}  // namespace

topic_ptr watch_other_drivers(const model::chip_core& chip, const rule_context& /*context*/,
                              finding_log& log) {
  return std::make_unique<other_driver_topic>(chip, log);
}

}  // namespace is31sim::rules
