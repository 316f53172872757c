// burst-repeated
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

constexpr picoseconds between_chunks = std::chrono::milliseconds{2};
constexpr int fewest_chunks = 3;

// A page of PWM bytes is sent in chunks, and a loop that loses its offset sends the first chunk as
// many times as the page has chunks. Any other number of repeats is only a redraw.
class repeat_topic final : public chip_topic {
 public:
  repeat_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log) {}

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    const model::seen_message& message = transaction.messages.back();
    if (transaction.nacked() || message.is_read) {
      return;
    }
    if (message.data == burst_ && transaction.begin - end_ < between_chunks) {
      if (++count_ == 2) {
        repeated_ = onsets_.at(transaction.begin);
      }
    } else {
      if (stands_for_a_page()) {
        log_.record_since("burst-repeated", this_chip(), repeated_, [&] { return describe(); });
      }
      burst_ = message.data;
      page_ = chip_.status().page;
      count_ = 1;
    }
    end_ = transaction.end;
  }

  void conclude(verdict& end) const override {
    if (stands_for_a_page() && end.ends_with(onset{end_})) {
      end.add("burst-repeated", this_chip(), repeated_, describe());
    }
  }

 private:
  int chunk_size() const { return static_cast<int>(burst_.size()) - 1; }

  int pwm_bytes_of_page() const {
    int bytes = 0;
    for (const model::register_block& block : chip_.part().registers.blocks()) {
      if (block.kind == model::register_kind::pwm && block.page == page_) {
        bytes = std::max(bytes, block.last + 1);
      }
    }
    return bytes;
  }

  bool stands_for_a_page() const {
    return count_ >= fewest_chunks && chunk_size() > 1 && burst_.front() == 0 &&
           (pwm_bytes_of_page() + chunk_size() - 1) / chunk_size() == count_;
  }

  wording describe() const {
    const int last = pwm_bytes_of_page() - 1;
    return {
        fmt::format("The same {0} bytes go to {1} {2} times in a row. {2} chunks of {0} would "
                    "fill the page, but the address never advances, so {3} to {4} of that page "
                    "are not written and their LEDs do not change.",
                    chunk_size(), name_register(chip_, page_, 0), count_,
                    model::byte_text(chunk_size()), model::byte_text(last))};
  }

  onset_sampler onsets_;
  std::vector<std::uint8_t> burst_;  // with its register address
  int page_ = 0;
  int count_ = 0;
  picoseconds end_{0};
  onset repeated_;
};

}  // namespace

topic_ptr watch_repeated_bursts(const model::chip_core& chip, const rule_context& /*context*/,
                                finding_log& log) {
  const model::part_info& part = chip.part();
  const auto page_of = [&](int cell) {
    return part.registers.place_of(model::register_kind::pwm, cell).page;
  };
  const bool spans_pages = page_of(0) != page_of(part.cell_count() - 1);
  return spans_pages ? std::make_unique<repeat_topic>(chip, log) : nullptr;
}

}  // namespace is31sim::rules
