#include "testbench/formats/capture/table_capture.h"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/formats/capture/table_bus.h"
#include "testbench/formats/capture/table_survey.h"

namespace is31sim::capture {
namespace {

// Rows closer than this allows were not timed by an analyser: no I2C is faster than 5 MHz.
constexpr picoseconds shortest_real_clock = std::chrono::nanoseconds{200};

// One pass over a table.
class table_player {
 public:
  table_player(const table_survey& survey, model::bus_listener& listener)
      : survey_(survey), clock_(survey.clock), bus_(listener, clock_) {}

  void play_table_row(const table_row& row) {
    if (row.type == table_row::kind::start) {
      start(row.time);
    } else if (row.type == table_row::kind::stop) {
      stop(row.time);
    } else if (row.address && row.acknowledged) {
      if (!awaits_address_) {
        start(row.time - clock_);
      }
      address(row, row.time, *row.acknowledged);
    } else if (message_) {
      data(row);
    }
  }

  // The export has no rows for a START, a STOP or an address that was acknowledged.
  void play_export_row(const table_row& row) {
    if (row.address && !continues_message(row)) {
      const picoseconds address_time = row.data ? row.time - clock_ * 9 : row.time;
      if (!is_read_after_pointer(row)) {
        end_export_message(address_time - clock_ * 5 / 4);
      }
      start(address_time - clock_);
      address(row, address_time, row.data || row.acknowledged.value_or(false));
      last_byte_is_timed_ = !row.data;
    }
    if (row.data && message_) {
      message_->packet = row.packet;
      data(row);
    }
  }

  void end_export_message(picoseconds latest) {
    stop(std::min(last_byte_ + clock_ * 19 / 2, latest));
  }

  const table_bus& bus() const { return bus_; }

 private:
  struct message {
    int address;
    bool is_read;
    bool nacked;
    std::optional<std::int64_t> packet;
    std::int64_t bytes;
  };

  bool is_to_same_device(const table_row& row) const {
    return message_ && row.address && survey_.address_of(*row.address) == message_->address;
  }

  bool continues_message(const table_row& row) const {
    if (!row.data || !is_to_same_device(row) || row.is_read != message_->is_read) {
      return false;
    }
    // A master that ignores a NACK goes straight on, in rows that have a Packet ID again.
    if (message_->nacked && message_->bytes == 0) {
      return row.time - last_byte_ < clock_ * 18 && (row.is_read || row.acknowledged != true);
    }
    return row.packet == message_->packet;
  }

  bool is_read_after_pointer(const table_row& row) const {
    return row.is_read && is_to_same_device(row) && !message_->is_read && !message_->nacked &&
           message_->bytes <= 2 && row.time - last_byte_ < clock_ * 27;
  }

  void start(picoseconds time) {
    bus_.start(time);
    awaits_address_ = true;
    message_.reset();
  }

  void address(const table_row& row, picoseconds time, bool acknowledged) {
    const int device = survey_.address_of(row.address.value_or(byte_cell{}));
    message_ = {device, row.is_read, !acknowledged, row.packet, 0};
    awaits_address_ = false;
    last_byte_ = time;
    last_byte_is_timed_ = true;
    bus_.address(time, device, row.is_read, acknowledged);
  }

  void data(const table_row& row) {
    if (!row.data || !row.acknowledged || !message_) {
      return;
    }
    // Nine clocks take at most the time from one byte to the next.
    const picoseconds gap = row.time - last_byte_;
    if (last_byte_is_timed_ && gap > survey_.resolution && gap / 9 >= shortest_real_clock) {
      timing_.clock_period = std::min(timing_.clock_period, (gap + picoseconds{8}) / 9);
      timing_.uncertainty = (survey_.resolution + picoseconds{8}) / 9;
    }
    last_byte_ = row.time;
    last_byte_is_timed_ = true;
    ++message_->bytes;
    bus_.data(row.time, survey_.value_of(*row.data), *row.acknowledged);
  }

  void stop(picoseconds time) {
    if (bus_.is_busy()) {
      bus_.stop(time, timing_);
    }
    timing_ = {};
    awaits_address_ = false;
    message_.reset();
  }

  const table_survey& survey_;
  picoseconds clock_;
  table_bus bus_;
  bool awaits_address_ = false;
  std::optional<message> message_;
  picoseconds last_byte_{0};
  bool last_byte_is_timed_ = false;  // by a row of its own
  model::measured_timing timing_;
};

class table_capture final : public bus_capture {
 public:
  table_capture(capture_file file, const capture_options& options)
      : file_(std::move(file)),
        survey_(survey_table(file_)),
        rows_(std::make_unique<table_rows>(file_, survey_.analyser)),
        channels_named_(!options.scl.empty() || !options.sda.empty()) {
    if (!options.numbered.empty()) {
      throw file_.error("a table has one bus and no channels; say which bus it is with --on-bus");
    }
    if (!rows_->has_bounds()) {
      lead_in_ = std::max(survey_.clock * 11 - survey_.first_time, picoseconds{0});
    }
  }

  picoseconds play(const std::vector<model::bus_listener*>& listeners) override {
    rows_ = std::make_unique<table_rows>(file_, survey_.analyser);
    table_player player(survey_, *listeners.at(0));
    for (table_row row; rows_->next(row);) {
      row.time += lead_in_;
      if (rows_->has_bounds()) {
        player.play_table_row(row);
      } else {
        player.play_export_row(row);
      }
    }
    if (!rows_->has_bounds()) {
      player.end_export_message(model::longest_run);
    }
    return player.bus().now();
  }

  int line() const override { return rows_->csv().line(); }

  capture_notes notes() const override {
    capture_notes notes{{}, survey_.assumptions};
    notes.remarks.push_back(
        fmt::format("Read as a {}. With no edges, only the clock's timing is judged{}.",
                    rows_->has_bounds()             ? "Logic 2 data table"
                    : survey_.addresses_have_8_bits ? "Saleae analyser export with 8-bit addresses"
                                                    : "Saleae analyser export",
                    channels_named_ ? ", and --scl and --sda do not apply" : ""));
    const picoseconds shift = rows_->csv().times().shift() + lead_in_;
    if (shift.count() != 0) {
      notes.remarks.push_back(describe_shift(shift));
    }
    return notes;
  }

 private:
  capture_file file_;
  table_survey survey_;
  std::unique_ptr<table_rows> rows_;
  bool channels_named_;
  picoseconds lead_in_{0};  // room for the START and the address before the export's first row
};

}  // namespace

std::unique_ptr<bus_capture> open_table_capture(capture_file file, const capture_options& options) {
  return std::make_unique<table_capture>(std::move(file), options);
}

}  // namespace is31sim::capture
