// The files of page/, which the build embeds.
#pragma once

#include <string_view>

namespace is31sim::report::html {

extern const std::string_view page_markup;
extern const std::string_view page_style;
extern const std::string_view page_script;

}  // namespace is31sim::report::html
