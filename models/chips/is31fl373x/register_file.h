// The four pages of a matrix part, and which of their registers a late capture has shown.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "models/chips/common/status.h"
#include "models/chips/is31fl373x/register_map.h"

namespace is31sim::model::is31fl373x {

class register_file {
 public:
  std::uint8_t at(int page, std::uint8_t address) const { return bytes_[index(page, address)]; }
  bool was_written(int page, std::uint8_t address) const { return written_[index(page, address)]; }

  // For a value that the chip itself, or an assumption, puts there.
  std::uint8_t& held(int page, std::uint8_t address) { return bytes_[index(page, address)]; }

  // Where `count` bytes from the bus are to go.
  std::uint8_t* receive(int page, std::uint8_t address, std::size_t count = 1) {
    std::fill_n(&written_[index(page, address)], count, true);
    return &held(page, address);
  }

  void clear() { bytes_ = {}; }

  cell_settings cell(int index) const {
    cell_settings settings;
    settings.pwm = at(pwm_page, index);
    settings.on = (at(switch_page, index / 8) >> (index % 8) & 1U) != 0;
    settings.engine = at(mode_page, index) & 3U;
    return settings;
  }

  void set_result(std::uint8_t results, int cell, bool found) {
    std::uint8_t& bits = held(switch_page, results + cell / 8);
    const unsigned bit = 1U << (cell % 8);
    bits = found ? bits | bit : bits & ~bit;
  }

 private:
  // F0h to FFh are the same registers on every page.
  static std::size_t index(int page, std::uint8_t address) {
    return address >= 0xf0 ? address : page % page_count * 256 + address;
  }

  std::array<std::uint8_t, page_count * 256> bytes_{};
  std::array<bool, page_count * 256> written_{};
};

}  // namespace is31sim::model::is31fl373x
