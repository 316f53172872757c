#include "testbench/cli/replay/pin_channels.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>

#include "models/chips/common/parts.h"
#include "testbench/formats/capture/channel_names.h"
#include "testbench/support/text/strings.h"

namespace is31sim::replay {
namespace {

struct captured_pin {
  chip_pin pin;
  const char* name;
  const char* option;
  std::optional<model::feature> feature;  // that a part needs to have it
};

// Whether `word` is in `name`, with no letter before it and none after it.
bool has_word(std::string_view name, std::string_view word, bool allows_number) {
  const std::string within = " " + text::lower_case(name) + " ";
  const std::string wanted = text::lower_case(word);
  for (std::size_t at = within.find(wanted, 1); at != std::string::npos && !wanted.empty();
       at = within.find(wanted, at + 1)) {
    const unsigned char before = within[at - 1];
    const unsigned char after = within[at + wanted.size()];
    if (std::isalnum(before) == 0 &&
        (allows_number ? std::isalpha(after) : std::isalnum(after)) == 0) {
      return true;
    }
  }
  return false;
}

// Finds one pin's channels.
class pin_finder {
 public:
  pin_finder(const captured_pin& pin, const board_spec& board,
             const std::vector<capture::channel_name>& channels, pin_channels& found)
      : pin_(pin), board_(board), channels_(channels), found_(found) {}

  void find(const std::vector<std::string>& words, std::size_t most_wires) {
    for (const std::string& word : words) {
      text::located({pin_.option}, [&] { take_option(word); });
    }
    if (words.empty()) {
      find_by_name();
    }
    std::map<int, std::vector<int>> chips_by_channel;
    for (int chip = 0; chip < static_cast<int>(board_.chips.size()); ++chip) {
      const std::optional<int> channel = own_.count(chip) != 0 ? own_.at(chip) : shared_;
      if (channel && has_pin(chip)) {
        chips_by_channel[*channel].push_back(chip);
      }
    }
    if (found_.wires.size() + chips_by_channel.size() > most_wires) {
      found_.remarks.push_back(fmt::format("{} is not followed, as only {} channels can be.",
                                           pin_.name, capture::max_selected));
      return;
    }
    std::vector<std::string> owners;
    for (const auto& [channel, chips] : chips_by_channel) {
      found_.wires.push_back({pin_.pin, channel, label(channel), chips});
      owners.push_back(fmt::format("of {} is {}", names_of(chips), label(channel)));
    }
    if (!owners.empty()) {
      found_.remarks.push_back(
          fmt::format("{} {}.", pin_.name, text::list_of({owners.begin(), owners.end()}, "and")));
    }
  }

 private:
  std::string names_of(const std::vector<int>& chips) const {
    std::vector<std::string_view> names;
    names.reserve(chips.size());
    for (const int chip : chips) {
      names.emplace_back(board_.chips[chip].name);
    }
    return text::list_of(names, "and");
  }

  bool has_pin(int chip) const {
    return !pin_.feature || model::info(board_.chips[chip].id).has(*pin_.feature);
  }

  std::string label(int channel) const {
    return text::quote(capture::label_of(channels_, channel));
  }

  void take_option(const std::string& word) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos) {
      shared_ = channel_called(word);
      return;
    }
    const std::optional<int> chip = board_.find_chip(word.substr(0, equals));
    if (!chip || !has_pin(*chip)) {
      throw text::input_error(fmt::format("the board has no chip {} with the pin {}",
                                          text::quote(word.substr(0, equals)), pin_.name));
    }
    own_[*chip] = channel_called(word.substr(equals + 1));
  }

  std::optional<int> channel_called(const std::string& name) const {
    if (name == "none") {
      return std::nullopt;
    }
    if (channels_.empty()) {
      throw text::input_error("a table has no channels; export the raw data, or use --at");
    }
    const std::vector<int> called = capture::channels_called(channels_, name);
    if (called.empty()) {
      constexpr int most_listed = 24;
      std::string list = label(0);
      for (int channel = 1; channel < std::min<int>(channels_.size(), most_listed); ++channel) {
        list += ", " + label(channel);
      }
      throw text::input_error(fmt::format("{} is no channel; the channels are {}{}",
                                          text::quote(name), list,
                                          channels_.size() > most_listed ? " and more" : ""));
    }
    if (!are_one_wire(called)) {
      throw text::input_error(
          fmt::format("{} may be {} or {}", text::quote(name), label(called[0]), label(called[1])));
    }
    return called[0];
  }

  // A simulator shows a wire again in each module that it enters.
  bool are_one_wire(const std::vector<int>& channels) const {
    const capture::channel_name& first = channels_[channels[0]];
    return std::all_of(channels.begin() + 1, channels.end(), [&](int index) {
      const capture::channel_name& other = channels_[index];
      return text::equal_ignoring_case(other.name, first.name) &&
             text::starts_with(other.scope, first.scope + ".");
    });
  }

  void find_by_name() {
    std::map<std::optional<int>, std::vector<int>> by_chip;
    for (int index = 0; index < static_cast<int>(channels_.size()); ++index) {
      if (has_word(channels_[index].name, pin_.name, true)) {
        by_chip[chip_named_in(channels_[index].path())].push_back(index);
      }
    }
    const bool names_chips = by_chip.size() > by_chip.count(std::nullopt);
    for (auto& [chip, named] : by_chip) {
      // Beside u1's, a channel such as u7.SDB is that of a chip that is not on this board.
      // SDB2 is unlikely to be that of every chip.
      const bool may_be_shared =
          !names_chips &&
          (board_.chips.size() == 1 || has_word(channels_[named[0]].name, pin_.name, false));
      const bool is_clear = are_one_wire(named) && (chip || may_be_shared);
      if (is_clear) {
        (chip ? own_[*chip] : shared_) = named[0];
      } else if (!board_.chips.empty()) {
        found_.remarks.push_back(
            fmt::format("{} is not followed, as nothing says whose {} it is; give {} CHIP=CHANNEL.",
                        label(named[0]), pin_.name, pin_.option));
      }
    }
  }

  std::optional<int> chip_named_in(const std::string& path) const {
    for (int chip = 0; chip < static_cast<int>(board_.chips.size()); ++chip) {
      if (has_word(path, board_.chips[chip].name, false)) {
        return chip;
      }
    }
    return std::nullopt;
  }

  captured_pin pin_;
  const board_spec& board_;
  const std::vector<capture::channel_name>& channels_;
  pin_channels& found_;
  std::map<int, std::optional<int>> own_;  // by chip
  std::optional<int> shared_;              // by every other chip
};

}  // namespace

pin_channels find_pin_channels(const pin_choice& choice, const board_spec& board,
                               const std::vector<capture::channel_name>& channels,
                               std::size_t bus_count) {
  pin_channels found;
  const auto find = [&](const captured_pin& pin, const std::vector<std::string>& words) {
    pin_finder(pin, board, channels, found).find(words, capture::max_selected - 2 * bus_count);
  };
  find({chip_pin::sdb, "SDB", "--sdb", std::nullopt}, choice.sdb);
  find({chip_pin::iicrst, "IICRST", "--iicrst", model::feature::iicrst_pin}, choice.iicrst);
  find({chip_pin::intb, "INTB", "--intb", model::feature::intb_pin}, choice.intb);
  return found;
}

}  // namespace is31sim::replay
