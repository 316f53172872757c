// The annotations of sigrok's I2C decoder: "4020-4300 I²C: Address/data: Address write: 50" from
// PulseView, and "i2c-1: Address write: 50", with or without the samples, from sigrok-cli.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "testbench/formats/capture/table_rows.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::capture {
namespace {

constexpr std::size_t max_annotations = 20'000'000;
constexpr double assumed_clock_hz = 100e3;
constexpr int samples_a_line = 8;  // where the file has none

struct annotation {
  enum class kind : std::uint8_t { start, write_to, read_from, data, ack, nack, stop, other };
  std::int64_t first = -1;  // samples
  std::int64_t last = -1;
  int line = 0;
  kind type = kind::other;
  std::optional<std::uint8_t> value;

  bool is_address() const { return type == kind::write_to || type == kind::read_from; }
  bool is_byte() const { return is_address() || type == kind::data; }
};

annotation::kind kind_of_annotation(std::string_view words) {
  using kind = annotation::kind;
  constexpr std::pair<std::string_view, kind> known[] = {{"ACK", kind::ack},
                                                         {"Data write", kind::data},
                                                         {"Data read", kind::data},
                                                         {"NACK", kind::nack},
                                                         {"Start", kind::start},
                                                         {"Start repeat", kind::start},
                                                         {"Stop", kind::stop},
                                                         {"Address write", kind::write_to},
                                                         {"Address read", kind::read_from}};
  for (const auto& [spelling, type] : known) {
    if (text::equal_ignoring_case(words, spelling)) {
      return type;
    }
  }
  return kind::other;
}

std::string_view take_last_field(std::string_view& line) {
  const std::size_t colon = line.rfind(':');
  std::string_view field = text::trim(line.substr(colon + 1));
  line = line.substr(0, colon == std::string_view::npos ? 0 : colon);
  field.remove_prefix(text::starts_with(field, "\"") ? 1 : 0);
  field.remove_suffix(text::ends_with(field, "\"") ? 1 : 0);
  return field;
}

// What stands between the decoder's name and the text differs from version to version.
annotation parse_annotation(std::string_view line, std::string_view& decoder) {
  annotation found;
  std::string_view rest = line;
  const std::string_view samples = take_word(rest);
  const std::size_t dash = samples.find('-');
  const std::optional<decimal> first = parse_decimal(samples.substr(0, dash));
  const std::optional<decimal> last = parse_decimal(samples.substr(dash + 1));
  if (first && last && dash != std::string_view::npos && last->whole >= first->whole) {
    found.first = first->whole;
    found.last = last->whole;
    line = rest;
  }
  const std::size_t colon = line.find(':');
  decoder = colon == std::string_view::npos ? "" : text::trim(line.substr(0, colon));
  if (decoder.empty()) {
    return found;
  }
  line.remove_prefix(colon + 1);
  const std::string_view text = take_last_field(line);
  found.type = kind_of_annotation(text);
  if (found.type == annotation::kind::other) {
    found.type = kind_of_annotation(take_last_field(line));
    found.type = found.is_byte() ? found.type : annotation::kind::other;
    found.value = text.size() == 2 ? parse_hex_byte(text) : std::nullopt;
  }
  return found;
}

bool is_annotation_line(std::string_view line) {
  std::string_view decoder;
  const annotation found = parse_annotation(text::trim(line), decoder);
  const std::string name = text::lower_case(decoder);
  return text::starts_with(name, "i2c-")
             ? found.type != annotation::kind::other
             : found.first >= 0 && (found.is_byte() || name == "i\u00b2c" || name == "i2c" ||
                                    found.type == annotation::kind::start);
}

// They are not written in order of time, so all are read before the first row is given.
class annotation_layout final : public table_layout {
 public:
  explicit annotation_layout(table_rows& rows) : rows_(rows) {}

  bool names_authors() const override { return true; }

  author author_of_line() override {
    std::string_view decoder;
    parsed_ = parse_annotation(rows_.csv().cell(0), decoder);
    return {decoder, parsed_.is_address()};
  }

  void read_line() override {
    if (parsed_.type == annotation::kind::other) {
      return;
    }
    if (parsed_.is_byte() && !parsed_.value) {
      throw text::input_error("the byte must be two hexadecimal digits, as in 'Data write: C5'");
    }
    const bool has_samples = parsed_.first >= 0;
    if (!all_.empty() && has_samples != has_samples_) {
      throw text::input_error("some annotations begin with their samples and some do not");
    }
    if (all_.size() == max_annotations) {
      throw text::input_error(fmt::format(
          "there are more annotations than the limit of {}; save the session as a .sr file",
          max_annotations));
    }
    has_samples_ = has_samples;
    if (!has_samples) {
      parsed_.first = static_cast<std::int64_t>(all_.size()) * samples_a_line;
      parsed_.last = parsed_.first + samples_a_line;
    }
    parsed_.line = rows_.csv().line();
    all_.push_back(parsed_);
  }

  bool drain() override {
    if (sample_hz_ == 0) {
      settle_times();
    }
    if (next_ == all_.size()) {
      return false;
    }
    const annotation& given = all_[next_++];
    table_row row;
    row.line = given.line;
    row.time = time_of(given);
    if (given.is_byte()) {
      (given.is_address() ? row.address : row.data) = byte_cell{given.value.value_or(0)};
      row.is_read = given.type == annotation::kind::read_from;
      row.acknowledged = answer_to(given);
    } else if (given.type == annotation::kind::start || given.type == annotation::kind::stop) {
      row.type =
          given.type == annotation::kind::start ? table_row::kind::start : table_row::kind::stop;
    } else {
      return true;
    }
    rows_.add(row);
    return true;
  }

  void add_notes(capture_notes& notes) const override {
    if (!rows_.least_uncertainty()) {
      notes.assumptions.push_back(fmt::format(
          "the bus runs at about {}, since the annotations state no {}",
          text::format_hertz(assumed_clock_hz),
          has_samples_ ? "sample rate; --sample-rate gives it"
                       : "times; sigrok-cli adds them with --protocol-decoder-samplenum"));
    }
  }

 private:
  void settle_times() {
    std::stable_sort(all_.begin(), all_.end(), [](const annotation& one, const annotation& other) {
      return one.first < other.first;
    });
    if (has_samples_ && rows_.source().sample_hz) {
      sample_hz_ = rows_.source().sample_hz.value_or(1);
      rows_.set_least_uncertainty(picoseconds{std::llround(1e12 / sample_hz_)});
      return;
    }
    double samples_a_clock = 0;  // in the quickest byte
    for (const annotation& each : all_) {
      const double samples =
          static_cast<double>(each.last - each.first) / (each.is_address() ? 7 : 8);
      if (each.is_byte() && samples > 0 && (samples_a_clock == 0 || samples < samples_a_clock)) {
        samples_a_clock = samples;
      }
    }
    sample_hz_ = assumed_clock_hz * std::max(samples_a_clock, 1.0);
    rows_.set_least_uncertainty(std::nullopt);
  }

  picoseconds time_of(const annotation& given) const {
    const long double seconds = static_cast<long double>(given.first) / sample_hz_;
    if (seconds > model::to_seconds(model::longest_run)) {
      throw time_past_limit().at(where(given));
    }
    return picoseconds{std::llround(seconds * 1e12L)};
  }

  std::optional<bool> answer_to(const annotation& byte) const {
    const bool lacks_start =
        byte.is_address() && next_ > 1 && all_[next_ - 2].type != annotation::kind::start;
    if (lacks_start || (next_ < all_.size() && all_[next_].is_byte())) {
      throw text::input_error(
          where(byte),
          fmt::format("this byte has no {}; export the whole Address/data row of one I2C decoder",
                      lacks_start ? "Start before it" : "ACK or NACK after it"));
    }
    const annotation::kind type = next_ < all_.size() ? all_[next_].type : annotation::kind::other;
    return type == annotation::kind::ack || type == annotation::kind::nack
               ? std::optional{type == annotation::kind::ack}
               : std::nullopt;
  }

  text::source_location where(const annotation& given) const {
    return {rows_.csv().where().file, given.line};
  }

  table_rows& rows_;
  annotation parsed_;  // the present line
  std::vector<annotation> all_;
  bool has_samples_ = false;
  double sample_hz_ = 0;  // until all are read
  std::size_t next_ = 0;
};

}  // namespace

const table_format sigrok_annotations{
    "list of sigrok's annotations", nullptr, is_annotation_line,
    make_layout<annotation_layout>, true,    table_format::address_bits::mostly_seven};

}  // namespace is31sim::capture
