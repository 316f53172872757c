// Transactions in i2ctransfer's syntax, packed with their fills not yet written out.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "models/i2c/master_timing.h"
#include "testbench/engine/simulation/transfer.h"
#include "testbench/formats/board_file/words.h"

namespace is31sim::scenario {

bool looks_like_message(std::string_view word);

// These read to the end of the line, and throw text::input_error with no location.
std::string pack_messages(word_reader& words);  // "w1@0x50 0xf1 r1"
std::string pack_bytes(word_reader& words);     // "0x04 0x00=", as one message

// Whether `bytes` are those that pack_bytes was given. A fill stands for all the rest.
bool matches_bytes(std::string_view packed, const std::vector<std::uint8_t>& bytes);

struct transaction_size {
  std::size_t messages = 0;
  std::size_t bytes = 0;  // addresses included

  // In picoseconds, which at the slowest clocks are too many for an integer.
  long double duration(const model::master_timing& timing) const;
};
transaction_size size_of(std::string_view packed);

// Writes out one transaction at a time, in memory that it uses again.
class message_buffer {
 public:
  const std::vector<i2c_message>& unpack(std::string_view packed);

 private:
  std::vector<i2c_message> messages_;
  std::vector<std::uint8_t> bytes_;
};

std::string format_bytes(const std::vector<std::uint8_t>& bytes);  // " 0xfe 0xc5"

}  // namespace is31sim::scenario
