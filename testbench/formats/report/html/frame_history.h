// Each chip's state after each change. When that grows too large, time is cut into slices, and
// only the last state of each slice stays.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/formats/report/html/chip_frame.h"

namespace is31sim::report::html {

class frame_history {
 public:
  using field = std::shared_ptr<const std::string>;  // shared with the frame before, if equal

  struct frame {
    std::int64_t number = 0;  // among its chip's
    picoseconds time{0};
    std::array<field, frame_field_count> fields;
    picoseconds outdated = model::never;  // by the chip's next change
  };
  using frame_ptr = std::shared_ptr<const frame>;
  using board_frames = std::vector<frame_ptr>;  // by chip

  explicit frame_history(model::chip_list chips);

  // `goes_on` says that the change belongs to the same transaction as the chip's last.
  void before_change(const model::chip_core& chip, picoseconds time, bool goes_on);
  void on_access(const model::chip_core& chip, const model::register_access& access);
  void on_event(const model::chip_core& chip, const model::chip_event& event);
  void on_output(const model::chip_core& chip, const model::output_change& change);
  void on_end();

  board_frames present();

  std::string reasons_json() const;
  std::optional<picoseconds> slice() const;  // empty if nothing was thinned

 private:
  friend class frame_listing;

  struct track {
    std::vector<frame_ptr> frames;
    std::shared_ptr<frame> newest;       // which `frames` may lack
    std::optional<picoseconds> changed;  // since the last of `frames`
    picoseconds latest{0};               // the chip can be asked about no earlier time
    field waves;
  };

  void note_change(const model::chip_core& chip, picoseconds time);
  frame_ptr present_frame(const model::chip_core& chip);
  void capture(const model::chip_core& chip);
  void thin();

  model::chip_list chips_;
  std::vector<track> tracks_;
  reason_table reasons_{""};
  picoseconds slice_{1};
  std::size_t bytes_ = 0;
};

// The frames of a history, and others put back among them.
class frame_listing {
 public:
  explicit frame_listing(const frame_history& history);

  void add(std::size_t chip, const frame_history::frame_ptr& frame);
  std::size_t bytes() const { return bytes_; }
  std::string json() const;

 private:
  std::vector<std::map<std::int64_t, frame_history::frame_ptr>> by_chip_and_number_;
  std::size_t bytes_ = 0;
};

}  // namespace is31sim::report::html
