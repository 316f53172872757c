// redundant-writes
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <climits>
#include <utility>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

// Clearing a chip that is clear already, a byte at a time, stays below the first figure.
constexpr std::int64_t fewest_idle_bytes = 2000;
constexpr double least_idle_share = 0.5;

// One block is named if it comes, unchanged, with this many pictures and this share of them all.
constexpr std::int64_t fewest_resends = 20;
constexpr double least_resent_share = 0.8;

constexpr int address_and_pointer = 2;
constexpr int unlock_transaction = address_and_pointer + 1;

// Every byte takes nine clocks, so a share of the bytes is a share of the bus time.
class redundancy_topic final : public chip_topic {
 public:
  using chip_topic::chip_topic;

  interests wants() const override { return {interests::every_access | interests::transactions}; }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (access.target.kind != register_kind::pwm || access.is_read) {
      take_setting(access);
      return;
    }
    int unchanged = 0;
    for (int offset = 0; offset < access.count; ++offset) {
      unchanged += access.values[offset] == access.before[offset] ? 1 : 0;
    }
    follow_pictures(access);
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
        noticed_ = {transaction.end, log_.current_cause()};
      }
    }
    idle_now_ = 0;
    changed_something_ = false;
  }

  void conclude(verdict& end) const override {
    const double share = noticed_ ? static_cast<double>(idle_bytes_) / all_bytes_ : 0;
    const block_state* resent = most_resent();
    if (share >= least_idle_share) {
      end.add("redundant-writes", this_chip(), *noticed_,
              {fmt::format("{:.0f} % of the bus time spent on this chip changes nothing: it writes "
                           "what the registers already hold ({} of {} bytes).{}",
                           100 * share, idle_bytes_, all_bytes_,
                           resent != nullptr ? " " + describe(*resent) : "")});
    } else if (resent != nullptr) {
      end.add("redundant-writes", this_chip(), resent->noticed,
              {describe(*resent), "Send those registers once, and again only when they change."});
    }
  }

 private:
  // The registers of one kind, other than PWM.
  struct block_state {
    const model::register_block* block = nullptr;
    std::int64_t last_picture = -1;  // that it was written with
    bool changed_then = false;
    std::int64_t resends = 0;  // pictures that it came with unchanged
    std::int64_t idle_bytes = 0;
    onset noticed;
  };

  // A read, or one byte that is no PWM byte.
  void take_setting(const model::register_access& access) {
    const register_kind kind = access.target.kind;
    const bool acts_whatever_it_held =
        kind == register_kind::update || kind == register_kind::reset ||
        kind == register_kind::breath_update || kind == register_kind::unlock;
    if (access.is_read || acts_whatever_it_held) {
      changed_something_ = true;
      return;
    }
    const bool is_select = kind == register_kind::page_select;
    const bool is_unchanged = access.values[0] == (is_select ? access.page : access.before[0]);
    if (!is_select && kind != register_kind::unmapped) {
      follow_block(access, is_unchanged);
    }
    if (!is_unchanged) {
      changed_something_ = true;
    } else {
      idle_now_ +=
          is_select && chip_.part().has(register_kind::unlock) ? 1 + unlock_transaction : 1;
    }
  }

  // A picture begins where the addresses stop rising.
  void follow_pictures(const model::register_access& access) {
    const int place = access.page * 256 + access.address;
    pictures_ += place < next_place_ ? 1 : 0;
    next_place_ = place + access.count;
  }

  void follow_block(const model::register_access& access, bool is_unchanged) {
    block_state& state = blocks_[static_cast<std::size_t>(access.target.kind)];
    if (std::exchange(state.last_picture, pictures_) != pictures_) {
      state.changed_then = false;
      if (++state.resends == fewest_resends && state.block == nullptr) {
        state.block = chip_.part().registers.find(access.page, access.address);
        state.noticed = {access.time, log_.current_cause()};
      }
    }
    if (is_unchanged) {
      ++state.idle_bytes;
    } else if (!std::exchange(state.changed_then, true)) {
      --state.resends;
    }
  }

  const block_state* most_resent() const {
    const block_state* most = nullptr;
    for (const block_state& state : blocks_) {
      if (state.resends >= fewest_resends && state.resends >= least_resent_share * pictures_ &&
          (most == nullptr || state.idle_bytes > most->idle_bytes)) {
        most = &state;
      }
    }
    return most;
  }

  std::string describe(const block_state& state) const {
    const model::register_block block = whole_span(chip_.part(), *state.block);
    const bool is_one = block.first == block.last;
    const model::register_place last{block.page, block.last};
    return fmt::format(
        "The register{} for the {} ({}{}) {} sent again, unchanged, with {} of {} "
        "pictures.",
        is_one ? "" : "s", block.name, is_one ? "" : model::byte_text(block.first) + " to ",
        last.text(), is_one ? "is" : "are", std::min(state.resends, pictures_), pictures_);
  }

  std::array<block_state, model::register_kind_count> blocks_;
  std::int64_t pictures_ = 0;
  int next_place_ = INT_MAX;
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
