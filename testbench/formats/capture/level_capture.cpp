#include "testbench/formats/capture/level_capture.h"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/formats/capture/capture_time.h"
#include "testbench/formats/capture/numbered_buses.h"
#include "testbench/formats/capture/sample_period.h"
#include "testbench/formats/capture/sampled_decoder.h"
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

std::vector<picoseconds> first_edges_of(const std::vector<found_bus>& buses) {
  std::vector<picoseconds> edges;
  for (const found_bus& bus : buses) {
    edges.insert(edges.end(), bus.first_edges.begin(), bus.first_edges.end());
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  edges.resize(std::min(edges.size(), sample_period::enough_edges));
  return edges;
}

class level_capture final : public bus_capture {
 public:
  level_capture(capture_file file, level_opener opener, const capture_options& options)
      : file_(std::move(file)),
        opener_(opener),
        holds_everything_(options.holds_everything),
        found_(text::located({file_.name()}, [&] { return find_buses(file_, opener, options); })),
        reader_(opener_(file_)),
        period_(reader_->header().sample_hz, first_edges_of(found_.buses)) {}

  std::vector<int> bus_numbers() const override { return found_.numbers; }

  picoseconds play(const std::vector<model::bus_listener*>& listeners) override {
    reopen();
    level_change change;
    reader_->next(change);
    buses_.clear();
    for (std::size_t bus = 0; bus < found_.buses.size(); ++bus) {
      buses_.emplace_back(change.time, change.levels >> 2 * bus, holds_everything_,
                          *listeners.at(bus));
    }

    const bool has_times = !reader_->header().times_are_made_up;
    std::optional<picoseconds> last_edge;
    while (reader_->next(change)) {
      period_.refine(change.time - last_edge.value_or(change.time));
      last_edge = change.time;
      std::uint64_t levels = change.levels;
      for (bus_lines& bus : buses_) {
        bus.feed(change.time, levels, has_times ? period_.uncertainty() : model::never);
        levels >>= 2U;
      }
    }
    for (bus_lines& bus : buses_) {
      bus.end(change.time);
    }
    return change.time;
  }

  int line() const override { return reader_->line(); }

  capture_notes notes() const override {
    capture_notes notes;
    notes.remarks.push_back(fmt::format("Read as a {}, sampled every {}.", reader_->header().format,
                                        text::format_duration(period_.period())));
    for (std::size_t bus = 0; bus < found_.buses.size(); ++bus) {
      notes.remarks.push_back(heading(bus) + found_.buses[bus].description + ".");
    }
    notes.remarks.insert(notes.remarks.end(), found_.remarks.begin(), found_.remarks.end());
    if (reader_->header().times_are_made_up) {
      notes.assumptions.push_back(fmt::format(
          "a sample lasts {}, since the capture states no rate; the bus timing is not judged",
          text::format_duration(period_.period())));
    }
    if (reader_->shift().count() != 0) {
      notes.remarks.push_back(describe_shift(reader_->shift()));
    }
    for (std::size_t bus = 0; bus < buses_.size(); ++bus) {
      for (const std::string& remark : buses_[bus].remarks()) {
        notes.remarks.push_back(heading(bus) + remark);
      }
    }
    return notes;
  }

 private:
  std::string heading(std::size_t bus) const {
    return found_.numbers.empty() ? "" : fmt::format("Bus {}: ", found_.numbers[bus]);
  }

  void reopen() {
    reader_ = opener_(file_);
    std::vector<int> channels;
    for (const found_bus& bus : found_.buses) {
      channels.insert(channels.end(), {bus.scl, bus.sda});
    }
    if (reader_->header().channels.size() <=
        static_cast<std::size_t>(*std::max_element(channels.begin(), channels.end()))) {
      throw file_.error("the file changed while it was read");
    }
    reader_->select(channels);
  }

  capture_file file_;
  level_opener opener_;
  bool holds_everything_;
  found_buses found_;
  std::unique_ptr<level_reader> reader_;
  sample_period period_;
  std::vector<bus_lines> buses_;
};

}  // namespace

std::unique_ptr<bus_capture> open_level_capture(capture_file file, level_opener opener,
                                                const capture_options& options) {
  return std::make_unique<level_capture>(std::move(file), opener, options);
}

}  // namespace is31sim::capture
