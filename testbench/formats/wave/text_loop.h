// A stretch of VCD text that is used again and again, with only its stamps changed in place.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::wave {

class text_loop {
 public:
  void clear();
  bool empty() const { return text_.empty(); }
  void add_text(std::string_view text) { text_ += text; }
  void find_stamps();  // once the text is whole

  // How often the stamps can move on by `period_ns` before one needs another digit.
  std::int64_t repeats_possible(std::uint64_t period_ns) const;

  // Moves every stamp on, and returns the text.
  std::string_view advance(std::uint64_t period_ns);

 private:
  std::string text_;
  std::vector<std::uint32_t> stamp_ends_;  // where each one's newline is
  std::uint64_t first_ns_ = 0;
  std::uint64_t last_ns_ = 0;
};

}  // namespace is31sim::wave
