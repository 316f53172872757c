// Lifts the LED table and g_led_config out of a keyboard's preprocessed sources.
#pragma once

#include <string>

namespace is31sim::qmk {

// C, which defines the names that is31sim/qmk_check/exports.h reads.
struct table_source {
  std::string table;  // empty if there is none
  std::string layout;
};

// Throws text::input_error for a table whose rows are not each in braces.
table_source lift_table(const std::string& preprocessed, const std::string& table_name);

// In place of a layout that does not compile.
std::string empty_layout();

}  // namespace is31sim::qmk
