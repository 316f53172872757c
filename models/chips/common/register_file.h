// The pages of a paged part, and which of their registers have been written.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "models/chips/common/registers.h"

namespace is31sim::model {

class register_file {
 public:
  explicit register_file(const register_map& map)
      : map_(map), bytes_((map.pages.back().number + 1) * page_span), written_(bytes_.size()) {
    reset();
  }

  std::uint8_t at(int page, std::uint8_t address) const { return bytes_[index(page, address)]; }
  bool was_written(int page, std::uint8_t address) const {
    return written_[index(page, address)] != 0;
  }

  // For a value that the chip itself, or an assumption, puts there.
  std::uint8_t& held(int page, std::uint8_t address) { return bytes_[index(page, address)]; }

  // Where `count` bytes from the bus are to go.
  std::uint8_t* receive(int page, std::uint8_t address, std::size_t count = 1) {
    std::fill_n(&written_[index(page, address)], count, 1);
    return &held(page, address);
  }

  // Bits are counted from D0 of `first`, on through the registers after it.
  bool bit(int page, std::uint8_t first, int number) const {
    return (at(page, first + number / 8) >> (number % 8) & 1U) != 0;
  }
  void set_bit(int page, std::uint8_t first, int number, bool value) {
    std::uint8_t& bits = held(page, first + number / 8);
    const unsigned mask = 1U << (number % 8);
    bits = value ? bits | mask : bits & ~mask;
  }

  void reset() {
    std::fill(bytes_.begin(), bytes_.end(), 0);
    for (const register_block& block : map_.blocks()) {
      std::fill_n(&held(block.page, block.first), block.last - block.first + 1, block.reset_value);
    }
  }
  void forget_writes() { std::fill(written_.begin(), written_.end(), 0); }

 private:
  static constexpr std::size_t page_span = 256;

  std::size_t index(int page, std::uint8_t address) const {
    return address >= map_.page_size || page == every_page ? address : page * page_span + address;
  }

  const register_map& map_;
  std::vector<std::uint8_t> bytes_;
  std::vector<std::uint8_t> written_;
};

}  // namespace is31sim::model
