// What the platforms' I2C masters have in common.
#pragma once

#include <is31sim/sim.h>
#include <is31sim/types.h>

#include <cstdint>
#include <optional>
#include <vector>

namespace is31sim::platforms {

// Like is31sim_transfer_on, but waits for a stuck bus to come free, for ever if there is no
// `patience`.
is31sim_status transfer_when_free(int bus, const is31sim_message* messages, std::size_t count,
                                  bool stop, std::optional<picoseconds> patience);

// A master that gives up `timeout` after the call. The bytes that have not left by then are never
// sent, the result is empty, and the summary says why. A stuck bus is waited for as long, unless
// there is another `patience`.
std::optional<is31sim_status> transfer_within(int bus, const std::vector<is31sim_message>& messages,
                                              bool stop, picoseconds timeout,
                                              std::optional<picoseconds> patience = {});

// Whether the board file or --bus gives the clock.
bool board_gives_clock(int bus);

// The seven bits that reach the bus when the firmware gives more.
inline std::uint8_t seven_bit_address(int address) { return address & 0x7f; }

// One write; or, if there is something to read, a read after what there is to write.
std::vector<is31sim_message> write_then_read(std::uint8_t address, const std::uint8_t* out,
                                             std::size_t out_size, std::uint8_t* in,
                                             std::size_t in_size);

// A register address, high byte first, and the data for it.
std::vector<std::uint8_t> register_write_bytes(unsigned reg, int reg_size, const std::uint8_t* data,
                                               std::size_t size);

}  // namespace is31sim::platforms
