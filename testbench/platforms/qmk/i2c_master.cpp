#include <i2c_master.h>

#include <algorithm>

#include "testbench/platforms/qmk/processor/processor.h"
#include "testbench/platforms/runtime/bus_master.h"
#include "testbench/platforms/runtime/controller_number.h"
#include "testbench/platforms/runtime/platform.h"

namespace platforms = is31sim::platforms;
namespace qmk = is31sim::qmk;
using is31sim::picoseconds;
using platforms::register_write_bytes;
using std::chrono::milliseconds;

namespace {

// It outlives a test's board, as does the flag by which a driver calls i2c_init only once.
bool init_was_called = false;

}  // namespace

extern "C" void is31sim_qmk_i2c_init() { init_was_called = true; }

// Weak as in QMK, where a keyboard may have its own.
void i2c_init() __attribute__((weak, alias("is31sim_qmk_i2c_init")));

namespace {

struct keyboard_bus {
  int number = IS31SIM_DEFAULT_BUS;
  qmk::processor mcu;
  qmk::i2c_settings settings;
  qmk::bus_clock clock;

  keyboard_bus() {
    const auto given = [](const uint32_t* macro) {
      return macro != nullptr ? std::optional{*macro} : std::nullopt;
    };
    settings = {given(&is31sim_qmk_f_cpu),       given(&is31sim_qmk_f_scl),
                given(&is31sim_qmk_clock_speed), given(&is31sim_qmk_presc),
                given(&is31sim_qmk_sclh),        given(&is31sim_qmk_scll)};
    settings.has_own_input_clock = &is31sim_qmk_own_input_clock != nullptr;
    if (&is31sim_qmk_i2c_driver != nullptr) {
      number = platforms::controller_number(is31sim_qmk_i2c_driver).value_or(number);
      settings.controller = std::max(number, 1);
    }
    if (&is31sim_qmk_processor != nullptr) {
      mcu = qmk::processor_named(is31sim_qmk_processor);
    }
    clock = qmk::bus_clock_of(mcu, settings);
  }

  bool is_avr() const { return mcu.i2c == qmk::i2c_block::avr_twi; }
};

const keyboard_bus& the_bus() {
  static const keyboard_bus bus;
  return bus;
}

// Sets the clock, and says whether the controller has its pins.
bool start_controller(const keyboard_bus& bus) {
  if (!bus.clock.remark.empty()) {
    platforms::remark(bus.clock.remark);
  }
  if (bus.clock.hertz && !(bus.clock.is_estimate && platforms::board_gives_clock(bus.number))) {
    is31sim_set_clock_on(bus.number, *bus.clock.hertz);
  }
  if (init_was_called || &i2c_init != &is31sim_qmk_i2c_init) {
    return true;
  }
  const std::string what = "A transfer came before i2c_init(), ";
  if (bus.is_avr()) {
    is31sim_set_clock_on(bus.number, qmk::avr_clock_at_reset(bus.settings));
    platforms::remark(what + "so the AVR ran the bus at a sixteenth of its own clock.");
  } else if (bus.mcu.pins_need_init) {
    platforms::remark(what + "which gives SCL and SDA to the controller, so nothing was sent.");
  } else {
    platforms::remark(what + "without which most processors send nothing.");
  }
  return !bus.mcu.pins_need_init;
}

// The timeout is for each byte, and ends when the millisecond count has grown by more than it. Only
// a timeout of 0 is that short. An address that is NACKed is tried again until the timeout.
std::optional<is31sim_status> transfer_on_avr(int bus, const std::vector<is31sim_message>& messages,
                                              uint16_t timeout) {
  constexpr milliseconds tick{1};
  const picoseconds start = platforms::now();
  if (timeout == I2C_TIMEOUT_IMMEDIATE) {
    return platforms::transfer_within(bus, messages, true, tick - start % tick);
  }
  std::optional<picoseconds> patience;
  if (timeout != I2C_TIMEOUT_INFINITE) {
    patience = milliseconds{timeout};
  }
  for (;;) {
    const is31sim_status status =
        platforms::transfer_when_free(bus, messages.data(), messages.size(), true, patience);
    if (status != IS31SIM_ADDRESS_NACK || (patience && platforms::now() - start > *patience)) {
      return status;
    }
    is31sim_delay_ms(1);
  }
}

i2c_status_t write_register(uint8_t address, const std::vector<uint8_t>& bytes, uint16_t timeout) {
  return i2c_transmit(address, bytes.data(), bytes.size(), timeout);
}

}  // namespace

i2c_status_t i2c_transmit_and_receive(uint8_t address, const uint8_t* out, uint16_t out_length,
                                      uint8_t* in, uint16_t in_length, uint16_t timeout) {
  const keyboard_bus& bus = the_bus();
  if (!start_controller(bus)) {
    is31sim_delay_ms(timeout);
    return I2C_STATUS_TIMEOUT;
  }
  const auto messages = platforms::write_then_read(address >> 1, out, out_length, in, in_length);
  const std::optional<is31sim_status> status =
      bus.is_avr() ? transfer_on_avr(bus.number, messages, timeout)
                   : platforms::transfer_within(bus.number, messages, true, milliseconds{timeout});
  if (!status || status == IS31SIM_BUS_STUCK) {
    return I2C_STATUS_TIMEOUT;
  }
  return status == IS31SIM_OK ? I2C_STATUS_SUCCESS : I2C_STATUS_ERROR;
}

i2c_status_t i2c_transmit(uint8_t address, const uint8_t* data, uint16_t length, uint16_t timeout) {
  return i2c_transmit_and_receive(address, data, length, nullptr, 0, timeout);
}

i2c_status_t i2c_receive(uint8_t address, uint8_t* data, uint16_t length, uint16_t timeout) {
  return i2c_transmit_and_receive(address, nullptr, 0, data, length, timeout);
}

i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t* data, uint16_t length,
                                uint16_t timeout) {
  return write_register(address, register_write_bytes(reg, 1, data, length), timeout);
}

i2c_status_t i2c_write_register16(uint8_t address, uint16_t reg, const uint8_t* data,
                                  uint16_t length, uint16_t timeout) {
  return write_register(address, register_write_bytes(reg, 2, data, length), timeout);
}

i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t* data, uint16_t length,
                               uint16_t timeout) {
  return i2c_transmit_and_receive(address, &reg, 1, data, length, timeout);
}

i2c_status_t i2c_read_register16(uint8_t address, uint16_t reg, uint8_t* data, uint16_t length,
                                 uint16_t timeout) {
  const std::vector<uint8_t> pointer = register_write_bytes(reg, 2, nullptr, 0);
  return i2c_transmit_and_receive(address, pointer.data(), 2, data, length, timeout);
}

// ChibiOS cannot send an address alone.
__attribute__((weak)) i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout) {
  uint8_t ignored = 0;
  return the_bus().is_avr() ? i2c_transmit(address, nullptr, 0, timeout)
                            : i2c_read_register(address, 0, &ignored, 1, timeout);
}
