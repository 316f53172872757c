// A VCD as the words that it is made of, wherever its lines break.
#pragma once

#include <string>
#include <string_view>

#include "testbench/support/text/line_reader.h"

namespace is31sim::capture {

class vcd_words {
 public:
  explicit vcd_words(text::line_reader lines) : lines_(std::move(lines)) {}

  // Empty at the end. Valid until the next call.
  std::string_view next() {
    while (true) {
      while (at_ != end_ && is_blank(*at_)) {
        ++at_;
      }
      if (at_ != end_) {
        break;
      }
      std::string_view line;
      if (!lines_.next(line)) {
        return {};
      }
      at_ = line.data();
      end_ = at_ + line.size();
    }
    const char* const first = at_;
    while (at_ != end_ && !is_blank(*at_)) {
      ++at_;
    }
    return {first, static_cast<std::size_t>(at_ - first)};
  }

  // The words up to the next $end, with a space between them. A long comment is cut short.
  std::string rest_of_section();

  int line() const { return lines_.line_number(); }
  text::source_location where() const { return lines_.where(); }
  text::input_error error(const std::string& cause) const { return {where(), cause}; }

 private:
  static bool is_blank(char letter) { return static_cast<unsigned char>(letter) <= ' '; }

  text::line_reader lines_;
  const char* at_ = nullptr;
  const char* end_ = nullptr;
};

}  // namespace is31sim::capture
