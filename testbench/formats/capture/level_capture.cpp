#include "testbench/formats/capture/level_capture.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/capture/capture_time.h"
#include "testbench/formats/capture/numbered_buses.h"
#include "testbench/formats/capture/sample_period.h"
#include "testbench/formats/capture/sampled_decoder.h"
#include "testbench/formats/capture/spike_filter.h"
#include "testbench/support/text/units.h"

namespace is31sim::capture {
namespace {

constexpr std::uint64_t scl_bit = 1;
constexpr std::uint64_t sda_bit = 2;

// One bus's two lines on their way to its listener. `levels` has them in its lowest bits.
class bus_lines {
 public:
  bus_lines(picoseconds time, std::uint64_t levels, bool holds_everything,
            model::bus_listener& listener)
      : levels_(levels & (scl_bit | sda_bit)),
        begins_with_start_(holds_everything && levels_ == scl_bit),
        wants_lines_(listener.wants_lines()),
        listener_(listener),
        decoder_(time, scl(), sda() || begins_with_start_, &listener) {
    if (begins_with_start_) {
      decoder_.start_unseen();
    }
    draw(time);
  }

  void feed(picoseconds time, std::uint64_t levels, picoseconds uncertainty) {
    levels &= scl_bit | sda_bit;
    decoder_.set_uncertainty(uncertainty);
    if (levels == levels_) {
      decoder_.hold_until(time);
      return;
    }
    levels_ = levels;
    decoder_.feed(time, scl(), sda());
    draw(time);
  }

  void end(picoseconds time) {
    decoder_.hold_until(time);
    ended_in_transaction_ = decoder_.in_transaction();
  }

  std::vector<std::string> remarks() const {
    std::vector<std::string> lines;
    if (decoder_.began_in_transaction()) {
      lines.emplace_back("The capture begins inside a transaction, which is skipped.");
    }
    if (ended_in_transaction_) {
      lines.emplace_back("The last transaction is cut short.");
    }
    if (decoder_.counts().cut != 0) {
      lines.push_back(fmt::format(
          "Messages that end inside a byte, from a glitch or too low a sample rate: {}.",
          decoder_.counts().cut));
    }
    return lines;
  }

 private:
  bool scl() const { return (levels_ & scl_bit) != 0; }
  bool sda() const { return (levels_ & sda_bit) != 0; }

  void draw(picoseconds time) {
    if (wants_lines_) {
      listener_.on_lines(time, scl(), sda());
    }
  }

  std::uint64_t levels_;
  bool begins_with_start_;
  bool wants_lines_;
  model::bus_listener& listener_;
  sampled_decoder decoder_;
  bool ended_in_transaction_ = false;
};

first_edges first_edges_of(const std::vector<found_bus>& buses) {
  first_edges edges;
  std::vector<picoseconds>& times = edges.times;
  for (const found_bus& bus : buses) {
    times.insert(times.end(), bus.edges.times.begin(), bus.edges.times.end());
    edges.resolution = std::max(edges.resolution, bus.edges.resolution);
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  times.resize(std::min(times.size(), first_edges::enough));
  return edges;
}

// A pulse of one sample may have been as short as any spike. Up to this period it cannot have been
// a pulse of I2C, which lasts 260 ns or more.
picoseconds longest_spike_at(const sample_period& samples) {
  constexpr picoseconds longest_period = std::chrono::nanoseconds{125};
  return samples.is_stated() && samples.period() <= longest_period
             ? std::max(longest_spike, samples.uncertainty() + picoseconds{1})
             : longest_spike;
}

class level_capture final : public bus_capture {
 public:
  level_capture(capture_file file, const level_opener& opener, const capture_options& options)
      : file_(std::move(file)),
        opener_(opener),
        holds_everything_(options.holds_everything),
        found_(text::located({file_.name()}, [&] { return find_buses(file_, opener, options); })),
        reader_(opener_(file_)),
        period_(options.sample_hz ? options.sample_hz : reader_->header().sample_hz,
                first_edges_of(found_.buses)),
        spike_(found_.ignores_spikes ? longest_spike_at(period_) : no_spikes) {}

  std::vector<int> bus_numbers() const override { return found_.numbers; }

  std::vector<channel_name> channels() const override { return reader_->header().channels; }

  picoseconds play(const std::vector<model::bus_listener*>& listeners,
                   const std::vector<followed_channel>& followed) override {
    reopen(followed);
    spike_filter& changes = changes_.emplace(*reader_, spike_, &period_);
    level_change change;
    changes.next(change);
    tell(followed, {picoseconds{0}, change.levels}, ~std::uint64_t{0});
    buses_.clear();
    for (std::size_t bus = 0; bus < found_.buses.size(); ++bus) {
      buses_.emplace_back(change.time, change.levels >> 2 * bus, holds_everything_,
                          *listeners.at(bus));
    }

    const bool has_times = !reader_->header().times_are_made_up;
    for (std::uint64_t before = change.levels; changes.next(change); before = change.levels) {
      std::uint64_t levels = change.levels;
      for (bus_lines& bus : buses_) {
        bus.feed(change.time, levels, has_times ? period_.uncertainty() : model::never);
        levels >>= 2U;
      }
      tell(followed, change, change.levels ^ before);
    }
    for (bus_lines& bus : buses_) {
      bus.end(change.time);
    }
    return change.time;
  }

  int line() const override { return changes_ ? changes_->line() : 0; }

  capture_notes notes() const override {
    capture_notes notes;
    notes.remarks.push_back(fmt::format(
        "Read as a {}, sampled every {}{}.", reader_->header().format,
        text::format_duration(period_.period()), period_.is_stated() ? "" : " or more often"));
    for (std::size_t bus = 0; bus < found_.buses.size(); ++bus) {
      notes.remarks.push_back(heading(bus) + found_.buses[bus].description + ".");
    }
    notes.remarks.insert(notes.remarks.end(), found_.remarks.begin(), found_.remarks.end());
    if (reader_->header().times_are_made_up) {
      notes.assumptions.push_back(
          fmt::format("a sample lasts {}, since the capture states no rate; the bus timing is not "
                      "judged without --sample-rate",
                      text::format_duration(period_.period())));
    }
    if (reader_->shift().count() != 0) {
      notes.remarks.push_back(describe_shift(reader_->shift()));
    }
    for (std::size_t bus = 0; bus < buses_.size(); ++bus) {
      for (const std::string& remark : buses_[bus].remarks()) {
        notes.remarks.push_back(heading(bus) + remark);
      }
      const std::int64_t spikes =
          changes_ ? changes_->spikes_on(2 * bus) + changes_->spikes_on(2 * bus + 1) : 0;
      if (spikes != 0) {
        notes.remarks.push_back(fmt::format(
            "{}{} spike{} of up to {} {} ignored, as I2C inputs do.", heading(bus), spikes,
            spikes == 1 ? "" : "s", text::format_duration(spike_), spikes == 1 ? "is" : "are"));
      }
    }
    reader_->add_notes(notes);
    return notes;
  }

 private:
  std::string heading(std::size_t bus) const {
    return found_.numbers.empty() ? "" : fmt::format("Bus {}: ", found_.numbers[bus]);
  }

  // Their bits come after those of the buses.
  void tell(const std::vector<followed_channel>& followed, const level_change& change,
            std::uint64_t changed) const {
    std::size_t place = 2 * found_.buses.size();
    for (const followed_channel& channel : followed) {
      if ((changed >> place & 1U) != 0) {
        channel.on_level(change.time, (change.levels >> place & 1U) != 0);
      }
      ++place;
    }
  }

  void reopen(const std::vector<followed_channel>& followed) {
    changes_.reset();
    reader_ = opener_(file_);
    std::vector<int> channels;
    for (const found_bus& bus : found_.buses) {
      channels.insert(channels.end(), {bus.scl, bus.sda});
    }
    if (channels.size() + followed.size() > max_selected) {
      throw file_.error(fmt::format(
          "the buses and the pins need more channels than the limit of {}", max_selected));
    }
    std::uint64_t resting_low = 0;
    for (const followed_channel& channel : followed) {
      resting_low |= std::uint64_t{channel.rests_low} << channels.size();
      channels.push_back(channel.index);
    }
    if (reader_->header().channels.size() <=
        static_cast<std::size_t>(*std::max_element(channels.begin(), channels.end()))) {
      throw file_.error("the file changed while it was read");
    }
    reader_->select(channels, resting_low);
  }

  capture_file file_;
  level_opener opener_;
  bool holds_everything_;
  found_buses found_;
  std::unique_ptr<level_reader> reader_;
  sample_period period_;
  picoseconds spike_;
  std::optional<spike_filter> changes_;
  std::vector<bus_lines> buses_;
};

}  // namespace

std::unique_ptr<bus_capture> open_level_capture(capture_file file, const level_opener& opener,
                                                const capture_options& options) {
  return std::make_unique<level_capture>(std::move(file), opener, options);
}

}  // namespace is31sim::capture
