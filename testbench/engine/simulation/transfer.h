// A transaction as its sender asks for it.
#pragma once

#include <is31sim/types.h>

#include <cstddef>
#include <cstdint>
#include <optional>

namespace is31sim {

struct i2c_message {
  int address = 0;
  bool is_read = false;
  std::uint8_t* data = nullptr;  // never written to unless is_read
  std::size_t size = 0;
};

enum class transfer_status { ok, address_nack, data_nack, bus_stuck };

struct transfer_request {
  const i2c_message* messages = nullptr;  // joined by repeated STARTs; at least one
  std::size_t count = 0;
  bool nack_expected = false;
  // No STOP unless it fails: the next transfer goes on with a repeated START.
  bool hold_bus = false;
  std::optional<int> bus = {};  // the controller's number; the board's default bus if empty
};

// A transfer that did not reach the wire, or not all of it.
struct lost_transfer {
  std::optional<int>
      bus_index;  // of the bus that was stuck; empty if the board lacks the request's
  picoseconds begin{0};
  picoseconds end{0};
  const transfer_request* request = nullptr;  // null for an outside master that got no START out
};

}  // namespace is31sim
