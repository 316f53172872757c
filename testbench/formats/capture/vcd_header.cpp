#include "testbench/formats/capture/vcd_header.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "testbench/formats/capture/capture_time.h"
#include "testbench/formats/capture/sample_period.h"
#include "testbench/formats/capture/table_cells.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

constexpr std::size_t max_name_bytes = 64 << 20;  // of all signals, each with its scope

class vcd_header_parser {
 public:
  explicit vcd_header_parser(vcd_words& words) : words_(words) { header_.levels.format = "VCD"; }

  vcd_header parse(std::optional<int> unit_exponent) {
    std::string keyword = next_keyword();
    for (; keyword != "$enddefinitions"; keyword = next_keyword()) {
      read_section(keyword, words_.rest_of_section());
    }
    if (unit_exponent) {
      header_.tick_ps = std::pow(10.0L, *unit_exponent + 12);
    }
    if (header_.tick_ps == 0) {
      throw words_.error("the header gives no unit of time; give it, as in --time-unit ns");
    }
    return std::move(header_);
  }

 private:
  // Words outside a section are a title, or sigrok's "META samplerate: 4000000".
  std::string next_keyword() {
    for (std::string_view word = words_.next(); !word.empty(); word = words_.next()) {
      if (word == "samplerate:") {
        header_.levels.sample_hz = parse_sample_rate(words_.next());
      } else if (word[0] == '$' && !text::equal_ignoring_case(word, "$end")) {
        return text::lower_case(word);
      }
    }
    throw words_.error("the header has no $enddefinitions; the file may be cut short");
  }

  void read_section(const std::string& keyword, std::string_view words) {
    if (keyword == "$var") {
      read_variable(words);
    } else if (keyword == "$scope") {
      take_word(words);
      scope_lengths_.push_back(scope_.size());
      scope_.append(scope_.empty() ? "" : ".").append(text::trim(words));
      count_name_bytes(words.size() + sizeof(std::size_t));
    } else if (keyword == "$upscope" && !scope_lengths_.empty()) {
      scope_.resize(scope_lengths_.back());
      scope_lengths_.pop_back();
    } else if (keyword == "$timescale") {
      read_timescale(words);
    } else if (keyword == "$comment") {
      read_comment(words);
    }
  }

  void read_variable(std::string_view words) {
    const std::string type = text::lower_case(take_word(words));
    const std::string_view width = take_word(words);
    const std::string_view id = take_word(words);
    if (words.empty()) {
      throw words_.error("this $var is incomplete; write it as in '$var wire 1 ! SCL $end'");
    }
    if (header_.channel_ids.size() + header_.other_ids.size() == max_channels) {
      throw too_many_channels(words_.where());
    }
    count_name_bytes(scope_.size() + id.size() + words.size());
    if (width != "1" || type == "real" || type == "string" || type == "event") {
      header_.other_ids.emplace_back(id);
      return;
    }
    header_.channel_ids.emplace_back(id);
    header_.levels.channels.push_back({scope_, std::string(text::trim(words))});
  }

  void count_name_bytes(std::size_t bytes) {
    name_bytes_ += bytes;
    if (name_bytes_ > max_name_bytes) {
      throw words_.error(fmt::format(
          "the signals' names are longer than the limit of {} MiB in all; export only SCL and SDA",
          max_name_bytes >> 20));
    }
  }

  void read_timescale(std::string_view words) {
    const std::size_t digits = std::min(words.find_first_not_of("0123456789.,"), words.size());
    const std::optional<int> unit = exponent_of_time_unit(text::trim(words.substr(digits)));
    const std::optional<decimal> tick =
        unit ? parse_decimal(words.substr(0, digits), *unit + 12) : std::nullopt;
    if (!tick || tick->value() == 0) {
      throw words_.error(fmt::format("{} is not a timescale; write one such as '1 ns' or '100 ps'",
                                     text::quote(words)));
    }
    header_.tick_ps = tick->value();
  }

  // sigrok's reads "Acquisition with 2/8 channels at 4 MHz".
  void read_comment(std::string_view words) {
    constexpr std::string_view before_rate = " channels at ";
    const std::size_t at = words.find(before_rate);
    if (text::starts_with(words, "Acquisition with ") && at != std::string_view::npos) {
      header_.levels.sample_hz = parse_sample_rate(words.substr(at + before_rate.size()));
    }
  }

  vcd_words& words_;
  vcd_header header_;
  std::string scope_;
  std::vector<std::size_t> scope_lengths_;
  std::size_t name_bytes_ = 0;
};

}  // namespace

vcd_header read_vcd_header(vcd_words& words, std::optional<int> unit_exponent) {
  return vcd_header_parser(words).parse(unit_exponent);
}

}  // namespace is31sim::capture
