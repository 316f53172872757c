#include "testbench/formats/capture/vcd_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <unordered_map>

#include "testbench/formats/capture/capture_time.h"
#include "testbench/formats/capture/vcd_header.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

class vcd_reader final : public level_reader {
 public:
  vcd_reader(const capture_file& file, std::optional<int> unit_exponent)
      : words_(file.lines()), header_(read_vcd_header(words_, unit_exponent)) {
    if (header_.tick_ps == std::floor(header_.tick_ps)) {
      whole_tick_ps_ = static_cast<std::int64_t>(header_.tick_ps);
    }
    resolution_ = picoseconds{std::llround(std::clamp(header_.tick_ps, 1.0L, 1e12L))};
    most_ticks_ =
        static_cast<std::uint64_t>(std::min(model::longest_run.count() / header_.tick_ps, 1e19L));
  }

  const level_header& header() const override { return header_.levels; }

  void select(const std::vector<int>& channels, std::uint64_t resting_low) override {
    resting_low_ = resting_low;
    for (const auto* ids : {&header_.channel_ids, &header_.other_ids}) {
      for (const std::string& id : *ids) {
        bits_by_id_.emplace(id, 0);
      }
    }
    for (std::size_t bit = 0; bit < channels.size(); ++bit) {
      bits_by_id_[header_.channel_ids[channels[bit]]] |= std::uint64_t{1} << bit;
      levels_ |= std::uint64_t{1} << bit & ~resting_low;  // until the file says otherwise
    }
    for (const auto& [id, bits] : bits_by_id_) {
      if (id.size() == 1) {
        bits_by_letter_[static_cast<unsigned char>(id[0])] = bits;
      }
    }
  }

  bool next(level_change& change) override {
    for (std::string_view word = words_.next(); !word.empty(); word = words_.next()) {
      if (word[0] != '#') {
        read_value(word);
        continue;
      }
      // Of several values at one time, only the last was ever on the wire.
      const picoseconds then = now_;
      const bool was_timed = origin_.has_value();
      read_time(word);
      if (was_timed && now_ != then && report(then, change)) {
        return true;
      }
    }
    change.time = now_;
    return report(now_, change);
  }

  int line() const override { return reported_line_; }
  picoseconds shift() const override { return shift_; }
  picoseconds resolution() const override { return resolution_; }

 private:
  bool report(picoseconds time, level_change& change) {
    if (reported_ == levels_) {
      return false;
    }
    reported_ = levels_;
    reported_line_ = changed_line_;
    change = {time, levels_};
    return true;
  }

  std::int64_t parse_ticks(std::string_view word) const {
    // With so few digits nothing can overflow, which from_chars would check at each of them.
    constexpr std::size_t safe_digits = 18;
    std::int64_t ticks = 0;
    std::size_t at = 1;
    for (const std::size_t most = std::min(word.size(), safe_digits + 1);
         at < most && word[at] >= '0' && word[at] <= '9'; ++at) {
      ticks = ticks * 10 + (word[at] - '0');
    }
    return at == word.size() && at > 1 ? ticks : parse_unusual_ticks(word);
  }

  std::int64_t parse_unusual_ticks(std::string_view word) const {
    std::int64_t ticks = 0;
    const char* const end = word.data() + word.size();
    const auto [stopped, problem] = std::from_chars(word.data() + 1, end, ticks);
    if (problem == std::errc::result_out_of_range) {
      throw time_past_limit().at(words_.where());
    }
    if (problem != std::errc() || stopped != end) {
      throw words_.error(
          fmt::format("{} is not a time; write a whole number, as in '#1250'", text::quote(word)));
    }
    return ticks;
  }

  void read_time(std::string_view word) {
    const std::int64_t ticks = parse_ticks(word);
    if (!origin_) {
      origin_ = std::min<std::int64_t>(ticks, 0);
      shift_ = since_origin(0);
    } else if (ticks < last_ticks_) {
      throw earlier_time(std::string(word));
    }
    last_ticks_ = ticks;
    now_ = since_origin(ticks);
  }

  // A file whose writer was stopped may end with the first digits of a time.
  text::input_error earlier_time(const std::string& word) {
    const text::source_location where = words_.where();
    if (words_.next().empty()) {
      return {where, fmt::format("the file is cut short inside the time {}; delete that line",
                                 text::quote(word))};
    }
    return time_goes_back(word).at(where);
  }

  picoseconds since_origin(std::int64_t ticks) const {
    const auto count =
        static_cast<std::uint64_t>(ticks) - static_cast<std::uint64_t>(origin_.value_or(0));
    if (count > most_ticks_) {
      throw time_past_limit().at(words_.where());
    }
    return picoseconds{whole_tick_ps_ != 0 ? static_cast<std::int64_t>(count) * whole_tick_ps_
                                           : std::llround(count * header_.tick_ps)};
  }

  void read_value(std::string_view word) {
    switch (word[0]) {
      case '$':
        if (text::equal_ignoring_case(word, "$comment")) {
          words_.rest_of_section();
        }
        break;
      case 'b':
      case 'B': {
        const char lowest_bit = word.back();
        set(lowest_bit, bits_of(words_.next()));
        break;
      }
      case 'r':
      case 'R':
      case 's':
      case 'S':
        bits_of(words_.next());
        break;
      default:
        read_scalar(word);
    }
  }

  void read_scalar(std::string_view word) {
    const char value = word[0];
    if (value != '0' && value != '1' &&
        std::string_view("xXzZhHlLuUwW-").find(value) == std::string_view::npos) {
      throw words_.error(fmt::format("{} is neither a time, as in '#1250', nor a value, as in '1!'",
                                     text::quote(word)));
    }
    set(value, bits_of(word.size() > 1 ? word.substr(1) : words_.next()));
  }

  // A line that nothing drives is pulled up, and an unknown one keeps its level. H and L are
  // VHDL's.
  void set(char value, std::uint64_t bits) {
    if (bits == 0) {
      return;
    }
    changed_line_ = words_.line();
    if (value == '0' || value == 'l' || value == 'L') {
      levels_ &= ~bits;
    } else if (value == '1' || value == 'h' || value == 'H') {
      levels_ |= bits;
    } else if (value == 'z' || value == 'Z') {
      levels_ = (levels_ | bits) & ~(bits & resting_low_);
    }
  }

  std::uint64_t bits_of(std::string_view id) const {
    if (id.size() == 1) {
      if (const auto& bits = bits_by_letter_[static_cast<unsigned char>(id[0])]) {
        return *bits;
      }
    }
    const auto found = bits_by_id_.find(id);
    if (found == bits_by_id_.end()) {
      throw words_.error(id.empty()
                             ? "the last value names no signal; the file is cut short"
                             : fmt::format("no $var declares the identifier {}", text::quote(id)));
    }
    return found->second;
  }

  vcd_words words_;
  vcd_header header_;
  std::unordered_map<std::string_view, std::uint64_t> bits_by_id_;
  std::array<std::optional<std::uint64_t>, 256> bits_by_letter_;  // the same, and faster

  std::int64_t whole_tick_ps_ = 0;  // 0 if a tick is no whole number of picoseconds
  std::uint64_t most_ticks_ = 0;
  std::optional<std::int64_t> origin_;
  std::int64_t last_ticks_ = 0;
  picoseconds shift_{0};
  picoseconds now_{0};

  picoseconds resolution_{1};

  std::uint64_t resting_low_ = 0;
  std::uint64_t levels_ = 0;
  std::optional<std::uint64_t> reported_;
  int changed_line_ = 0;
  int reported_line_ = 0;
};

}  // namespace

bool begins_vcd(std::string_view line) {
  line = text::trim(line);
  const std::string word = text::lower_case(line.substr(0, line.find_first_of(" \t")));
  return word == "$date" || word == "$version" || word == "$comment" || word == "$timescale" ||
         word == "$scope" || word == "$var";
}

std::unique_ptr<level_reader> open_vcd(const capture_file& file, std::optional<int> unit_exponent) {
  return std::make_unique<vcd_reader>(file, unit_exponent);
}

}  // namespace is31sim::capture
