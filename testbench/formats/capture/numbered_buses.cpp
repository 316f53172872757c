#include "testbench/formats/capture/numbered_buses.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "testbench/formats/capture/channel_names.h"
#include "testbench/formats/capture/spike_filter.h"

namespace is31sim::capture {
namespace {

class numbered_search {
 public:
  numbered_search(const capture_file& file, const level_opener& opener,
                  const capture_options& options, picoseconds spike)
      : file_(file), opener_(opener), options_(options), spike_(spike) {
    const std::unique_ptr<level_reader> reader = opener(file);
    const std::vector<channel_name>& channels = reader->header().channels;
    for (std::size_t index = 0; index < channels.size(); ++index) {
      if (likeness(channels[index], "scl") + likeness(channels[index], "sda") > 0) {
        const std::optional<int> number = bus_number_of(channels[index]);
        (number ? by_number_[*number] : unnumbered_).push_back(static_cast<int>(index));
      }
    }
  }

  std::vector<int> numbers_in_names() const {
    std::vector<int> numbers;
    numbers.reserve(by_number_.size());
    for (const auto& named : by_number_) {
      numbers.push_back(named.first);
    }
    return numbers;
  }

  // Has no bus if none of these is there.
  found_buses find(const std::vector<int>& numbers) {
    for (const auto& [number, named] : options_.numbered) {
      keep(number, find_bus(*opener_(file_), named, spike_));
    }
    for (const int number : numbers) {
      if (found_.count(number) == 0 && by_number_.count(number) != 0) {
        if (std::optional<found_bus> bus = find_among(by_number_.at(number))) {
          keep(number, std::move(*bus));
        }
      }
    }
    if (!found_.empty() && found_.count(0) == 0 && by_number_.count(0) == 0 &&
        std::count(numbers.begin(), numbers.end(), 0) != 0) {
      find_bus_zero();
    }
    found_buses all;
    for (auto& [number, bus] : found_) {
      all.numbers.push_back(number);
      all.buses.push_back(std::move(bus));
    }
    for (const auto& [number, channels] : by_number_) {
      if (untaken(channels).size() > 1 && std::count(numbers.begin(), numbers.end(), number) == 0) {
        all.remarks.push_back(
            fmt::format("The capture's channels for bus {} are not replayed.", number));
      }
    }
    return all;
  }

 private:
  std::vector<int> untaken(std::vector<int> channels) const {
    const auto is_taken = [&](int channel) { return taken_.count(channel) != 0; };
    channels.erase(std::remove_if(channels.begin(), channels.end(), is_taken), channels.end());
    return channels;
  }

  std::optional<found_bus> find_among(const std::vector<int>& channels) const {
    const std::vector<int> left = untaken(channels);
    return left.size() < 2 ? std::nullopt : find_bus_among(*opener_(file_), left, spike_);
  }

  // Arduino's pins are SCL and SCL1. But in a simulator, plain SCL may be another name for SCL1.
  void find_bus_zero() {
    std::optional<found_bus> bus = find_among(unnumbered_);
    if (bus && std::none_of(found_.begin(), found_.end(), [&](const auto& other) {
          return other.second.edges.times == bus->edges.times;
        })) {
      keep(0, std::move(*bus));
    }
  }

  void keep(int number, found_bus bus) {
    if (!taken_.insert(bus.sda).second) {
      throw text::input_error(
          fmt::format("bus {} is given another bus's SDA: {}", number, bus.description));
    }
    taken_.insert(bus.scl);
    if (found_.size() == max_selected / 2) {
      throw text::input_error(
          fmt::format("more than {} buses carry traffic, which is the limit", max_selected / 2));
    }
    found_.emplace(number, std::move(bus));
  }

  const capture_file& file_;
  const level_opener& opener_;
  const capture_options& options_;
  picoseconds spike_;
  std::map<int, std::vector<int>> by_number_;  // channels named like SCL or SDA
  std::vector<int> unnumbered_;
  std::map<int, found_bus> found_;
  std::set<int> taken_;
};

found_buses find_buses_past(picoseconds spike, const capture_file& file, const level_opener& opener,
                            const capture_options& options) {
  const bool names_one_bus = !options.scl.empty() || !options.sda.empty();
  if (!names_one_bus && (!options.wanted_buses.empty() || !options.numbered.empty())) {
    found_buses found = numbered_search(file, opener, options, spike).find(options.wanted_buses);
    if (!found.buses.empty()) {
      return found;
    }
  }
  try {
    return {{find_bus(*opener(file), {options.scl, options.sda}, spike)}, {}, {}};
  } catch (const ambiguous_bus&) {
    if (!options.wants_every_bus || names_one_bus) {
      throw;
    }
    numbered_search search(file, opener, options, spike);
    std::vector<int> numbers = search.numbers_in_names();
    numbers.push_back(0);
    found_buses found = search.find(numbers);
    if (found.buses.size() < 2) {
      throw;
    }
    return found;
  }
}

}  // namespace

// A simulator's bus may be clocked at any speed, and is better found too fast than not at all.
found_buses find_buses(const capture_file& file, const level_opener& opener,
                       const capture_options& options) {
  try {
    return find_buses_past(longest_spike, file, opener, options);
  } catch (const missing_bus&) {
    found_buses found = find_buses_past(no_spikes, file, opener, options);
    found.ignores_spikes = false;
    return found;
  }
}

}  // namespace is31sim::capture
