#include "testbench/engine/rules/other_parts.h"

#include <fmt/format.h>

#include <set>
#include <tuple>
#include <utility>

#include "models/chips/common/chip_core.h"
#include "models/chips/common/traffic_matcher.h"
#include "testbench/engine/rules/chip_queries.h"
#include "testbench/support/text/strings.h"

namespace is31sim::rules {
namespace {

using model::register_kind;
using match = model::traffic_matcher::match;

match match_of(const model::part_info& part, const std::vector<heard_message>& traffic) {
  const auto matcher = part.family->make_matcher();
  for (const heard_message& message : traffic) {
    matcher->on_address(message.is_read, message.acknowledged);
    for (std::size_t index = 1; !message.is_read && index < message.data.size(); ++index) {
      matcher->on_write(message.data[0] + index - 1, message.data[index], index == 1);
    }
  }
  return matcher->verdict(part);
}

// What a part makes of the traffic.
struct trial final : model::chip_observer {
  trial(const model::part_info& part, const std::vector<heard_message>& traffic,
        bool from_power_on) {
    model::chip_setup setup;
    setup.id = part.id;
    setup.address = part.base_address;
    setup.from_power_on = from_power_on;
    const auto chip = model::make_core(setup);
    chip->watch(*this);
    picoseconds time{0};
    for (const heard_message& message : traffic) {
      time += std::chrono::milliseconds{1};
      chip->start(time, message.is_read);
      for (const std::uint8_t byte : message.data) {
        std::ignore = message.is_read ? chip->read(time) : chip->write(time, {}, &byte, 1);
      }
      chip->stop(time);
      runs |= chip->status().enabled && chip->status().gcc > 0;
    }
    chip->advance_to(time + std::chrono::milliseconds{1});
    lights = chip->first_light().has_value();
  }

  void on_access(const model::chip_core& chip, const model::register_access& access) override {
    if (access.is_read || access.values[0] == 0 ||
        access.outcome == model::access_outcome::page_unknown) {
      return;
    }
    const bool has_no_led = access.target.kind == register_kind::pwm &&
                            !model::led_of(chip.part(), access.target.index) &&
                            access.previous != access.values[0];
    if (access.outcome != model::access_outcome::applied || access.reserved != nullptr ||
        (access.values[0] & access.target.reserved_bits) != 0 || has_no_led) {
      misfits.emplace(access.target.paged ? access.page : model::every_page, access.address);
    }
  }

  std::set<std::pair<int, int>> misfits;  // the registers that get what they cannot take
  bool runs = false;
  bool lights = false;
};

std::string span_of(const model::register_block& block) {
  return model::byte_text(block.first) +
         (block.last != block.first ? "-" + model::byte_text(block.last) : "") +
         (block.page != model::every_page ? fmt::format(" of page {}", block.page) : "");
}

// Where the main registers of the two differ. Empty if they do not.
std::string contrast(const model::part_info& other, const model::part_info& own) {
  std::vector<std::string> theirs;
  std::vector<std::string> ours;
  for (const register_kind kind :
       {register_kind::pwm, register_kind::led_control, register_kind::configuration}) {
    if (other.has(kind) && own.has(kind)) {
      const model::register_block block = whole_span(other, other.registers.block(kind));
      const std::string here = span_of(whole_span(own, own.registers.block(kind)));
      if (span_of(block) != here) {
        theirs.push_back(fmt::format("{} at {}", block.name, span_of(block)));
        ours.push_back(here);
      }
    }
  }
  return ours.empty() ? ""
                      : fmt::format(", which has {}; the {} has {} at {}",
                                    text::list_of({theirs.begin(), theirs.end()}, "and"), own.name,
                                    ours.size() > 1 ? "them" : "it",
                                    text::list_of({ours.begin(), ours.end()}, "and"));
}

}  // namespace

std::optional<wording> meant_for_another_part(const std::vector<heard_message>& traffic,
                                              const model::chip_setup& chip) {
  // A slip of one address makes sense on a larger relative too.
  constexpr std::size_t more_than_a_slip = 3;
  const model::part_info& own = model::info(chip.id);
  const trial here(own, traffic, chip.from_power_on);
  const model::part_info* best = nullptr;
  std::tuple<std::size_t, bool, bool> best_rank;
  for (const model::part_info& part : model::all_parts()) {
    const match matched = part.id == own.id ? match::none : match_of(part, traffic);
    if (matched == match::none) {
      continue;
    }
    const trial there(part, traffic, chip.from_power_on);
    const bool is_likely = matched == match::likely;
    const bool makes_sense =
        there.runs &&
        (there.misfits.empty() || (is_likely && there.misfits.size() < here.misfits.size()));
    const bool is_better = part.family == own.family
                               ? there.lights && here.misfits.size() >= more_than_a_slip &&
                                     (is_likely || !contrast(part, own).empty())
                               : !here.runs || !here.misfits.empty();
    const std::tuple rank{there.misfits.size(), !is_likely, !there.lights};
    if (makes_sense && is_better && (best == nullptr || rank < best_rank)) {
      best = &part;
      best_rank = rank;
    }
  }
  if (best == nullptr) {
    return std::nullopt;
  }
  return wording{
      fmt::format("This looks like a driver for the {}{}.", best->name, contrast(*best, own)),
      fmt::format("Use a driver for the {}, or name the {} on the board if that is what is fitted.",
                  own.name, best->name)};
}

}  // namespace is31sim::rules
