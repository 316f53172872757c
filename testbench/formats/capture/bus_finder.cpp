#include "testbench/formats/capture/bus_finder.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "testbench/formats/capture/channel_names.h"
#include "testbench/formats/capture/sampled_decoder.h"
#include "testbench/formats/capture/spike_filter.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

constexpr std::size_t most_listed = 24;
constexpr int named_by_option = 3;  // above any likeness()
// Where the names leave a choice, a second bus has this long to show itself.
constexpr std::int64_t changes_to_rule_out_rivals = 1 << 20;

struct candidate {
  int channel;
  int as_scl;  // how strongly its name or an option says so
  int as_sda;
  std::int64_t edges = 0;
};

struct trial {
  int scl;  // places among the candidates
  int sda;
  int rank;
  bool named;
  bool allowed;  // by the options
  sampled_decoder decoder;

  bool carries_i2c() const {
    return named ? decoder.counts().may_be_i2c() : decoder.counts().must_be_i2c();
  }
};

class bus_finder {
 public:
  // With `options`, `among` must be every channel.
  bus_finder(level_reader& reader, channel_pair options, const std::vector<int>& among)
      : reader_(reader), channels_(reader.header().channels), options_(std::move(options)) {
    choose_candidates(among);
  }

  std::optional<found_bus> find(picoseconds spike) {
    survey(spike);
    const std::vector<const trial*> buses = best_buses();
    if (buses.empty()) {
      return std::nullopt;
    }
    if (buses.size() > 1) {
      throw ambiguous_bus(explain_rivals(buses));
    }
    const trial& bus = *buses[0];
    return found_bus{candidates_[bus.scl].channel, candidates_[bus.sda].channel, describe(bus),
                     std::move(edges_)};
  }

  missing_bus no_bus() const { return missing_bus(explain_no_bus()); }

 private:
  void choose_candidates(const std::vector<int>& among) {
    for (const int index : among) {
      candidates_.push_back(
          {index, likeness(channels_[index], "scl"), likeness(channels_[index], "sda")});
    }
    apply_option("--scl", options_.scl, &candidate::as_scl);
    apply_option("--sda", options_.sda, &candidate::as_sda);
    if (candidates_.size() > max_selected) {
      std::stable_sort(
          candidates_.begin(), candidates_.end(), [](const auto& one, const auto& other) {
            return std::max(one.as_scl, one.as_sda) > std::max(other.as_scl, other.as_sda);
          });
      candidates_.resize(max_selected);
    }
  }

  void apply_option(const char* option, const std::string& name, int candidate::*role) {
    if (name.empty()) {
      return;
    }
    const std::vector<int> called = channels_called(channels_, name);
    if (called.empty()) {
      throw text::input_error(fmt::format("{} names {}, which is no channel; {}", option,
                                          text::quote(name), list_channels(false)));
    }
    for (const int channel : called) {
      candidates_[channel].*role = named_by_option;
    }
  }

  void survey(picoseconds spike) {
    std::vector<int> selected(candidates_.size());
    std::transform(candidates_.begin(), candidates_.end(), selected.begin(),
                   [](const candidate& one) { return one.channel; });
    reader_.select(selected, 0);
    spike_filter changes(reader_, spike, nullptr);
    level_change change;
    if (!changes.next(change)) {
      return;
    }
    begin_trials(change);
    std::uint64_t before = change.levels;
    for (std::int64_t count = 1; changes.next(change); ++count) {
      feed(change, change.levels ^ before);
      before = change.levels;
      if (edges_.times.size() < first_edges::enough) {
        edges_.times.push_back(change.time);
        edges_.resolution = reader_.resolution();
      }
      if (count % first_edges::enough == 0 && is_settled(count)) {
        break;
      }
    }
  }

  void begin_trials(const level_change& first) {
    const int count = static_cast<int>(candidates_.size());
    trials_of_.resize(count);
    for (int scl = 0; scl < count; ++scl) {
      for (int sda = 0; sda < count; ++sda) {
        if (scl != sda) {
          trials_of_[scl].push_back(trials_.size());
          trials_of_[sda].push_back(trials_.size());
          trials_.push_back(make_trial(scl, sda, first));
        }
      }
    }
  }

  trial make_trial(int scl, int sda, const level_change& first) const {
    const int as_scl = candidates_[scl].as_scl;
    const int as_sda = candidates_[sda].as_sda;
    const bool allowed = (options_.scl.empty() || as_scl == named_by_option) &&
                         (options_.sda.empty() || as_sda == named_by_option);
    return {scl,
            sda,
            as_scl + as_sda,
            as_scl > 0 && as_sda > 0,
            allowed,
            {first.time, is_set(first.levels, scl), is_set(first.levels, sda), nullptr}};
  }

  static bool is_set(std::uint64_t bits, int place) { return (bits >> place & 1U) != 0; }

  void feed(const level_change& change, std::uint64_t changed) {
    for (std::uint64_t left = changed; left != 0; left &= left - 1) {
      const int place = __builtin_ctzll(left);
      ++candidates_[place].edges;
      for (const std::size_t index : trials_of_[place]) {
        trial& pair = trials_[index];
        if (pair.scl == place || !is_set(changed, pair.scl)) {
          pair.decoder.feed(change.time, is_set(change.levels, pair.scl),
                            is_set(change.levels, pair.sda));
        }
      }
    }
  }

  // The search ends early only for a pair whose names fit at least as well as any other's.
  bool is_settled(std::int64_t changes) const {
    const std::vector<const trial*> buses = best_buses();
    if (buses.empty()) {
      return false;
    }
    int equals = 0;
    for (const trial& pair : trials_) {
      if (pair.allowed && pair.named && pair.rank > buses[0]->rank) {
        return false;
      }
      equals += pair.allowed && pair.rank >= buses[0]->rank ? 1 : 0;
    }
    return equals == 1 || changes >= changes_to_rule_out_rivals;
  }

  // An output of a device on the bus changes in step with it, and can pass for a far quieter bus.
  static bool is_echo(const trial& pair, const std::vector<const trial*>& buses) {
    return std::any_of(buses.begin(), buses.end(), [&](const trial* bus) {
      const bool is_tied = pair.scl == bus->sda || pair.sda == bus->scl || pair.sda == bus->sda;
      return is_tied && bus->decoder.counts().bytes > 4 * pair.decoder.counts().bytes;
    });
  }

  // A simulator shows one wire under many names: pairs with the same traffic count once.
  std::vector<const trial*> best_buses() const {
    std::vector<const trial*> best;
    for (const trial& pair : trials_) {
      if (!pair.allowed || !pair.carries_i2c() || (!best.empty() && pair.rank < best[0]->rank)) {
        continue;
      }
      if (!best.empty() && pair.rank > best[0]->rank) {
        best.clear();
      }
      if (std::none_of(best.begin(), best.end(), [&](const trial* other) {
            return other->decoder.counts().fingerprint == pair.decoder.counts().fingerprint;
          })) {
        best.push_back(&pair);
      }
    }
    const std::vector<const trial*> all = best;
    best.erase(std::remove_if(best.begin(), best.end(),
                              [&](const trial* pair) { return is_echo(*pair, all); }),
               best.end());
    return best;
  }

  std::string label(int place) const { return label_of(channels_, candidates_[place].channel); }

  std::string options_for(const trial& bus) const {
    return text::printable(fmt::format("--scl {} --sda {}", text::shell_quote(label(bus.scl)),
                                       text::shell_quote(label(bus.sda))));
  }

  std::string describe(const trial& bus) const {
    const candidate& scl = candidates_[bus.scl];
    const candidate& sda = candidates_[bus.sda];
    const bool crossed = !bus.named && scl.as_sda > 0 && sda.as_scl > 0;
    return fmt::format("SCL is {} and SDA is {}{}", text::quote(label(bus.scl)),
                       text::quote(label(bus.sda)),
                       crossed     ? " (by their behaviour: the names are crossed)"
                       : bus.named ? ""
                                   : " (by their behaviour)");
  }

  std::string list_channels(bool with_edges) const {
    std::string list;
    const std::size_t listed = std::min(candidates_.size(), most_listed);
    for (std::size_t place = 0; place < listed; ++place) {
      list += (place == 0 ? "" : ", ") + text::quote(label(static_cast<int>(place)));
      if (with_edges) {
        list += fmt::format(" ({} edges)", candidates_[place].edges);
      }
    }
    if (listed < channels_.size()) {
      list += fmt::format(" and {} more", channels_.size() - listed);
    }
    return listed == 0 ? "it has no one-bit channels" : "the channels are " + list;
  }

  std::string explain_no_bus() const {
    if (channels_.size() < 2) {
      return "no I2C was found: SCL and SDA must each be a one-bit channel; " + list_channels(true);
    }
    if (options_.scl.empty() && options_.sda.empty()) {
      return fmt::format(
          "no I2C was found: {}; {}",
          channels_.size() > max_selected
              ? fmt::format("only {} channels are tried, so name the two with --scl and --sda",
                            max_selected)
              : "no two channels behave as SCL and SDA (if two are, name them with --scl and "
                "--sda, or sample faster)",
          list_channels(true));
    }
    const auto other = std::find_if(trials_.begin(), trials_.end(),
                                    [](const trial& pair) { return pair.carries_i2c(); });
    return fmt::format("no I2C was found on the channels named{}; {}",
                       other == trials_.end() ? "" : "; there is with " + options_for(*other),
                       list_channels(true));
  }

  std::string explain_rivals(const std::vector<const trial*>& buses) const {
    std::string choices = options_for(*buses[0]);
    for (std::size_t bus = 1; bus < std::min(buses.size(), most_listed); ++bus) {
      choices += ", or " + options_for(*buses[bus]);
    }
    return fmt::format(
        "the bus is ambiguous: more than one pair of channels carries I2C; choose "
        "{}; {}",
        choices, list_channels(false));
  }

  level_reader& reader_;
  const std::vector<channel_name>& channels_;
  channel_pair options_;
  std::vector<candidate> candidates_;
  std::vector<trial> trials_;
  std::vector<std::vector<std::size_t>> trials_of_;  // by candidate
  first_edges edges_;
};

}  // namespace

found_bus find_bus(level_reader& reader, const channel_pair& named, picoseconds spike) {
  std::vector<int> all(reader.header().channels.size());
  std::iota(all.begin(), all.end(), 0);
  bus_finder finder(reader, named, all);
  if (std::optional<found_bus> bus = finder.find(spike)) {
    return std::move(*bus);
  }
  throw finder.no_bus();
}

std::optional<found_bus> find_bus_among(level_reader& reader, const std::vector<int>& channels,
                                        picoseconds spike) {
  return bus_finder(reader, {}, channels).find(spike);
}

}  // namespace is31sim::capture
