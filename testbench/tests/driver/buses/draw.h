/* What the programs on a blocking bus do, in C and in C++. */
#pragma once

#ifdef __cplusplus
inline int draw(is31::bus& bus) {
  is31::is31fl3733 leds(bus, 0x50);
  leds.begin();
  leds.fill(181);
  return leds.flush() == is31::status::ok || leds.flush() == is31::status::ok ? 0 : 1;
}
#else
static inline int draw(const is31_bus* bus) {
  static is31_chip leds;
  is31_init(&leds, IS31_3733, bus, 0x50, NULL);
  is31_status status = is31_begin(&leds, 255);
  is31_fill(&leds, 181);
  for (int tries = 0; tries == 0 || (tries < 2 && status != IS31_OK); ++tries) {
    status = is31_flush(&leds);
  }
  return status == IS31_OK ? 0 : 1;
}
#endif
