// redundant-writes
#include <fmt/core.h>

#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

// Clearing a chip that is clear already, a byte at a time, stays below the first figure.
constexpr std::int64_t fewest_idle_bytes = 2000;
constexpr double least_idle_share = 0.5;

constexpr int address_and_pointer = 2;
constexpr int unlock_transaction = address_and_pointer + 1;

// Every byte takes nine clocks, so a share of the bytes is a share of the bus time.
class redundancy_topic final : public chip_topic {
 public:
  using chip_topic::chip_topic;

  interests wants() const override { return {interests::every_access | interests::transactions}; }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    const register_kind kind = access.target.kind;
    const bool acts_whatever_it_held =
        kind == register_kind::update || kind == register_kind::reset ||
        kind == register_kind::breath_update || kind == register_kind::unlock;
    if (access.is_read || acts_whatever_it_held) {
      changed_something_ = true;
      return;
    }
    int unchanged = 0;
    if (kind == register_kind::page_select) {
      unchanged = access.values[0] == access.page ? 1 : 0;
      idle_now_ += unchanged * unlock_transaction;
    } else {
      for (int offset = 0; offset < access.count; ++offset) {
        unchanged += access.values[offset] == access.before[offset] ? 1 : 0;
      }
    }
    idle_now_ += unchanged;
    changed_something_ |= unchanged < access.count;
  }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    for (const auto& message : transaction.messages) {
      all_bytes_ += 1 + static_cast<std::int64_t>(message.data.size());
    }
    if (idle_now_ > 0) {
      idle_bytes_ += idle_now_ + (changed_something_ ? 0 : address_and_pointer);
      if (!noticed_ && idle_bytes_ >= fewest_idle_bytes) {
        noticed_ = {transaction.end, log_.current_site()};
      }
    }
    idle_now_ = 0;
    changed_something_ = false;
  }

  void conclude(verdict& end) const override {
    const double share = noticed_ ? static_cast<double>(idle_bytes_) / all_bytes_ : 0;
    if (share >= least_idle_share) {
      end.add("redundant-writes", this_chip(), *noticed_,
              {fmt::format("{:.0f} % of the bus time spent on this chip changes nothing: it writes "
                           "what the registers already hold ({} of {} bytes).",
                           100 * share, idle_bytes_, all_bytes_)});
    }
  }

 private:
  std::int64_t all_bytes_ = 0;
  std::int64_t idle_bytes_ = 0;
  std::optional<onset> noticed_;
  // In the transaction under way.
  std::int64_t idle_now_ = 0;
  bool changed_something_ = false;
};

}  // namespace

topic_ptr watch_redundancy(const model::chip_core& chip, const rule_context& /*context*/,
                           finding_log& log) {
  return std::make_unique<redundancy_topic>(chip, log);
}

}  // namespace is31sim::rules
