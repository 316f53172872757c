// Small helpers for users' words, and for the messages that repeat them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace is31sim::text {

// Only ASCII letters change case.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
bool equal_ignoring_case(std::string_view left, std::string_view right);

bool starts_with(std::string_view text, std::string_view start);
bool ends_with(std::string_view text, std::string_view end);

// The bytes in the blank that `text` starts with, or 0. No-break and zero-width spaces, which come
// with text pasted from a page, count as blanks.
std::size_t blank_length(std::string_view text);
std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);  // each is trimmed

// "a, b or c"
std::string list_of(const std::vector<std::string_view>& words, std::string_view last_joint = "or");

// The choice that `word` is a likely misspelling of; empty if there is none.
std::string_view closest(std::string_view word, const std::vector<std::string_view>& choices);
// The end of a message: "did you mean 'rext'?", or failing that "use name, rext or vcc".
std::string did_you_mean(std::string_view word, const std::vector<std::string_view>& choices);

// Valid UTF-8 on one line that cannot command a terminal: anything else becomes "\x1b".
std::string printable(std::string_view text);
// For messages: printable, in single quotes, and cut short if it is long.
std::string quote(std::string_view text);
// One word for a POSIX shell; unchanged if it needs no quoting.
std::string shell_quote(std::string_view word);

}  // namespace is31sim::text
