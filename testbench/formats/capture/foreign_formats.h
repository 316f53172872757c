// Files that we know and do not read. Each function gives the file's kind and what to do instead.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "testbench/formats/capture/csv_reader.h"

namespace is31sim::capture {

std::optional<std::string> advice_on_first_bytes(std::string_view head);
std::optional<std::string> advice_on_zip_member(std::string_view name);
std::optional<std::string> advice_on_header(const csv_header& header);
// These two are hints, for a file that is of no format that we read.
std::optional<std::string> advice_on_line(std::string_view line);
std::optional<std::string> advice_on_file_name(std::string_view name);

}  // namespace is31sim::capture
