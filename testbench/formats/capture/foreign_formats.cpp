#include "testbench/formats/capture/foreign_formats.h"

#include <algorithm>

#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

constexpr auto logic_1_file =
    "this is Logic 1's own .logicdata file; open it in Logic 1 and export the raw data as CSV or "
    "VCD";
constexpr auto logic_2_file =
    "this is Logic 2's own .sal file; open it in Logic 2 and export the raw data as CSV";
constexpr auto dsview_file =
    "this is DSView's own .dsl file; open it in DSView and export the samples as VCD or CSV";

struct foreign_sign {
  std::string_view sign;
  const char* advice;
};

template <typename Fits>
std::optional<std::string> first_advice(std::initializer_list<foreign_sign> signs, Fits fits) {
  for (const foreign_sign& each : signs) {
    if (fits(each.sign)) {
      return each.advice;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> advice_on_first_bytes(std::string_view head) {
  if (text::starts_with(head, "\x7f") && head.find("Data save") != std::string_view::npos) {
    return logic_1_file;
  }
  return first_advice(
      {{"\x1f\x8b", "this file is compressed with gzip; unpack it, or pipe it through zcat"},
       {"<SALEAE>", "this is Saleae's binary export; export the raw data as CSV instead"},
       {"\x17\x08\x44tracing",
        "this is trace-cmd's own file; replay the output of 'trace-cmd report' instead"}},
      [&](std::string_view magic) { return text::starts_with(head, magic); });
}

std::optional<std::string> advice_on_zip_member(std::string_view name) {
  return first_advice({{"meta.json", logic_2_file},
                       {"digital-0.bin", logic_2_file},
                       {"L-0/0", dsview_file},
                       {"xl/workbook.xml", "this is an Excel workbook; save it as CSV"}},
                      [&](std::string_view member) { return name == member; });
}

std::optional<std::string> advice_on_header(const csv_header& header) {
  const std::vector<std::string>& keys = header.keys();
  if (!header.find_time()) {
    return std::nullopt;
  }
  if (header.find({"packetid"}) && header.find({"readwrite"}) < header.find({"data"}) &&
      header.find({"readwrite"}) && !header.find({"ack", "acknak", "acknack"})) {
    return "this is KingstVIS's table of decoded packets, which has no acknowledges; export the "
           "channels' data as CSV instead";
  }
  if (header.find({"id"}) && std::any_of(keys.begin(), keys.end(), [](const std::string& key) {
        return text::ends_with(key, "addressdata");
      })) {
    return "this is DSView's list of decoded results; export the samples as VCD or CSV instead";
  }
  if (header.find({"status"}) && header.find({"d0"}) &&
      std::any_of(keys.begin(), keys.end(),
                  [](const std::string& key) { return text::starts_with(key, "address"); })) {
    return "this looks like the bus report of an Acute analyser; export the waveform as VCD "
           "instead";
  }
  return std::nullopt;
}

std::optional<std::string> advice_on_line(std::string_view line) {
  return first_advice(
      {{"smbus_result: i2c-",
        "this Linux trace has only SMBus events; enable events/i2c, or if the adapter gives none, "
        "capture the bus with an analyser"},
       {"# tracer: ",
        "this Linux trace has no I2C event in its first 1000 lines; enable events/i2c and no "
        "others"},
       {"Total Phase Data Center",
        "this export of Total Phase's Data Center lacks the columns m:s.ms.us and Record; export "
        "an I2C capture as CSV, with the default columns"},
       {"Digilent WaveForms",
        "this export of Digilent's WaveForms has no column of times and levels; export the Logic "
        "window's raw data as CSV"}},
      [&](std::string_view words) { return line.find(words) != std::string_view::npos; });
}

std::optional<std::string> advice_on_file_name(std::string_view name) {
  const std::string lower = text::lower_case(name);
  return first_advice(
      {{".logicdata", logic_1_file},
       {".sal", logic_2_file},
       {".dsl", dsview_file},
       {".kvdat", "this is KingstVIS's own .kvdat file; export the channels' data as CSV"},
       {".tdc", "this is the .tdc file of Total Phase's Data Center; export it as CSV"},
       {".fst", "this is an FST waveform; convert it to VCD with fst2vcd"}},
      [&](std::string_view extension) { return text::ends_with(lower, extension); });
}

}  // namespace is31sim::capture
