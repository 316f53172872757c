#include "testbench/session/simulated_bus.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

namespace is31sim {
namespace {

is31::status as_driver_status(transfer_status status) {
  if (status == transfer_status::ok) {
    return is31::status::ok;
  }
  return status == transfer_status::bus_stuck ? is31::status::bus_error : is31::status::nack;
}

}  // namespace

simulated_bus::simulated_bus(simulation& target, std::size_t buffer_size)
    : target_([&target]() -> simulation& { return target; }), buffer_size_(buffer_size) {}

simulated_bus::simulated_bus(std::function<simulation&()> target, std::optional<int> bus_number)
    : target_(std::move(target)), bus_(bus_number) {}

is31::status simulated_bus::write(std::uint8_t address, std::uint8_t reg, const std::uint8_t* data,
                                  std::size_t size) {
  std::vector<std::uint8_t> bytes(size + 1, reg);
  std::copy_n(data, size, bytes.begin() + 1);
  if (bytes.size() > buffer_size_) {
    target_().report("buffer-overflow", address,
                     fmt::format("A write of {} bytes went into a buffer of {}, so the chip never "
                                 "got the last {}.",
                                 bytes.size(), buffer_size_, bytes.size() - buffer_size_),
                     bus_);
    bytes.resize(buffer_size_);
  }
  const i2c_message message{address, false, bytes.data(), bytes.size()};
  return as_driver_status(target_().transfer({&message, 1, false, false, bus_}));
}

is31::status simulated_bus::read(std::uint8_t address, std::uint8_t reg, std::uint8_t* data,
                                 std::size_t size) {
  const i2c_message messages[] = {{address, false, &reg, 1}, {address, true, data, size}};
  return as_driver_status(target_().transfer({messages, 2, false, false, bus_}));
}

void simulated_bus::delay_us(std::uint16_t microseconds) {
  target_().run_for(std::chrono::microseconds{microseconds});
}

}  // namespace is31sim
