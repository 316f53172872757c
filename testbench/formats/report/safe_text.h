// Users' text, made safe to show wherever it goes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace is31sim::report {

// Printable, and escaped for the content or a quoted attribute of XML or HTML.
std::string markup_text(std::string_view raw);

// One word of a POSIX shell command that names this file, and never an option.
std::string shell_path(std::string_view path);

// These take valid UTF-8, and count characters.
std::size_t text_width(std::string_view shown);
std::string clipped(std::string_view shown, std::size_t width);

// Breaks `shown` at spaces into lines of at most `width`. The first begins with `lead`, and the
// others with as many spaces. A longer word stays whole.
std::string wrapped(std::string_view lead, std::string_view shown, std::size_t width);

}  // namespace is31sim::report
