// The fault sweep: a test is rerun with each of its bytes lost in turn.
#pragma once

#include <is31sim/board.h>

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace is31sim {

struct lost_byte {
  std::int64_t number = 0;  // from 1, addresses included
  std::string what;         // "data byte 2 of w2@0x50 0xfd 0x01"
  bool noticed = false;     // the test returned false, or the driver's later traffic changed
  bool repaired = false;    // the chips ended as they do when no byte is lost
  std::string effect;       // why not: the first setting that differs, a hang or a crash
};

struct sweep_report {
  std::vector<lost_byte> losses;
  std::string text;  // for people, with the driver's own lines
};

// `test` adds chips to the fresh board that it is given, drives them, and returns false if the
// driver reported an error. Each run is a forked process, so assertions in it count for nothing.
// Throws std::runtime_error if the test fails, or sends nothing, with no byte lost.
sweep_report sweep_lost_bytes(const std::function<bool(board&)>& test);

std::ostream& operator<<(std::ostream& stream, const sweep_report& report);

}  // namespace is31sim
