#include "testbench/platforms/runtime/platform.h"

#include <utility>

#include "testbench/platforms/runtime/program.h"

namespace is31sim::platforms {

void report_buffer_overflow(int bus, int address, const std::string& what) {
  with_firmware([&](firmware& mcu) {
    mcu.board().report("buffer-overflow", address, what, bus, /*is_of_next_transfer=*/true);
  });
}

void remark(const std::string& line) {
  with_firmware([&](firmware& mcu) { mcu.remark(line); });
}

picoseconds now() {
  return with_firmware([](firmware& mcu) { return mcu.board().now(); });
}

bool bus_is_busy(std::optional<int> bus) {
  return with_firmware([&](firmware& mcu) { return mcu.board().bus_is_busy(bus); });
}

void poll() {
  with_firmware([](firmware& mcu) { mcu.poll(); });
}

bool wait_until(const std::function<bool()>& done, std::optional<picoseconds> timeout) {
  return with_firmware([&](firmware& mcu) { return mcu.wait_until(done, timeout); });
}

bool mask_interrupts(bool masked) {
  return with_firmware([&](firmware& mcu) {
    const bool before = mcu.mask_interrupts(masked);
    mcu.instant_call();
    return before;
  });
}

bool in_interrupt() {
  return with_firmware([](firmware& mcu) { return mcu.in_interrupt(); });
}

timer_id start_timer(picoseconds delay, std::function<void()> expired) {
  return with_firmware([&](firmware& mcu) { return mcu.start_timer(delay, std::move(expired)); });
}

void cancel_timer(timer_id timer) {
  with_firmware([&](firmware& mcu) { mcu.cancel_timer(timer); });
}

std::shared_ptr<void>& board_slot(std::type_index type) {
  return *with_firmware([&](firmware& mcu) { return &mcu.slot(type); });
}

}  // namespace is31sim::platforms
