#include <fmt/format.h>
#include <is31sim/sim.h>

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "testbench/platforms/runtime/program.h"
#include "testbench/support/text/units.h"

namespace {

using is31sim::picoseconds;
using is31sim::platforms::fail_program;
using is31sim::platforms::firmware;
using is31sim::platforms::with_firmware;

constexpr std::size_t longest_message = 65535;
constexpr std::size_t smallest_page = 4096;
constexpr std::uint8_t address_bits = 0x7f;
constexpr picoseconds suspicious_wait = std::chrono::seconds{1};
constexpr const char* not_wired = ", but no chip is wired to it (gpio, in a board file).";

// A bad pointer then crashes here, while the simulation is still in order and can report it.
void touch(const is31sim_message& message) {
  volatile std::uint8_t* const bytes = message.data;
  for (std::size_t offset = 0; offset < message.size + smallest_page - 1; offset += smallest_page) {
    const std::size_t index = std::min(offset, message.size - 1);
    const std::uint8_t byte = bytes[index];
    if (message.is_read) {
      bytes[index] = byte;
    }
  }
}

std::vector<is31sim::i2c_message> checked(firmware& mcu, const is31sim_message* messages,
                                          std::size_t count) {
  if (messages == nullptr || count == 0) {
    fail_program("a transfer has no messages");
  }
  std::vector<is31sim::i2c_message> converted;
  converted.reserve(count);
  for (const is31sim_message* message = messages; message != messages + count; ++message) {
    if (message->size > longest_message) {
      fail_program(fmt::format("a message of {} bytes is past the limit of {}", message->size,
                               longest_message));
    }
    if (message->size != 0 && message->data == nullptr) {
      fail_program(fmt::format("a message of {} bytes has a null pointer", message->size));
    }
    if (message->size != 0) {
      touch(*message);
    }
    if (message->address > address_bits) {
      mcu.remark(
          fmt::format("The address {:#x} has 8 bits, so it went out as {:#x}; {:#x} may be meant.",
                      message->address, message->address & address_bits, message->address >> 1));
    }
    converted.push_back(
        {message->address & address_bits, message->is_read, message->data, message->size});
  }
  return converted;
}

std::optional<int> checked_bus(int bus) {
  if (bus == IS31SIM_DEFAULT_BUS) {
    return std::nullopt;
  }
  if (bus < 0 || bus > is31sim::highest_bus_number) {
    fail_program(fmt::format("{} is not a bus number; use 0 to {}, or IS31SIM_DEFAULT_BUS", bus,
                             is31sim::highest_bus_number));
  }
  return bus;
}

is31sim_status as_c_status(is31sim::transfer_status status) {
  switch (status) {
    case is31sim::transfer_status::ok:
      return IS31SIM_OK;
    case is31sim::transfer_status::address_nack:
      return IS31SIM_ADDRESS_NACK;
    case is31sim::transfer_status::data_nack:
      return IS31SIM_DATA_NACK;
    case is31sim::transfer_status::bus_stuck:
      break;
  }
  return IS31SIM_BUS_STUCK;
}

// "For ever" is often written as the largest count, which must not wrap.
void delay(std::uint64_t count, picoseconds unit) {
  const auto most = static_cast<std::uint64_t>(is31sim::model::longest_run / unit) + 1;
  const picoseconds span = unit * static_cast<std::int64_t>(std::min(count, most));
  with_firmware([&](firmware& mcu) { mcu.delay(span); });
}

const char* checked_pin(const char* pin) {
  if (pin == nullptr) {
    fail_program("a pin's name is a null pointer");
  }
  return pin;
}

}  // namespace

void is31sim_set_clock(uint32_t hertz) { is31sim_set_clock_on(IS31SIM_DEFAULT_BUS, hertz); }

void is31sim_set_clock_on(int bus, uint32_t hertz) {
  with_firmware([&](firmware& mcu) {
    if (hertz < is31sim::model::slowest_bus_hz || hertz > is31sim::model::fastest_bus_hz) {
      fail_program(fmt::format("the bus clock is set to {} Hz; use 1 Hz to {}", hertz,
                               is31sim::text::format_hertz(is31sim::model::fastest_bus_hz)));
    }
    is31sim::simulation& board = mcu.board();
    // The stimulus always names its bus: with none, it would set the clocks of all.
    if (const std::optional<int> index = board.bus_index(checked_bus(bus))) {
      board.apply(
          is31sim::stimuli::set_clock{static_cast<double>(hertz), board.buses()[*index].number});
    }
    mcu.instant_call();
  });
}

is31sim_status is31sim_write(uint8_t address, const uint8_t* data, size_t size) {
  const is31sim_message message{address, false, const_cast<uint8_t*>(data), size};
  return is31sim_transfer(&message, 1, true);
}

is31sim_status is31sim_read(uint8_t address, uint8_t* data, size_t size) {
  const is31sim_message message{address, true, data, size};
  return is31sim_transfer(&message, 1, true);
}

is31sim_status is31sim_write_read(uint8_t address, const uint8_t* out, size_t out_size, uint8_t* in,
                                  size_t in_size) {
  const std::array<is31sim_message, 2> messages{
      {{address, false, const_cast<uint8_t*>(out), out_size}, {address, true, in, in_size}}};
  return is31sim_transfer(messages.data(), messages.size(), true);
}

is31sim_status is31sim_transfer(const is31sim_message* messages, size_t count, bool stop) {
  return is31sim_transfer_on(IS31SIM_DEFAULT_BUS, messages, count, stop);
}

is31sim_status is31sim_transfer_on(int bus, const is31sim_message* messages, size_t count,
                                   bool stop) {
  return with_firmware([&](firmware& mcu) {
    const std::vector<is31sim::i2c_message> sent = checked(mcu, messages, count);
    return as_c_status(mcu.transfer({sent.data(), count, false, !stop, checked_bus(bus)}));
  });
}

void is31sim_transfer_async(const is31sim_message* messages, size_t count, bool stop,
                            is31sim_done done, void* context) {
  is31sim_transfer_async_on(IS31SIM_DEFAULT_BUS, messages, count, stop, done, context);
}

void is31sim_transfer_async_on(int bus, const is31sim_message* messages, size_t count, bool stop,
                               is31sim_done done, void* context) {
  with_firmware([&](firmware& mcu) {
    const std::vector<is31sim::i2c_message> sent = checked(mcu, messages, count);
    mcu.begin_transfer({sent.data(), count, false, !stop, checked_bus(bus)},
                       [done, context](is31sim::transfer_status status) {
                         if (done != nullptr) {
                           done(as_c_status(status), context);
                         }
                       });
    mcu.instant_call();
  });
}

void is31sim_delay_ns(uint64_t nanoseconds) { delay(nanoseconds, std::chrono::nanoseconds{1}); }

void is31sim_delay_us(uint64_t microseconds) { delay(microseconds, std::chrono::microseconds{1}); }

void is31sim_delay_ms(uint32_t milliseconds) { delay(milliseconds, std::chrono::milliseconds{1}); }

uint64_t is31sim_now_ns(void) {
  return with_firmware([](firmware& mcu) {
    mcu.poll();
    return static_cast<uint64_t>(mcu.board().now() / std::chrono::nanoseconds{1});
  });
}

void is31sim_pin_write(const char* pin, bool level) {
  with_firmware([&](firmware& mcu) {
    if (mcu.pins().write(checked_pin(pin), level)) {
      mcu.end_polling();
    }
    mcu.instant_call();
  });
}

bool is31sim_pin_read(const char* pin) {
  return with_firmware([&](firmware& mcu) {
    mcu.poll();
    if (mcu.time_spent_polling() > suspicious_wait && !mcu.pins().is_wired(checked_pin(pin))) {
      mcu.remark(std::string("Pin ") + pin + " is polled" + not_wired);
    }
    return mcu.pins().read(checked_pin(pin));
  });
}

bool is31sim_pin_is_wired(const char* pin) {
  return with_firmware([&](firmware& mcu) { return mcu.pins().is_wired(checked_pin(pin)); });
}

void is31sim_pin_watch(const char* pin, is31sim_edge changed, void* context) {
  with_firmware([&](firmware& mcu) {
    std::function<void(bool)> watcher;
    if (changed != nullptr) {
      watcher = [changed, context](bool level) { changed(level, context); };
      if (!mcu.pins().is_wired(checked_pin(pin))) {
        mcu.remark(std::string("Pin ") + pin + " has an interrupt" + not_wired);
      }
    }
    mcu.pins().watch(checked_pin(pin), watcher);
  });
}
