// Cuts the traffic to a board's chips into passes over the picture. One that changes an LED is an
// update.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/transaction.h"

namespace is31sim::meters {

// A pass ends when an LED is written again, or after this long with no write to a chip.
inline constexpr picoseconds pass_gap = std::chrono::milliseconds{5};

struct pass {
  picoseconds begin{0};
  picoseconds end{0};
  bool is_update = false;
};

// A whole transaction belongs to one pass, and which one is known only at its end.
struct pass_step {
  bool is_in_pass = false;  // false if it only selects a page or reads
  bool begins_pass = false;
  bool changes_leds = false;
};

class pass_tracker {
 public:
  explicit pass_tracker(const model::chip_list& chips);

  void on_begin(int bus_index, picoseconds begin);
  void on_access(const model::chip_core& chip, const model::register_access& access);
  void on_output(const model::output_change& change);
  pass_step on_transaction(const model::seen_transaction& transaction);

  const pass& latest() const { return pass_; }
  // The bus whose byte made a change at that time, if it was not a pin, a fault or a timer.
  std::optional<int> cause_of(picoseconds time) const;

 private:
  // Of one register in the present pass: `written`, and the bits that have changed.
  using mark = std::uint16_t;

  struct marked_range {
    std::size_t first = 0;
    int count = 0;
  };

  struct noted_write {
    enum class subject : std::uint8_t { cells, cell_bits, setting };
    subject about = subject::setting;
    marked_range marks;
    int chip = 0;
    std::uint8_t changed_bits = 0;
    bool is_in_burst = false;
    bool changes_leds = false;
    bool empties_buffer = false;
  };

  struct bus_progress {
    picoseconds begin{0};
    std::vector<noted_write> writes;
    model::chip_set unlocked = 0;
    model::chip_set selected = 0;
    bool has_written = false;
    bool changes_leds = false;
  };

  struct selection {
    picoseconds begin{0};
    picoseconds end{0};
    bool is_only_unlock = false;
  };

  struct chip_progress {
    std::size_t first_mark = 0;
    selection page_select;  // with its unlock; counts while the chip is among `selecting_`
  };

  void describe(noted_write& write, const model::chip_core& chip,
                const model::register_access& access) const;
  bool add_to_pass(const bus_progress& bus, const model::seen_transaction& transaction);
  bool starts_over(const noted_write& write, picoseconds begin) const;
  bool setting_starts_over(const noted_write& write, picoseconds begin) const;
  bool mark_written(const noted_write& write);
  void note_page_selects(const bus_progress& bus, const model::seen_transaction& transaction);
  picoseconds begin_with_page_select(int chip, picoseconds begin) const;
  void begin_pass(picoseconds begin);

  std::vector<chip_progress> chips_;
  std::vector<bus_progress> buses_;
  std::vector<mark> marks_;
  std::vector<marked_range> marked_;
  std::vector<noted_write> led_settings_;  // that changed LEDs since the last write to a cell

  model::chip_set selecting_ = 0;  // no write has yet used their page select

  pass pass_;
  bool has_cells_ = false;             // the pass has written to one
  model::chip_set changed_chips_ = 0;  // whose LEDs it has changed
  bool has_lapsed_ = true;
  picoseconds last_write_{0};

  // The latest access.
  int last_bus_ = 0;
  picoseconds last_byte_{-1};
  bool last_is_noted_ = false;
};

}  // namespace is31sim::meters
