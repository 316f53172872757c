// Register writes to a 3733 at 0x50, from its datasheet.
#pragma once

#include <is31sim/gtest.h>

#include <cstdint>

namespace is31sim::tests {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

inline bool page(board& bench, std::uint8_t number) {
  return bench.write(0x50, {0xfe, 0xc5}) && bench.write(0x50, {0xfd, number});
}

// SW1.CS1, in 28 bytes.
inline bool light(board& bench, std::uint8_t level) {
  return page(bench, 0) && bench.write(0x50, {0x00, 0x01}) && page(bench, 3) &&
         bench.write(0x50, {0x00, 0x01, 0xff}) && page(bench, 1) &&
         bench.write(0x50, {0x00, level});
}

// One rise and one fall of 0.21 s each, and then INTB.
inline void breathe_once(board& bench) {
  light(bench, 0);
  page(bench, 2);
  bench.write(0x50, {0x00, 0x01});
  page(bench, 3);
  bench.write(0x50, {0xf0, 0x04});
  bench.write(0x50, {0x02, 0x00, 0x00, 0x00, 0x01});
  bench.write(0x50, {0x00, 0x03});
  bench.write(0x50, {0x0e, 0x00});
}

class Board : public testing::Test {
 protected:
  board bench;
  chip_handle& chip = bench.add(part::is31fl3733, 0x50);
};

}  // namespace is31sim::tests
