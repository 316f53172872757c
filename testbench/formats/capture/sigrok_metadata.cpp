#include "testbench/formats/capture/sigrok_metadata.h"

#include <fmt/format.h>

#include <charconv>
#include <map>

#include "testbench/formats/capture/sample_period.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

constexpr double assumed_sample_hz = 1e6;

using metadata_keys = std::map<std::string, std::string>;

metadata_keys read_logic_device(text::line_reader& lines) {
  metadata_keys keys;
  for (std::string_view line; lines.next(line);) {
    const std::size_t equals = line.find('=');
    if (text::starts_with(text::trim(line), "[")) {
      if (keys.count("capturefile") != 0) {
        break;
      }
      keys.clear();
    } else if (equals != std::string_view::npos) {
      keys[text::lower_case(text::trim(line.substr(0, equals)))] =
          text::trim(line.substr(equals + 1));
    }
  }
  return keys;
}

// A channel that was switched off has no name, but keeps its place in a sample.
void name_channels(const metadata_keys& keys, sigrok_metadata& metadata) {
  const auto add = [&](int bit, const std::string& name) {
    metadata.levels.channels.push_back({"", name});
    metadata.channel_bits.push_back(bit);
  };
  for (int bit = 0; bit < 8 * metadata.unit_bytes; ++bit) {
    const auto named = keys.find(fmt::format("probe{}", bit + 1));
    if (named != keys.end()) {
      add(bit, named->second);
    }
  }
  if (metadata.channel_bits.empty()) {
    for (int bit = 0; bit < 8 * metadata.unit_bytes; ++bit) {
      add(bit, std::to_string(bit));
    }
  }
}

}  // namespace

sigrok_metadata read_sigrok_metadata(text::line_reader lines) {
  metadata_keys keys = read_logic_device(lines);
  const auto fail = [&](const std::string& cause) {
    return text::input_error({lines.where().file, 0}, cause);
  };

  sigrok_metadata metadata;
  metadata.capture_file = keys["capturefile"];
  if (metadata.capture_file.empty()) {
    throw fail("the session has no logic channels; convert SCL and SDA to logic levels first");
  }
  const std::string& unit = keys["unitsize"];
  const char* const unit_end = unit.data() + unit.size();
  if (std::from_chars(unit.data(), unit_end, metadata.unit_bytes).ptr != unit_end ||
      metadata.unit_bytes < 1 || metadata.unit_bytes > max_unit_bytes) {
    throw fail(fmt::format("the metadata's unitsize is {}; it must be from 1 to {} bytes",
                           text::quote(unit), max_unit_bytes));
  }
  metadata.levels.times_are_made_up = keys.count("samplerate") == 0;
  const std::optional<double> hertz =
      metadata.levels.times_are_made_up ? assumed_sample_hz : parse_sample_rate(keys["samplerate"]);
  if (!hertz) {
    throw fail(fmt::format("the metadata's samplerate is {}; it must be one such as '4 MHz'",
                           text::quote(keys["samplerate"])));
  }
  metadata.sample_hz = *hertz;
  metadata.levels.format = "sigrok session";
  metadata.levels.sample_hz = hertz;
  name_channels(keys, metadata);
  return metadata;
}

}  // namespace is31sim::capture
