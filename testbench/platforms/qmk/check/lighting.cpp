#include "testbench/platforms/qmk/check/lighting.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::qmk {
namespace {

// QMK's values.
constexpr int i2c_success = 0, i2c_error = -1, i2c_timeout = -2;
constexpr int infinite_timeout = 0xffff;

}  // namespace

template <typename Call>
int lighting::for_driver(void* self, Call call) {
  half& caller = *static_cast<half*>(self);
  try {
    return caller.owner.kept_ ? i2c_error : call(caller.owner, caller.bus);
  } catch (...) {
    caller.owner.kept_ = std::current_exception();
    return i2c_error;
  }
}

void lighting::throw_kept() const {
  if (kept_) {
    std::rethrow_exception(kept_);
  }
}

lighting::half::half(lighting& whole, int number)
    : owner(whole), bus(number), library(whole.keyboard_.library) {
  host.self = this;
  host.transmit = [](void* self, int address, const std::uint8_t* data, int length, int timeout) {
    return for_driver(self, [&](lighting& lights, int on) {
      return lights.transmit(on, address, data, length, timeout);
    });
  };
  host.wait_us = [](void* self, long microseconds) {
    return for_driver(self, [&](lighting& lights, int /*bus*/) {
      lights.board_.run_for(std::chrono::microseconds{microseconds});
      return i2c_success;
    });
  };
  host.write_pin = [](void* self, const char* pin, int level) {
    return for_driver(self, [&](lighting& lights, int on) {
      lights.write_pin(on, pin, level != 0);
      return i2c_success;
    });
  };
}

lighting::lighting(const keyboard& lit, simulation& board) : keyboard_(lit), board_(board) {
  const auto usable = std::find_if(lit.rows.begin(), lit.rows.end(),
                                   [](const table_row& row) { return !row.leds.empty(); });
  if (usable == lit.rows.end()) {
    return;
  }
  // A row that would take the driver out of its buffers gives way to a good one, and is never set.
  std::vector<int> rows(lit.leds.size(), static_cast<int>(usable - lit.rows.begin()));
  for (std::size_t row = 0; row < std::min(rows.size(), lit.rows.size()); ++row) {
    rows[row] = lit.rows[row].leds.empty() ? rows[row] : static_cast<int>(row);
  }
  for (int number = 0; number < lit.halves; ++number) {
    const half& started = halves_.emplace_back(*this, number);
    started.library.keyboard().start(&started.host, rows.data());
    throw_kept();
  }
}

void lighting::show(std::array<int, 3> values) {
  const auto& curve = keyboard_.curve;
  for (const half& each : halves_) {
    const is31sim_qmk_keyboard& driver = each.library.keyboard();
    for (const matrix_led& led : keyboard_.leds) {
      if (led.half == each.bus && keyboard_.row_of(led) != nullptr) {
        driver.set(led.row, curve.at(values[0]), curve.at(values[1]), curve.at(values[2]));
      }
    }
    driver.flush();
    throw_kept();
  }
}

int lighting::transmit(int bus, int address, const std::uint8_t* data, int length, int timeout_ms) {
  const i2c_message message{address, false, const_cast<std::uint8_t*>(data),
                            static_cast<std::size_t>(length)};
  transfer_request request{&message, 1};
  request.bus = keyboard_.halves > 1 ? std::optional{bus} : std::nullopt;
  const picoseconds began = board_.now();
  const transfer_status status = board_.transfer(request);
  // An AVR's timeout is for each byte.
  const picoseconds taken = board_.now() - began;
  if (keyboard_.mcu.i2c != i2c_block::avr_twi && timeout_ms != infinite_timeout &&
      status == transfer_status::ok && taken > std::chrono::milliseconds{timeout_ms}) {
    if (timeout_.empty()) {
      timeout_ = fmt::format(
          "A transfer of {} bytes takes {}, so the driver's timeout of {} ms would cut it short. "
          "Raise {}_I2C_TIMEOUT or the bus clock.",
          length, text::format_duration(taken), timeout_ms,
          text::upper_case(keyboard_.settings.driver));
    }
    return i2c_timeout;
  }
  return status == transfer_status::ok          ? i2c_success
         : status == transfer_status::bus_stuck ? i2c_timeout
                                                : i2c_error;
}

void lighting::write_pin(int bus, const std::string& pin, bool level) {
  const std::vector<chip_spec>& chips = board_.board().chips;
  for (int index = 0; index < static_cast<int>(chips.size()); ++index) {
    if (text::equal_ignoring_case(chips[index].sdb_gpio, pin) &&
        (keyboard_.halves == 1 || chips[index].place.bus_number() == bus)) {
      board_.apply(stimuli::set_pin{index, chip_pin::sdb, level});
    }
  }
}

}  // namespace is31sim::qmk
