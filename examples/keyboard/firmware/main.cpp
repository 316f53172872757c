// What the keyboard does when it is plugged in. Only the bus differs on the microcontroller.
#include <is31sim/sim.h>
#include <string.h>

#include "key_lights.h"

namespace {

class simulated_i2c final : public is31::bus {
 public:
  is31::status write(uint8_t address, uint8_t reg, const uint8_t* data, size_t size) override {
    uint8_t bytes[capacity] = {reg};
    memcpy(bytes + 1, data, size);
    return status_of(is31sim_write(address, bytes, size + 1));
  }

  is31::status read(uint8_t address, uint8_t reg, uint8_t* data, size_t size) override {
    return status_of(is31sim_write_read(address, &reg, 1, data, size));
  }

  size_t buffer_size() const override { return capacity; }
  void delay_us(uint16_t microseconds) override { is31sim_delay_us(microseconds); }

 private:
  static constexpr size_t capacity = 256;

  static is31::status status_of(is31sim_status status) {
    if (status == IS31SIM_OK) {
      return is31::status::ok;
    }
    return status == IS31SIM_BUS_STUCK ? is31::status::bus_error : is31::status::nack;
  }
};

uint32_t now_ms() { return is31sim_now_ns() / 1000000; }

// The main loop. A real one scans the keys here too, and the lights hold it up for one short
// transfer at most.
is31::status loop_for(key_lights& lights, uint32_t milliseconds) {
  is31::status result = is31::in_progress;
  for (const uint32_t start = now_ms(); now_ms() - start < milliseconds;) {
    result = lights.task(now_ms());
    is31sim_delay_us(200);
  }
  return result;
}

}  // namespace

int main() {
  simulated_i2c i2c;
  key_lights lights{i2c};
  lights.begin();
  if (lights.count_broken_keys() > 0) {
    lights.set_key(0, 0, {255, 0, 0});
    loop_for(lights, 500);
  }

  for (uint8_t frame = 0; frame < 4; ++frame) {
    lights.paint_rainbow(frame * 16);
    loop_for(lights, 125);
  }
  lights.set_caps_lock(true);
  return loop_for(lights, 2000) == is31::status::ok ? 0 : 1;
}
