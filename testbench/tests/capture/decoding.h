// Reads a capture into something short enough to compare.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <vector>

#include "testbench/formats/capture/bus_capture.h"
#include "testbench/tests/capture/capture_writer.h"

namespace is31sim::tests {

// `traffic` reads "[50w f1 [50r 04- ]": [ is a START, ] a STOP and - a NACK.
struct decoding : model::bus_listener {
  std::string traffic;
  std::vector<model::measured_timing> timings;
  std::vector<picoseconds> starts;
  std::string lines = "Time [s],SCL,SDA\n";
  std::string notes;

  void on_start(picoseconds time) override {
    traffic += "[";
    starts.push_back(time);
  }
  void on_address(picoseconds, int address, bool is_read, bool acknowledged) override {
    traffic += fmt::format("{:02x}{}{} ", address, is_read ? 'r' : 'w', acknowledged ? "" : "-");
  }
  void on_data(picoseconds, std::uint8_t byte, bool acknowledged) override {
    traffic += fmt::format("{:02x}{} ", byte, acknowledged ? "" : "-");
  }
  void on_stop(picoseconds, const model::measured_timing& timing) override {
    traffic += "]";
    timings.push_back(timing);
  }
  bool wants_lines() const override { return true; }
  void on_lines(picoseconds time, bool scl, bool sda) override {
    lines += fmt::format("{}e-12,{:d},{:d}\n", time.count(), scl, sda);
  }
};

inline decoding decode(const std::string& contents, const capture::capture_options& options = {}) {
  const auto opened = capture::open_capture({"file", contents}, options);
  decoding decoded;
  opened->play({&decoded}, {});
  for (const auto& lines : {opened->notes().remarks, opened->notes().assumptions}) {
    for (const std::string& line : lines) {
      decoded.notes += line + "\n";
    }
  }
  return decoded;
}

inline std::string refusal(const std::string& contents,
                           const capture::capture_options& options = {}) {
  try {
    return "not refused: " + decode(contents, options).traffic;
  } catch (const text::input_error& problem) {
    return problem.what();
  }
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::string as_utf16(const std::string& text) {
  std::string wide = "\xff\xfe";
  for (const char letter : replaced(text, "\u00b2", "\xb2")) {
    wide += {letter, '\0'};
  }
  return wide;
}

// The same file, as people save it.
inline std::vector<std::string> saved_forms(const std::string& clean, bool has_cells) {
  std::vector<std::string> forms = {
      replaced(clean, "\n", "\r\n"),           "\ufeff" + clean,
      as_utf16(replaced(clean, "\n", "\r\n")), clean.substr(0, clean.size() - 1),
      replaced(clean, "\n", "\n\n"),           "Bench 3, caf\xe9\nTime,09:30\n\n" + clean};
  std::string& upper = forms.emplace_back(clean);
  std::transform(upper.begin(), upper.end(), upper.begin(), ::toupper);
  if (has_cells) {
    forms.insert(
        forms.end(),
        {replaced(clean, ",", "\t"), replaced(clean, ",", " , "),
         "sep=;\n" + replaced(replaced(clean, ",", ";"), ".", ","),
         replaced(clean, "\n", ",,\n,,,\n"), "," + replaced(clean, "\n", "\n,"),
         '"' + replaced(replaced(replaced(clean, "\"", ""), ",", "\",\""), "\n", "\"\n\"") + '"'});
  }
  return forms;
}

inline capture::capture_options sampled_at(double hertz) {
  capture::capture_options options;
  options.sample_hz = hertz;
  return options;
}

inline constexpr auto sample_scenario =
    "w2@0x50 0xfe 0xc5\nw0@0x51 # nack\nw1@0x50 0xf1 r2 # read: 0x04 0x2c\n";
inline constexpr auto sample_traffic = "[50w fe c5 ][51w- ][50w f1 [50r 04 2c- ]";

inline std::string sample(capture_format format) {
  return capture_writer().play(sample_scenario).write(format);
}

}  // namespace is31sim::tests
