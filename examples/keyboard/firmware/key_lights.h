// The keyboard's lighting. It knows only is31::bus, so the same source runs on the microcontroller.
#pragma once

#include <is31sim/driver.h>

struct colour {
  uint8_t red, green, blue;
};

class key_lights {
 public:
  static constexpr uint8_t row_count = 5;
  static uint8_t keys_in(uint8_t row);

  explicit key_lights(is31::bus& i2c);

  bool begin();
  // The number of keys with an open or a shorted LED; -1 if the bus failed.
  int count_broken_keys();

  // These three take effect at show(), which also makes up for any earlier failure.
  void set_key(uint8_t row, uint8_t column, colour wanted);
  void paint_rainbow(uint8_t phase);
  void set_caps_lock(bool on);  // the key breathes, with no traffic on the bus
  bool show();

  bool suspend();
  bool resume();

 private:
  is31::is31fl3733b& chip_of(uint8_t row);

  is31::is31fl3733b upper_;
  is31::is31fl3733b lower_;
  is31::matrix_chip* const chips_[2];
  is31::sync_group both_;
};
