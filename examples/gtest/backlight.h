// The code under test: a backlight on an IS31FL3733, over any is31::bus.
#pragma once

#include <is31sim/driver/bus.h>

#include <array>
#include <cstdint>

class my_backlight {
 public:
  explicit my_backlight(is31::bus& bus) : bus_(bus) {}

  // False if the bus failed, twice running.
  bool set_all(std::uint8_t level) { return send(level) || send(level); }

 private:
  static constexpr std::uint8_t address = 0x50;

  bool send(std::uint8_t level) {
    started_ = (started_ || start()) && select_page(1) && fill(0x00, level, 192);
    return started_;
  }

  bool start() {
    return select_page(0) && fill(0x00, 0xff, 24) &&  // every LED on
           select_page(3) && fill(0x0f, 0x07, 2) &&   // de-ghosting
           fill(0x01, 0xff, 1) && fill(0x00, 0x01, 1);
  }

  bool select_page(std::uint8_t page) { return fill(0xfe, 0xc5, 1) && fill(0xfd, page, 1); }

  bool fill(std::uint8_t first, std::uint8_t value, std::size_t count) {
    std::array<std::uint8_t, 192> bytes{};
    bytes.fill(value);
    return bus_.write(address, first, bytes.data(), count) == is31::status::ok;
  }

  is31::bus& bus_;
  bool started_ = false;
};
