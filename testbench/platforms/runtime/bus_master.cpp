#include "testbench/platforms/runtime/bus_master.h"

#include <algorithm>

#include "testbench/platforms/runtime/platform.h"

namespace is31sim::platforms {

is31sim_status transfer_when_free(int bus, const is31sim_message* messages, std::size_t count,
                                  bool stop, std::optional<picoseconds> patience) {
  constexpr picoseconds retry_after = std::chrono::milliseconds{1};
  const picoseconds start = now();
  for (;;) {
    const is31sim_status status = is31sim_transfer_on(bus, messages, count, stop);
    const picoseconds left = patience ? start + *patience - now() : retry_after;
    if (status != IS31SIM_BUS_STUCK || left.count() <= 0) {
      return status;
    }
    wait_until([] { return false; }, std::min(left, retry_after));
  }
}

bool outlasted(picoseconds start, picoseconds timeout) {
  if (now() - start <= timeout) {
    return false;
  }
  remark(
      "A transfer took longer than the timeout that the firmware gave it; all its bytes arrived "
      "here, but a real master would have cut it short.");
  return true;
}

std::vector<is31sim_message> write_then_read(std::uint8_t address, const std::uint8_t* out,
                                             std::size_t out_size, std::uint8_t* in,
                                             std::size_t in_size) {
  std::vector<is31sim_message> messages;
  if (out_size > 0 || in_size == 0) {
    messages.push_back({address, false, const_cast<std::uint8_t*>(out), out_size});
  }
  if (in_size > 0) {
    messages.push_back({address, true, in, in_size});
  }
  return messages;
}

std::vector<std::uint8_t> register_write_bytes(unsigned reg, int reg_size, const std::uint8_t* data,
                                               std::size_t size) {
  std::vector<std::uint8_t> bytes(reg_size + size);
  for (int place = 0; place < reg_size; ++place) {
    bytes[place] = reg >> 8 * (reg_size - 1 - place);
  }
  std::copy_n(data, size, bytes.begin() + reg_size);
  return bytes;
}

}  // namespace is31sim::platforms
