#include "testbench/formats/capture/level_capture.h"

#include <fmt/core.h>

#include "testbench/formats/capture/bus_finder.h"
#include "testbench/formats/capture/capture_time.h"
#include "testbench/formats/capture/sample_period.h"
#include "testbench/formats/capture/sampled_decoder.h"
#include "testbench/support/text/units.h"

namespace is31sim::capture {
namespace {

constexpr std::uint64_t scl_bit = 1;
constexpr std::uint64_t sda_bit = 2;

class level_capture final : public bus_capture {
 public:
  level_capture(capture_file file, level_opener opener, const capture_options& options)
      : file_(std::move(file)),
        opener_(opener),
        holds_everything_(options.holds_everything),
        reader_(opener_(file_)),
        bus_(text::located({file_.name()}, [&] { return find_bus(*reader_, options); })),
        period_(reader_->header().sample_hz, bus_.first_edges) {}

  picoseconds play(model::bus_listener& listener) override {
    reader_ = opener_(file_);
    if (reader_->header().channels.size() <=
        static_cast<std::size_t>(std::max(bus_.scl, bus_.sda))) {
      throw file_.error("the file changed while it was read");
    }
    reader_->select({bus_.scl, bus_.sda});
    level_change change;
    reader_->next(change);
    sampled_decoder& decoder = begin(change, listener);

    const bool wants_lines = listener.wants_lines();
    const bool has_times = !reader_->header().times_are_made_up;
    std::optional<picoseconds> last_edge;
    while (reader_->next(change)) {
      period_.refine(change.time - last_edge.value_or(change.time));
      last_edge = change.time;
      decoder.set_uncertainty(has_times ? period_.uncertainty() : model::never);
      const bool scl = (change.levels & scl_bit) != 0;
      const bool sda = (change.levels & sda_bit) != 0;
      decoder.feed(change.time, scl, sda);
      if (wants_lines) {
        listener.on_lines(change.time, scl, sda);
      }
    }
    decoder.hold_until(change.time);
    ended_in_transaction_ = decoder.in_transaction();
    return change.time;
  }

  int line() const override { return reader_->line(); }

  capture_notes notes() const override {
    capture_notes notes;
    notes.remarks.push_back(fmt::format("Read as a {}, sampled every {}.", reader_->header().format,
                                        text::format_duration(period_.period())));
    notes.remarks.push_back(bus_.description + ".");
    if (reader_->header().times_are_made_up) {
      notes.assumptions.push_back(fmt::format(
          "a sample lasts {}, since the capture states no rate; the bus timing is not judged",
          text::format_duration(period_.period())));
    }
    if (reader_->shift().count() != 0) {
      notes.remarks.push_back(describe_shift(reader_->shift()));
    }
    if (decoder_ && decoder_->began_in_transaction()) {
      notes.remarks.emplace_back("The capture begins inside a transaction, which is skipped.");
    }
    if (ended_in_transaction_) {
      notes.remarks.emplace_back("The last transaction is cut short.");
    }
    if (decoder_ && decoder_->counts().cut != 0) {
      notes.remarks.push_back(fmt::format(
          "Messages that end inside a byte, from a glitch or too low a sample rate: {}.",
          decoder_->counts().cut));
    }
    return notes;
  }

 private:
  sampled_decoder& begin(const level_change& first, model::bus_listener& listener) {
    const bool scl = (first.levels & scl_bit) != 0;
    const bool sda = (first.levels & sda_bit) != 0;
    const bool is_start = holds_everything_ && scl && !sda;
    sampled_decoder& decoder = decoder_.emplace(first.time, scl, sda || is_start, &listener);
    if (is_start) {
      decoder.start_unseen();
    }
    if (listener.wants_lines()) {
      listener.on_lines(first.time, scl, sda);
    }
    ended_in_transaction_ = false;
    return decoder;
  }

  capture_file file_;
  level_opener opener_;
  bool holds_everything_;
  std::unique_ptr<level_reader> reader_;
  found_bus bus_;
  sample_period period_;
  std::optional<sampled_decoder> decoder_;
  bool ended_in_transaction_ = false;
};

}  // namespace

std::unique_ptr<bus_capture> open_level_capture(capture_file file, level_opener opener,
                                                const capture_options& options) {
  return std::make_unique<level_capture>(std::move(file), opener, options);
}

}  // namespace is31sim::capture
