// Each chip's state after each change. When that grows too large, time is cut into slices, and
// only the last state of each slice stays.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/formats/report/html/chip_frame.h"

namespace is31sim::report::html {

class frame_history {
 public:
  explicit frame_history(model::chip_list chips);

  // `goes_on` says that the change belongs to the same transaction as the chip's last.
  void before_change(const model::chip_core& chip, picoseconds time, bool goes_on);
  void on_access(const model::chip_core& chip, const model::register_access& access);
  void on_event(const model::chip_core& chip, const model::chip_event& event);
  void on_output(const model::chip_core& chip, const model::output_change& change);

  // The present state of every chip will never be thinned away.
  void keep_present();
  // The same, and the page can find it even if more changes follow at the same time.
  void keep_as_seen(int line, picoseconds time);
  // It stays until the next call.
  void keep_as_highest();

  std::string members() const;               // "frames" and "reasons"
  std::optional<picoseconds> slice() const;  // empty if nothing was thinned

 private:
  using field = std::shared_ptr<const std::string>;  // shared with the frame before, if equal

  struct frame {
    picoseconds time{0};
    std::array<field, frame_field_count> fields;
    bool kept = false;
    picoseconds outdated = model::never;    // by a state that was thinned away
    std::vector<std::string> seen_by = {};  // each failed expectation's [line, time]
  };

  struct track {
    std::vector<frame> frames;
    std::optional<picoseconds> changed;  // since its last frame
    picoseconds latest{0};               // the chip can be asked about no earlier time
    picoseconds highest{0};              // the time of its frame at the highest supply
    field waves;
  };

  static std::size_t page_bytes(const std::vector<frame>& frames, std::size_t index);
  void note_change(const model::chip_core& chip, picoseconds time);
  void capture(const model::chip_core& chip);
  void thin();

  model::chip_list chips_;
  std::vector<track> tracks_;
  reason_table reasons_{""};
  picoseconds slice_{1};
  std::size_t bytes_ = 0;
};

}  // namespace is31sim::report::html
