#include "testbench/cli/replay/census_report.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"

namespace is31sim::replay {
namespace {

std::string describe_parts(const census_entry& seen) {
  if (seen.switch_part != nullptr) {
    return fmt::format("; the traffic fits a {} switch", seen.switch_part->name);
  }
  std::vector<std::string_view> names(seen.parts.size());
  std::transform(seen.parts.begin(), seen.parts.end(), names.begin(),
                 [](const model::part_info* part) { return part->name; });
  return names.empty() ? "" : "; the traffic fits an " + text::list_of(names);
}

// A bus scan leaves over a hundred, so they share a line.
std::string describe_unanswered(const std::vector<const census_entry*>& unanswered,
                                const std::string& bus) {
  constexpr std::size_t most_listed = 6;
  std::string line = fmt::format("Nothing answers{} at", bus.empty() ? "" : " on " + bus);
  for (std::size_t at = 0; at < std::min(unanswered.size(), most_listed); ++at) {
    line += fmt::format("{} 0x{:02x} ({})", at == 0 ? "" : ",", unanswered[at]->address,
                        report::counted(unanswered[at]->transactions, "transaction"));
  }
  if (unanswered.size() > most_listed) {
    line += fmt::format(" and {} more addresses", unanswered.size() - most_listed);
  }
  return line + ".";
}

class census_writer {
 public:
  explicit census_writer(const board_spec& board) : board_(board) {}

  void add_bus(int number, const std::vector<census_entry>& entries) {
    const std::string bus_key = board_.has_several_buses() ? fmt::format(",bus={}", number) : "";
    const std::map<int, std::string> switches = name_switches(number, entries);
    std::vector<const census_entry*> unanswered;
    for (const census_entry& seen : entries) {
      if (seen.answers == 0) {
        unanswered.push_back(&seen);
        continue;
      }
      const std::string via =
          seen.behind
              ? fmt::format("{}.{}", switches.at(seen.behind->switch_address), seen.behind->channel)
              : "";
      add_line(seen, board_.describe({number, via, {}}));
      if (seen.switch_part != nullptr) {
        devices_ += fmt::format(" --device {}@0x{:02x},name={}{}", seen.switch_part->name,
                                seen.address, switches.at(seen.address), bus_key);
      } else if (!seen.parts.empty()) {
        chips_ += fmt::format(" --chip {}@0x{:02x}{}{}", seen.parts[0]->name, seen.address, bus_key,
                              via.empty() ? "" : ",via=" + text::shell_quote(via));
      }
    }
    if (!unanswered.empty()) {
      lines_.push_back(describe_unanswered(unanswered, board_.describe({number, "", {}})));
    }
  }

  std::vector<std::string> finish() {
    if (!chips_.empty()) {
      lines_.push_back("To see the LEDs, add:" + devices_ + chips_);
    } else if (!devices_.empty()) {
      lines_.push_back("To follow the selections, add:" + devices_ +
                       ", and via= to each chip behind a switch.");
    } else if (board_.chips.empty()) {
      lines_.emplace_back("None of the traffic shows an LED driver, so no part is suggested.");
    }
    return std::move(lines_);
  }

 private:
  std::map<int, std::string> name_switches(int bus, const std::vector<census_entry>& entries) {
    std::map<int, std::string> names;
    for (const device_spec& device : board_.devices) {
      if (device.is_switch() && device.place.bus_number() == bus) {
        names[device.address] = device.name;
      }
    }
    for (const census_entry& seen : entries) {
      if (seen.switch_part != nullptr) {
        names[seen.address] = free_name();
      }
    }
    return names;
  }

  std::string free_name() {
    for (;;) {
      std::string name = ++names_tried_ == 1 ? "mux" : fmt::format("mux{}", names_tried_);
      if (!board_.find_device(name) && !board_.find_chip(name)) {
        return name;
      }
    }
  }

  void add_line(const census_entry& seen, const std::string& place) {
    lines_.push_back(fmt::format(
        "Device at 0x{:02x}{}: {}{}{}.", seen.address, place.empty() ? "" : " on " + place,
        report::counted(seen.transactions, "transaction"),
        seen.nacks == 0 ? "" : fmt::format(", {} NACKed", seen.nacks), describe_parts(seen)));
  }

  const board_spec& board_;
  std::vector<std::string> lines_;
  std::string devices_, chips_;  // options
  int names_tried_ = 0;
};

}  // namespace

std::vector<std::string> describe_census(const std::vector<const address_census*>& buses,
                                         const board_spec& board) {
  census_writer writer(board);
  for (const address_census* bus : buses) {
    writer.add_bus(bus->bus_number(), bus->entries());
  }
  return writer.finish();
}

}  // namespace is31sim::replay
