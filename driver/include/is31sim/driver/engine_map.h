// Internal: which breath engine each cell follows. It packs four cells to a byte.
#pragma once

#include "link.h"

namespace is31 {
namespace detail {

constexpr uint8_t cell_count = 192;
constexpr uint8_t cells_in_row = 16;
constexpr uint8_t cell_flag_bytes = cell_count / 8;

// Starts as all zeros, like the chip.
class engine_map {
 public:
  void set(uint8_t cell, uint8_t number) {
    if (at(cell) != number) {
      const uint8_t shift = cell % 4 * 2;
      packed_[cell / 4] = with_bits(packed_[cell / 4], static_cast<uint8_t>(3U << shift),
                                    static_cast<uint8_t>(number << shift));
      mark_dirty(cell);
    }
  }

  void mark_dirty(uint8_t cell) {
    set_flag(dirty_, cell);
    send_ = &send_rows;
  }

  void chip_was_reset() { was_reset_ = true; }

  void send(link& chip, uint8_t page) {
    if (send_ != nullptr) {
      send_(*this, chip, page);
    }
    was_reset_ = false;
  }

 private:
  uint8_t at(uint8_t cell) const { return packed_[cell / 4] >> (cell % 4 * 2) & 3; }

  static void send_rows(engine_map& map, link& chip, uint8_t page) {
    for (uint8_t first = 0; first < cell_count; first += cells_in_row) {
      uint8_t* const dirty = map.dirty_ + first / 8;
      shadow<cells_in_row> row;
      for (uint8_t column = 0; column < cells_in_row; ++column) {
        row.bytes[column] = map.at(static_cast<uint8_t>(first + column));
      }
      row.bytes[cells_in_row] = dirty[0];
      row.bytes[cells_in_row + 1] = dirty[1];
      if (map.was_reset_) {
        row.chip_was_reset();
      }
      chip.send(page, first, row);
      dirty[0] = row.bytes[cells_in_row];
      dirty[1] = row.bytes[cells_in_row + 1];
    }
  }

  // Set by the first use of an engine, so that other firmware does not link that code.
  void (*send_)(engine_map&, link&, uint8_t);
  bool was_reset_;
  uint8_t dirty_[cell_flag_bytes];
  uint8_t packed_[cell_count / 4];
};

}  // namespace detail
}  // namespace is31
