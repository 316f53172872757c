#include <Arduino.h>
#include <is31sim/sim.h>

#include <array>
#include <string>

#include "testbench/platforms/arduino/cores.h"
#include "testbench/platforms/runtime/gpio_pin.h"
#include "testbench/platforms/runtime/platform.h"

namespace {

using is31sim::platforms::gpio_pin;

// Arduino.h hides these from an AVR, which the library is compiled as.
constexpr uint8_t input_pulldown = 3;
constexpr uint8_t output_open_drain = 4;

gpio_pin& pin_numbered(uint8_t number) { return gpio_pin::named({std::to_string(number)}); }

struct interrupt_flag {
  bool on = true;
};

bool& interrupts_on() { return is31sim::platforms::board_state<interrupt_flag>().on; }

bool on_avr() { return is31sim::arduino::core_is(is31sim::arduino::core_id::avr); }

uint8_t number_of_pin(uint8_t interrupt) {
  return on_avr() ? digitalPinToInterrupt(interrupt) : interrupt;
}

void attach(uint8_t interrupt, int mode, const std::function<void()>& users_handler) {
  const uint8_t number = number_of_pin(interrupt);
  if (on_avr() && number != 2 && number != 3) {
    is31sim::platforms::remark(
        "Pin " + std::to_string(number) +
        " can interrupt here, but on an Uno or a Nano only pins 2 and 3 can.");
  }
  const auto handler = [users_handler] {
    interrupts_on() = false;
    users_handler();
    interrupts_on() = true;
  };
  gpio_pin& pin = pin_numbered(number);
  pin.on_edge(mode == CHANGE || mode == RISING, mode != RISING, [handler](bool) { handler(); });
  if (mode == LOW && !pin.read()) {
    is31sim::platforms::start_timer({}, handler);
  }
}

int bit_in_turn(uint8_t order, int turn) { return order == LSBFIRST ? turn : 7 - turn; }

}  // namespace

void pinMode(uint8_t pin, uint8_t mode) {
  if (mode == OUTPUT || mode == output_open_drain) {
    pin_numbered(pin).make_output();
  } else if (mode == INPUT) {
    pin_numbered(pin).make_input(gpio_pin::pull::none);
  } else {
    pin_numbered(pin).make_input(mode == input_pulldown ? gpio_pin::pull::down
                                                        : gpio_pin::pull::up);
  }
}

void digitalWrite(uint8_t pin, uint8_t level) { pin_numbered(pin).write(level != LOW); }

int digitalRead(uint8_t pin) { return pin_numbered(pin).read() ? HIGH : LOW; }

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value) {
  for (int turn = 0; turn < 8; ++turn) {
    digitalWrite(data_pin, bitRead(value, bit_in_turn(order, turn)));
    digitalWrite(clock_pin, HIGH);
    digitalWrite(clock_pin, LOW);
  }
}

uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order) {
  uint8_t value = 0;
  for (int turn = 0; turn < 8; ++turn) {
    digitalWrite(clock_pin, HIGH);
    value |= digitalRead(data_pin) << bit_in_turn(order, turn);
    digitalWrite(clock_pin, LOW);
  }
  return value;
}

int analogRead(uint8_t /*pin*/) {
  is31sim::platforms::remark("analogRead() is not simulated, and gave 0.");
  is31sim::platforms::poll();
  return 0;
}

void analogWrite(uint8_t pin, int value) {
  pinMode(pin, OUTPUT);
  digitalWrite(pin, value >= 128 ? HIGH : LOW);
}

void analogReference(uint8_t /*source*/) {}
void analogReadResolution(int /*bits*/) {}
void analogWriteResolution(int /*bits*/) {}
void tone(uint8_t /*pin*/, unsigned int /*hertz*/, unsigned long /*milliseconds*/) {}
void noTone(uint8_t /*pin*/) {}

void attachInterrupt(uint8_t interrupt, voidFuncPtr handler, int mode) {
  attach(interrupt, mode, handler);
}

void attachInterruptArg(uint8_t interrupt, void (*handler)(void*), void* argument, int mode) {
  attach(interrupt, mode, [=] { handler(argument); });
}

void detachInterrupt(uint8_t interrupt) { pin_numbered(number_of_pin(interrupt)).ignore_edges(); }

void interrupts() {
  interrupts_on() = true;
  is31sim::platforms::mask_interrupts(false);
}

void noInterrupts() {
  interrupts_on() = false;
  is31sim::platforms::mask_interrupts(true);
}

bool is31sim::arduino::interrupts_are_on() { return interrupts_on(); }

volatile void* is31sim_arduino_port() {
  static volatile uint32_t nowhere = 0;
  is31sim::platforms::remark(
      "Port registers are not simulated: use digitalWrite() for a chip's pins.");
  return &nowhere;
}
