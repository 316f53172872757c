// Value changes that are formatted once and written many times: a row's slot, or a byte on the bus.
#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "models/chips/common/capacity.h"
#include "models/i2c/time.h"

namespace is31sim::wave {

// Steps in order of time, each with the lines of its changes and no stamp.
class timed_text {
 public:
  // A slot has the most: two edges for each pulse, and two for the row.
  static constexpr std::size_t most_steps = 2 * model::max_columns + 2;
  // An edge may change a pin, its current, a probe and the supply, and the first undoes a slot.
  static constexpr std::size_t most_bytes = 2 * most_steps * 4 * 32;
  // Text is copied in whole blocks of this size, so both ends need that much room to spare.
  static constexpr std::size_t copy_size = 16;

  struct step {
    picoseconds offset;
    std::size_t size;
  };

  // Room in which to put any text together.
  class builder {
   public:
    // Returns where the lines go.
    char* begin() {
      step_count_ = 0;
      step_begins_ = text_.data();
      return text_.data();
    }
    bool step_is_empty(const char* end) const { return end == step_begins_; }
    void close_step(picoseconds offset, const char* end) {
      steps_[step_count_++] = {offset, static_cast<std::size_t>(end - step_begins_)};
      step_begins_ = end;
    }
    void copy_to(timed_text& made) {
      steps_[step_count_] = {model::never, 0};
      made.steps_.assign(steps_.data(), steps_.data() + step_count_ + 1);
      made.text_.assign(std::as_const(text_).data(), step_begins_ + copy_size);
    }

   private:
    std::array<step, most_steps + 1> steps_{};
    std::size_t step_count_ = 0;
    std::array<char, most_bytes> text_{};
    const char* step_begins_ = nullptr;
  };

  // A place in the text, which must not change meanwhile.
  struct position {
    picoseconds origin{0};
    picoseconds due = model::never;  // the next step's time; `never` after the last
    const step* next = nullptr;
    const char* text = nullptr;

    bool is_at_end() const { return due == model::never; }
    void go_to(const step* to, const char* its_text) {
      next = to;
      text = its_text;
      due = to->offset == model::never ? model::never : origin + to->offset;
    }
    void advance() { go_to(next + 1, text + next->size); }
  };

  bool is_made() const { return !steps_.empty(); }
  position start_at(picoseconds origin) const {
    position first{origin};
    first.go_to(steps_.data(), text_.data());
    return first;
  }
  std::size_t steps_before(const position& place) const { return place.next - steps_.data(); }

 private:
  std::vector<step> steps_;  // one more marks the end
  std::vector<char> text_;
};

}  // namespace is31sim::wave
