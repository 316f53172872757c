// A chip with no kernel and a bus that takes no time.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "models/chips/common/chip_core.h"

namespace is31sim::tests {

using namespace std::chrono_literals;
using bytes = std::vector<std::uint8_t>;

class bare_chip {
 public:
  explicit bare_chip(part id, const std::function<void(model::chip_setup&)>& adjust = {}) {
    model::chip_setup setup;
    setup.id = id;
    setup.address = model::address_options(model::info(id)).front().address;
    if (adjust) {
      adjust(setup);
    }
    core_ = model::make_core(setup);
  }

  model::chip_core* operator->() const { return core_.get(); }
  picoseconds now() const { return core_->now(); }
  void wait(picoseconds span) { core_->advance_to(now() + span); }

  bool send(const bytes& message) {
    bool acknowledged = core_->start(now(), false);
    for (std::size_t sent = 0; acknowledged && sent < message.size();) {
      const std::size_t taken = core_->write(now(), {}, &message[sent], message.size() - sent);
      acknowledged = taken > 0;
      sent += taken;
    }
    core_->stop(now());
    return acknowledged;
  }

  void select(std::uint8_t page) {
    if (core_->part().has(model::register_kind::unlock)) {
      send({0xfe, 0xc5});
    }
    send({0xfd, page});
  }

  void write(std::uint8_t page, std::uint8_t address, bytes values) {
    select(page);
    values.insert(values.begin(), address);
    send(values);
  }

  std::uint8_t read(std::uint8_t address) {
    send({address});
    core_->start(now(), true);
    const std::uint8_t value = core_->read(now());
    core_->stop(now());
    return value;
  }

  // Every LED switched on, and the chip running.
  void enable(std::uint8_t configuration = 0x01, std::uint8_t gcc = 0xff) {
    write(0, 0x00, bytes(24, 0xff));
    write(3, 0x00, {configuration, gcc});
  }

  int led(int sw, int cs) const { return model::led_at(core_->part(), sw, cs).value_or(-1); }
  double milliamps(int sw, int cs) const { return core_->led_average_ma(led(sw, cs), now()); }

 private:
  std::unique_ptr<model::chip_core> core_;
};

#define EXPECT_WITHIN_A_THOUSANDTH(actual, expected) EXPECT_NEAR(actual, expected, (expected)*1e-3)

}  // namespace is31sim::tests
