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

}  // namespace

int main() {
  simulated_i2c i2c;
  key_lights lights{i2c};
  lights.begin();
  if (lights.count_broken_keys() > 0) {
    lights.set_key(0, 0, {255, 0, 0});
    lights.show();
    is31sim_delay_ms(500);
  }

  for (uint8_t frame = 0; frame < 4; ++frame) {
    lights.paint_rainbow(frame * 16);
    lights.show();
    is31sim_delay_ms(125);
  }
  lights.set_caps_lock(true);
  const bool shown = lights.show();
  is31sim_delay_ms(2000);
  return shown ? 0 : 1;
}
