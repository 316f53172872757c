#include "testbench/formats/capture/table_capture.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "testbench/formats/capture/table_bus.h"
#include "testbench/formats/capture/table_survey.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

// Rows closer than this allows were not timed by an analyser: no I2C is faster than 5 MHz.
constexpr picoseconds shortest_real_clock = std::chrono::nanoseconds{200};

// One pass over a table.
class table_player {
 public:
  table_player(const table_survey& survey, model::bus_listener& listener, picoseconds& now)
      : survey_(survey), clock_(survey.clock), bus_(listener, clock_, now) {}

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
    if (last_byte_is_timed_ && survey_.resolution && gap > *survey_.resolution &&
        gap / 9 >= shortest_real_clock) {
      timing_.clock_period = std::min(timing_.clock_period, (gap + picoseconds{8}) / 9);
      timing_.uncertainty = (*survey_.resolution + picoseconds{8}) / 9;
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

// Empty for a table with one bus, which then needs no number.
std::vector<int> buses_to_play(const table_survey& survey, const capture_options& options) {
  if (!survey.source.format->numbers_buses) {
    return {};
  }
  std::vector<int> chosen;
  std::vector<std::string> numbers;
  for (const int bus : survey.buses) {
    numbers.push_back(std::to_string(bus));
    if (std::count(options.wanted_buses.begin(), options.wanted_buses.end(), bus) != 0 ||
        (options.wants_every_bus && survey.buses.size() > 1)) {
      chosen.push_back(bus);
    }
  }
  if (chosen.empty() && survey.buses.size() > 1) {
    throw text::input_error(
        fmt::format("the bus is ambiguous: buses {} carry traffic; choose one with --on-bus",
                    text::list_of({numbers.begin(), numbers.end()}, "and")));
  }
  return chosen;
}

class table_capture final : public bus_capture {
 public:
  table_capture(capture_file file, table_source source, const capture_options& options)
      : file_(std::move(file)),
        format_(*source.format),
        survey_(survey_table(file_, std::move(source))),
        numbers_(text::located({file_.name()}, [&] { return buses_to_play(survey_, options); })),
        rows_(std::make_unique<table_rows>(file_, survey_.source)),
        channels_named_(!options.scl.empty() || !options.sda.empty()) {
    if (!options.numbered.empty()) {
      throw file_.error("a table has no channels; say which bus it is with --on-bus");
    }
    if (!format_.has_bounds) {
      lead_in_ = std::max(survey_.clock * 11 - survey_.first_time, picoseconds{0});
    }
  }

  std::vector<int> bus_numbers() const override { return numbers_; }

  picoseconds play(const std::vector<model::bus_listener*>& listeners,
                   const std::vector<followed_channel>& /*followed*/) override {
    rows_ = std::make_unique<table_rows>(file_, survey_.source);
    picoseconds now{0};
    std::map<int, table_player> players;
    for (const int bus : survey_.buses) {
      if (is_played(bus)) {
        players.try_emplace(bus, survey_, *listeners.at(players.size()), now);
      }
    }
    for (table_row row; rows_->next(row);) {
      row.time += lead_in_;
      const auto player = players.find(row.bus);
      if (player != players.end() && format_.has_bounds) {
        player->second.play_table_row(row);
      } else if (player != players.end()) {
        player->second.play_export_row(row);
      }
    }
    table_player& first = players.begin()->second;
    if (!format_.has_bounds) {
      first.end_export_message(model::longest_run);
    }
    ended_in_transaction_ = first.bus().is_busy();
    return now;
  }

  int line() const override { return rows_->line(); }

  capture_notes notes() const override {
    capture_notes notes{{}, survey_.assumptions};
    notes.remarks.push_back(
        fmt::format("Read as a {}{}. With no edges, {} is judged{}.", format_.name,
                    survey_.addresses_have_8_bits ? " with 8-bit addresses" : "",
                    survey_.resolution ? "only the clock's timing" : "no bus timing",
                    channels_named_ ? ", and --scl and --sda do not apply" : ""));
    const picoseconds shift = rows_->times().shift() + lead_in_;
    if (shift.count() != 0) {
      notes.remarks.push_back(describe_shift(shift));
    }
    for (const int bus : survey_.buses) {
      if (!is_played(bus)) {
        notes.remarks.push_back(fmt::format("The traffic of bus {} is not replayed.", bus));
      }
    }
    rows_->add_notes(notes);
    if (ended_in_transaction_) {
      notes.remarks.emplace_back("The last transaction is cut short.");
    }
    return notes;
  }

 private:
  bool is_played(int bus) const {
    return numbers_.empty() || std::binary_search(numbers_.begin(), numbers_.end(), bus);
  }

  capture_file file_;
  const table_format& format_;
  table_survey survey_;
  std::vector<int> numbers_;
  std::unique_ptr<table_rows> rows_;
  bool channels_named_;
  picoseconds lead_in_{0};  // room for the START and the address before the export's first row
  bool ended_in_transaction_ = false;
};

}  // namespace

std::unique_ptr<bus_capture> open_table_capture(capture_file file, table_source source,
                                                const capture_options& options) {
  source.sample_hz = options.sample_hz;
  source.time_unit_exponent = options.time_unit_exponent;
  return std::make_unique<table_capture>(std::move(file), std::move(source), options);
}

}  // namespace is31sim::capture
