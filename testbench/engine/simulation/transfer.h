// A transaction as its sender asks for it.
#pragma once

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

}  // namespace is31sim
