// The keyboard's lighting. It knows only is31::bus, so the same source runs on the microcontroller.
#pragma once

#include <is31sim/driver.h>

class key_lights {
 public:
  static constexpr uint16_t key_count = 68;

  explicit key_lights(is31::bus& i2c);

  // These four block. After a failure, task() makes up for it.
  bool begin();
  bool suspend();
  bool resume();
  // The number of keys with an open or a shorted LED; -1 if the bus failed.
  int count_broken_keys();

  // Drawing, which task() then sends.
  void set_key(uint8_t row, uint8_t column, is31::rgb colour) {
    keys_.set_pixel(column, row, colour);
  }
  void fill(is31::rgb colour) { keys_.fill(colour); }
  void paint_rainbow(uint8_t phase);
  void set_caps_lock(bool on);  // the key breathes, with no traffic on the bus

  // From the main loop: makes one transfer at most. ok once all that was drawn is shown.
  is31::status task(uint32_t now_ms);

 private:
  using chip = is31::queued<is31::is31fl3733b>;

  is31::background_bus bus_;
  chip upper_;
  chip lower_;
  is31::matrix_chip* const synced_[2];
  is31::sync_group both_;
  is31::panel_chip chips_[2];
  is31::panel<key_count> keys_;
};
