#include <Wire.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "testbench/platforms/arduino/cores.h"
#include "testbench/platforms/runtime/bus_master.h"
#include "testbench/platforms/runtime/platform.h"
#include "testbench/platforms/runtime/wire_buffers.h"

using is31sim::arduino::core_id;
using is31sim::arduino::core_is;
using is31sim::arduino::this_core;
using is31sim::arduino::wire_name;

// Lets never-lit name the cores whose Wire takes longer writes.
__attribute__((constructor(101))) static void list_wire_buffers() {
  auto& buffers = is31sim::platforms::wire_buffers();
  for (const is31sim::arduino::core& each : is31sim::arduino::cores) {
    buffers.insert(each.id == this_core().id ? buffers.begin() : buffers.end(),
                   {each.name, each.wire_buffer});
  }
}

TwoWire Wire;
TwoWire Wire1{1};
TwoWire Wire2{2};

struct TwoWire::buffers {
  uint8_t address = 0;
  bool transmitting = false;
  bool awaits_read = false;  // an ESP32 keeps a write with no STOP until requestFrom
  std::vector<uint8_t> out;
  size_t dropped = 0;
  std::vector<uint8_t> in;
  size_t next_in = 0;
};

namespace {

constexpr uint8_t other_error = 4;

uint8_t transmission_code(int status, bool is_probe) {
  switch (status) {
    case IS31SIM_OK:
      return 0;
    case IS31SIM_ADDRESS_NACK:
      return is_probe ? this_core().probe_nack : this_core().address_nack;
    case IS31SIM_DATA_NACK:
      return this_core().data_nack;
    default:
      return this_core().bus_stuck;
  }
}

uint32_t timeout_us(int64_t chosen) { return chosen < 0 ? this_core().wire_timeout_us : chosen; }

}  // namespace

TwoWire::buffers& TwoWire::state() {
  return is31sim::platforms::board_state<std::map<const TwoWire*, buffers>>()[this];
}

size_t TwoWire::setBufferSize(size_t size) {
  if (!core_is(core_id::esp32) && !core_is(core_id::rp2040)) {
    is31sim::platforms::remark(fmt::format(
        "Wire.setBufferSize() does not exist on {}, and did nothing.", this_core().name));
    return 0;
  }
  constexpr size_t least = 32;
  if (core_is(core_id::rp2040) && begun_) {
    if (size != capacity()) {
      is31sim::platforms::remark(
          fmt::format("{0}.setBufferSize() came after {0}.begin(), and on rp2040 did nothing.",
                      wire_name(bus_)));
    }
    return capacity();
  }
  if (size < least && core_is(core_id::esp32)) {
    return 0;
  }
  chosen_capacity_ = std::max(size, least);
  return chosen_capacity_;
}

size_t TwoWire::capacity() const {
  return chosen_capacity_ != 0 ? chosen_capacity_ : this_core().wire_buffer;
}

void TwoWire::setWireTimeout(uint32_t microseconds, bool reset) {
  resets_on_timeout_ = reset;
  chosen_timeout_us_ = microseconds;
  timed_out_ = false;
}

uint16_t TwoWire::getTimeOut() const { return timeout_us(chosen_timeout_us_) / 1000; }

// An AVR enables its I2C unit at every START, so it gets by without begin().
bool TwoWire::can_transfer() const {
  if (core_is(core_id::avr) && !is31sim::arduino::interrupts_are_on()) {
    is31sim::platforms::fail_program(
        "it used Wire in an interrupt handler or with interrupts off, where an AVR's Wire waits "
        "for ever; set a flag there and act on it in loop()");
  }
  if (core_is(core_id::esp32) && is31sim::platforms::in_interrupt()) {
    is31sim::platforms::fail_program(
        "it used Wire in an interrupt handler, where an ESP32 cannot wait for it; set a flag there "
        "and act on it in loop()");
  }
  if (begun_) {
    return true;
  }
  if (is_slave_) {
    is31sim::platforms::remark(
        fmt::format("{0}.begin() was given an address, which on {1} makes {0} a slave, so no data "
                    "was sent; call it with none.",
                    wire_name(bus_), this_core().name));
    is31sim::platforms::poll();
    return false;
  }
  const bool works = core_is(core_id::avr);
  is31sim::platforms::remark(fmt::format("{0} was used before {0}.begin(), {1}.", wire_name(bus_),
                                         works ? "which sets its clock" : "and sent nothing"));
  is31sim::platforms::poll();
  return works;
}

int TwoWire::transfer(const is31sim_message* messages, size_t count, bool stop) {
  if (hertz_ > getClock() + getClock() / 8 ||
      (core_is(core_id::samd) && getClock() > hertz_ + hertz_ / 8)) {
    is31sim::platforms::remark(fmt::format("{}.setClock({}) gives {} Hz on {}.", wire_name(bus_),
                                           hertz_, getClock(), this_core().name));
  }
  is31sim_set_clock_on(bus_, getClock());
  std::optional<is31sim::picoseconds> patience;
  if (const uint32_t limit = timeout_us(chosen_timeout_us_); limit != 0) {
    patience = std::chrono::microseconds{limit};
  }
  const is31sim::picoseconds start = is31sim::platforms::now();
  std::optional<is31sim_status> status;
  if (core_is(core_id::rp2040)) {
    status = is31sim::platforms::transfer_within(bus_, {messages, messages + count}, stop,
                                                 std::chrono::milliseconds{_timeout});
  } else if (core_is(core_id::avr) && patience && resets_on_timeout_) {
    status =
        is31sim::platforms::transfer_within(bus_, {messages, messages + count}, stop, *patience);
  } else {
    status = is31sim::platforms::transfer_when_free(bus_, messages, count, stop, patience);
    // Unless it is reset, an AVR's interrupt handler sends the rest.
    if (core_is(core_id::avr) && patience && status == IS31SIM_OK &&
        is31sim::platforms::now() - start > *patience) {
      is31sim::platforms::remark(
          "A transfer took longer than setWireTimeout() allows, so Wire reported a timeout.");
      status.reset();
    }
  }
  const is31sim_status outcome = status.value_or(IS31SIM_BUS_STUCK);  // a timeout, to the sketch
  timed_out_ = timed_out_ || outcome == IS31SIM_BUS_STUCK;
  return outcome;
}

void TwoWire::beginTransmission(int address) {
  buffers& wire = state();
  if (wire.awaits_read) {
    is31sim::platforms::remark(
        "On esp32 endTransmission(false) sends nothing until requestFrom(): a write was lost.");
  }
  if (wire.transmitting && begun_ && core_is(core_id::rp2040)) {
    is31sim::platforms::remark(
        "On rp2040 beginTransmission() does nothing until the last one has had its "
        "endTransmission().");
    return;
  }
  wire.address = is31sim::platforms::seven_bit_address(address);
  wire.transmitting = true;
  wire.awaits_read = false;
  wire.out.clear();
  wire.dropped = 0;
}

size_t TwoWire::write(const uint8_t* data, size_t size) {
  buffers& wire = state();
  if (!wire.transmitting) {
    return 0;
  }
  const size_t kept = std::min(size, capacity() - std::min(capacity(), wire.out.size()));
  wire.out.insert(wire.out.end(), data, data + kept);
  if (kept < size) {
    wire.dropped += size - kept;
    setWriteError();
  }
  return core_is(core_id::avr) && size > 1 ? size : kept;
}

size_t TwoWire::write(uint8_t value) { return write(&value, 1); }
size_t TwoWire::write(int value) { return write(static_cast<uint8_t>(value)); }
size_t TwoWire::write(unsigned value) { return write(static_cast<uint8_t>(value)); }
size_t TwoWire::write(long value) { return write(static_cast<uint8_t>(value)); }
size_t TwoWire::write(unsigned long value) { return write(static_cast<uint8_t>(value)); }

uint8_t TwoWire::endTransmission(bool stop) {
  buffers& wire = state();
  if (!std::exchange(wire.transmitting, false) && core_is(core_id::rp2040)) {
    is31sim::platforms::poll();
    return other_error;
  }
  if (!can_transfer()) {
    if (!is_slave_ || !core_is(core_id::rp2040)) {
      return other_error;
    }
    // The bytes went to its slave, so it probes the address and reports success.
    wire.out.clear();
    wire.dropped = 0;
  }
  if (wire.dropped != 0) {
    is31sim::platforms::report_buffer_overflow(
        bus_, wire.address,
        fmt::format("The firmware gave Wire {} bytes for one transmission; its buffer on {} holds "
                    "{}, so {} never left it, and endTransmission() did not say so.",
                    wire.out.size() + wire.dropped, this_core().name, capacity(), wire.dropped));
    wire.dropped = 0;
  }
  if (!stop && core_is(core_id::esp32)) {
    wire.awaits_read = true;
    return 0;
  }
  // An interrupt handler may use Wire while this is on the bus.
  std::vector<uint8_t> bytes = std::exchange(wire.out, {});
  const is31sim_message message{wire.address, false, bytes.data(), bytes.size()};
  return transmission_code(transfer(&message, 1, stop), bytes.empty());
}

size_t TwoWire::requestFrom(int address, size_t size, bool stop) {
  buffers& wire = state();
  wire.in.clear();
  wire.next_in = 0;
  if (size == 0 || !can_transfer()) {
    return 0;
  }
  if (wire.transmitting && core_is(core_id::rp2040)) {
    is31sim::platforms::remark(
        "On rp2040 requestFrom() reads nothing between beginTransmission() and endTransmission().");
    is31sim::platforms::poll();
    return 0;
  }
  const uint8_t target = is31sim::platforms::seven_bit_address(address);
  if (size > capacity()) {
    const bool refuses = core_is(core_id::rp2040);
    is31sim::platforms::report_buffer_overflow(
        bus_, target,
        fmt::format("The firmware asked Wire for {} bytes; its buffer on {} holds {}, so {} "
                    "were never read.",
                    size, this_core().name, capacity(), refuses ? size : size - capacity()));
    if (refuses) {
      return 0;
    }
    size = capacity();
  }

  std::vector<uint8_t> out =
      wire.awaits_read ? std::exchange(wire.out, {}) : std::vector<uint8_t>{};
  std::vector<uint8_t> in(size);
  const is31sim_message messages[] = {{wire.address, false, out.data(), out.size()},
                                      {target, true, in.data(), in.size()}};
  const size_t first = std::exchange(wire.awaits_read, false) ? 0 : 1;
  if (transfer(messages + first, 2 - first, stop || core_is(core_id::esp32)) != IS31SIM_OK) {
    return 0;
  }
  wire.in = std::move(in);
  return size;
}

size_t TwoWire::requestFrom(int address, size_t size, uint32_t pointer, uint8_t pointer_size,
                            bool stop) {
  if (pointer_size > 0) {
    beginTransmission(address);
    for (int place = std::min<int>(pointer_size, 3) - 1; place >= 0; --place) {
      write(pointer >> 8 * place);
    }
    endTransmission(false);
  }
  return requestFrom(address, size, stop);
}

int TwoWire::available() {
  const size_t left = state().in.size() - state().next_in;
  if (left == 0) {
    is31sim::platforms::poll();
  }
  return static_cast<int>(left);
}

int TwoWire::peek() { return available() > 0 ? state().in[state().next_in] : -1; }

int TwoWire::read() { return available() > 0 ? state().in[state().next_in++] : -1; }
