// Where the other Arduino cores differ from the AVR's. Built once for each, so it avoids
// GoogleTest's headers.
#include <Wire.h>
#include <is31sim/board.h>

#include <stdexcept>

#include "check.h"

namespace {

constexpr int plain = 0x3c, absent = 0x21, first_pwm = 0x05;

struct panel {
  is31sim::board bench;
  is31sim::chip_handle& chip = bench.add(is31sim::part::is31fl3235a, plain);
  TwoWire wire;

  int fill(uint8_t level, int address = plain) {
    wire.beginTransmission(address);
    wire.write(first_pwm);
    for (int led = 0; led < 28; ++led) {
      wire.write(level);
    }
    return wire.endTransmission();
  }
  int level(int led) const { return chip.peek(0, first_pwm + led); }
  bool says(const char* words) const { return bench.summary().find(words) != std::string::npos; }
};

int an_address_makes_it_a_slave() {
  panel it;
  it.wire.begin(0x50);
  [[maybe_unused]] const int status = it.fill(1);
  CHECK(it.level(0) == 0);
  CHECK(it.says("makes Wire a slave"));
#ifdef IS31SIM_CORE_RP2040
  CHECK(status == 0);
#endif
  it.wire.begin();
  it.fill(2);
#if defined(IS31SIM_CORE_ESP32) || defined(IS31SIM_CORE_RP2040)
  CHECK(it.level(0) == 0);
  it.wire.end();
  it.wire.begin();
  it.wire.begin(0x50);
  it.fill(2);
#endif
  CHECK(it.level(0) == 2);
  return 0;
}

int a_long_delay_does_not_wrap() {
  panel it;
  delayMicroseconds(30000);
  CHECK(it.bench.now() == std::chrono::milliseconds{30});
  return 0;
}

#if defined(IS31SIM_CORE_ESP32)
int its_own_ways() {
  panel it;
  it.wire.begin(21, 22, 3400000);
  CHECK(it.wire.getClock() == 1000000);
  CHECK(it.fill(1, absent) == 4);
  CHECK(it.says("setClock(3400000) gives 1000000 Hz"));
  CHECK(!it.wire.setPins(4, 5));
  TwoWire(1).begin();
  CHECK(it.says("Wire1.begin() was given no pins"));
  return 0;
}
#elif defined(IS31SIM_CORE_RP2040)
template <typename Call>
bool panics(Call call) {
  try {
    call();
    return false;
  } catch (const std::runtime_error&) {
    return true;
  }
}

int its_own_ways() {
  panel it;
  CHECK(panics([&] { it.wire.setSDA(5); }));
  CHECK(panics([&] { it.wire.setSDA(2); }));
  CHECK(panics([&] { it.wire.setSCL(33); }));
  CHECK(TwoWire(1).setSDA(2) && it.wire.setSDA(8));
  it.wire.begin();
  CHECK(it.wire.setSDA(8) && it.wire.setSCL(5));
  CHECK(panics([&] { it.wire.setSDA(4); }));
  CHECK(it.wire.setBufferSize(512) == 256);

  it.wire.setTimeout(1, true);
  CHECK(it.fill(1) == 5 && it.wire.getTimeoutFlag());
  CHECK(it.level(8) == 1 && it.level(9) == 0);
  it.wire.clearTimeoutFlag();
  CHECK(!it.wire.getTimeoutFlag());

  it.wire.setTimeout();
  CHECK(it.wire.endTransmission() == 4);
  it.wire.beginTransmission(absent);
  CHECK(it.wire.requestFrom(plain, 1) == 0 && it.says("requestFrom() reads nothing"));
  CHECK(it.fill(2) == 4 && it.says("beginTransmission() does nothing"));
  return 0;
}
#else
// Setting the clock makes these a master again.
int its_own_ways() {
  panel it;
  it.wire.begin(0x50);
  it.wire.setClock(10000);
  CHECK(it.fill(1) == 0 && it.level(0) == 1);
#ifdef IS31SIM_CORE_SAMD
  CHECK(it.says("setClock(10000) gives 250000 Hz"));  // BAUD is 2392, cut to 88
#endif
  return 0;
}
#endif

}  // namespace

int main() { return an_address_makes_it_a_slave() + a_long_delay_does_not_wrap() + its_own_ways(); }
