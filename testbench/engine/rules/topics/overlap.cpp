// bursts-overlap
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

constexpr picoseconds back_to_back = std::chrono::milliseconds{2};
constexpr int fewest_bursts = 3;
constexpr int smallest_chunk = 6;  // less is a few LEDs being redrawn

// A fill or a ramp: its first byte belongs to the picture.
bool is_smooth(const std::vector<std::uint8_t>& data) {
  for (std::size_t index = 3; index < data.size(); ++index) {
    if (static_cast<std::uint8_t>(data[index] - data[index - 1] - data[2] + data[1]) != 0) {
      return false;
    }
  }
  return true;
}

class overlap_topic final : public chip_topic {
 public:
  overlap_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log) {
    for (const model::register_block& block : chip.part().registers.blocks()) {
      if (block.kind == register_kind::pwm) {
        end_of_pwm_ = std::max(end_of_pwm_, block.last + 1);
      }
    }
  }

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    for (const model::seen_message& message : transaction.messages) {
      if ((message.chips & model::only_chip(chip_.setup().index)) != 0 && !message.is_read &&
          message.data.size() > 1 && !transaction.fault_injected) {
        take(message.data, transaction);
      }
    }
  }

  void conclude(verdict& end) const override {
    if (steps_like_addresses() && end.ends_with(stepping_.found)) {
      end.add("bursts-overlap", this_chip(), *stepping_.found, address_as_data());
    }
  }

 private:
  struct burst {
    int page = 0;
    int start = -1;
    int size = 0;  // with no register address
    int first_byte = 0;
    bool has_light = false;
    picoseconds end{0};
  };
  struct series {
    int count = 1;
    int step = 0;
    bool has_evidence = false;
    std::optional<onset> found;
  };

  void take(const std::vector<std::uint8_t>& data, const model::seen_transaction& transaction) {
    const int page = chip_.status().page;
    if (data.size() == 2 && data[0] >= chip_.part().registers.page_size) {
      const register_kind kind = model::describe_register(chip_.part(), page, data[0]).kind;
      if (kind == register_kind::unlock || kind == register_kind::page_select) {
        last_.end = transaction.end;
        return;
      }
    }
    const bool follows = data[0] == last_.start && page == last_.page &&
                         transaction.begin - last_.end < back_to_back;
    if (follows || growing_.count > 1 || stepping_.count > 1) {
      follow_growth(follows, data, transaction.begin);
      follow_steps(follows, data, transaction.begin);
    }
    const bool has_light =
        data[1] != 0 || std::any_of(data.begin() + 1, data.end(), [](int b) { return b != 0; });
    last_ = {page, data[0], static_cast<int>(data.size()) - 1, data[1], has_light, transaction.end};
  }

  // The last chunk of a picture may be shorter than the others.
  void follow_growth(bool follows, const std::vector<std::uint8_t>& data, picoseconds time) {
    const int step = static_cast<int>(data.size()) - 1 - last_.size;
    const bool grows =
        growing_.count == 1 ? step >= smallest_chunk : step > 0 && step <= growing_.step;
    if (!follows || !grows ||
        !std::all_of(&data[1], &data[1 + last_.size], [](int byte) { return byte == 0; })) {
      growing_ = {};
      return;
    }
    growing_.step = std::max(growing_.step, step);
    growing_.has_evidence |= last_.has_light;
    if (++growing_.count >= fewest_bursts && growing_.has_evidence) {
      log_.record("bursts-overlap", this_chip(), time, [&] {
        return wording{
            fmt::format(
                "Burst after burst starts at {}. Each is {} bytes longer, and writes zeros "
                "over what the last one wrote, so only the last chunk of the picture stays.",
                start_name(), growing_.step),
            "Start each chunk with its own register address, and send only that chunk's bytes."};
      });
    }
  }

  void follow_steps(bool follows, const std::vector<std::uint8_t>& data, picoseconds time) {
    const int step = data[1] - last_.first_byte;
    const int chunk = last_.size - 1;
    const bool steps = stepping_.count == 1
                           ? chunk >= smallest_chunk && step >= chunk && step <= 2 * chunk
                           : step == stepping_.step;
    if (!follows || !steps) {
      if (steps_like_addresses()) {
        log_.record_since("bursts-overlap", this_chip(), *stepping_.found,
                          [&] { return address_as_data(); });
      }
      stepping_ = {};
      return;
    }
    stepping_.step = step;
    stepping_.has_evidence = stepping_.has_evidence || !is_smooth(data);
    if (++stepping_.count == fewest_bursts) {
      stepping_.found = onsets_.at(time);
    }
  }

  // Addresses stop where the registers do, and a fade goes on.
  bool steps_like_addresses() const {
    return stepping_.found && stepping_.has_evidence &&
           last_.first_byte + last_.size - 1 <= end_of_pwm_;
  }

  std::string start_name() const { return name_register(chip_, last_.page, last_.start); }

  wording address_as_data() const {
    return {fmt::format("{} bursts in a row start at {}, and their first data bytes rise by {} as "
                        "register addresses would. Each overwrites the last, so the rest of the "
                        "picture is never written.",
                        stepping_.count, start_name(), stepping_.step),
            "Send the register address as the first byte, and as one byte only: an extra byte "
            "before it, such as the high half of a 16-bit address, takes its place."};
  }

  onset_sampler onsets_;
  int end_of_pwm_ = 0;
  burst last_;
  series growing_, stepping_;
};

}  // namespace

topic_ptr watch_overlap(const model::chip_core& chip, const rule_context& /*context*/,
                        finding_log& log) {
  return std::make_unique<overlap_topic>(chip, log);
}

}  // namespace is31sim::rules
