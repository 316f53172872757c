#include "testbench/formats/capture/vcd_words.h"

#include "testbench/support/text/strings.h"

namespace is31sim::capture {

std::string vcd_words::rest_of_section() {
  constexpr std::size_t longest_kept = 4096;
  const text::source_location opened = where();
  std::string words;
  for (std::string_view word = next(); !text::equal_ignoring_case(word, "$end"); word = next()) {
    if (word.empty()) {
      throw text::input_error(opened, "this section has no $end; the file may be cut short");
    }
    if (words.size() < longest_kept) {
      words.append(words.empty() ? "" : " ").append(word.substr(0, longest_kept));
    }
  }
  return words;
}

}  // namespace is31sim::capture
