#include "testbench/platforms/avr_runner/wired_pins.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace avr_runner {

wired_pins::wired_pins(processor& cpu, bus_client& bus, const std::vector<wire>& wires,
                       std::function<void()> on_change)
    : cpu_(cpu), bus_(bus), on_change_(std::move(on_change)) {
  const std::vector<avr_ioport_t*> ports = peripherals<avr_ioport_t>(cpu.avr(), "port");
  for (const wire& each : wires) {
    const auto port = std::find_if(ports.begin(), ports.end(),
                                   [&](const avr_ioport_t* one) { return one->name == each.port; });
    if (port == ports.end() || each.bit > 7) {
      throw std::runtime_error("this processor has no pin for " + each.name);
    }
    pins_.push_back({each, *port, this});
    const avr_irq_notify_t written = [](avr_irq_t*, std::uint32_t, void* self) {
      static_cast<wired_pins*>(self)->send_outputs();
    };
    if (each.use != wire::role::input) {
      for (const avr_io_addr_t address : {(*port)->r_port, (*port)->r_ddr, (*port)->r_pin}) {
        avr_irq_register_notify(avr_iomem_getirq(cpu.avr(), address, nullptr, AVR_IOMEM_IRQ_ALL),
                                written, this);
      }
    }
    if (each.use == wire::role::bus_line) {
      watch_reads(pins_.back());
    }
  }
}

void wired_pins::watch_reads(pin& line) {
  auto& reader = cpu_.avr()->io[AVR_DATA_TO_IO(line.port->r_pin)].r;
  line.read_port = reader.c;
  line.read_context = reader.param;
  reader = {&line, [](avr_t* avr, avr_io_addr_t address, void* context) {
              pin& read = *static_cast<pin*>(context);
              if (std::exchange(read.is_stale, false)) {
                read.owner->fetch(read, read.owner->cpu_.now());
              }
              return read.read_port(avr, address, read.read_context);
            }};
}

void wired_pins::send_outputs() {
  const std::uint8_t* registers = cpu_.avr()->data;
  for (pin& each : pins_) {
    const auto is_set = [&](avr_io_addr_t address) {
      return (registers[address] >> each.wiring.bit & 1U) != 0;
    };
    const char level = !is_set(each.port->r_ddr) ? 'z' : is_set(each.port->r_port) ? '1' : '0';
    if (each.wiring.use != wire::role::input && std::exchange(each.driven, level) != level) {
      cpu_.name_site();
      bus_.tell("pin", cpu_.now(), each.wiring.name + ' ' + level);
      bus_.doubt();
      for (pin& other : pins_) {
        other.is_stale = true;
      }
      on_change_();
    }
  }
}

void wired_pins::fetch(pin& line, ps time) {
  const bool level = bus_.ask("pin", time, line.wiring.name) != "0";
  const unsigned mask = 1U << line.wiring.bit;
  const auto with_level = [&](unsigned bits) { return level ? bits | mask : bits & ~mask; };
  // Or the pin's own pull-up would raise it at the next write to the port.
  line.port->external.pull_mask |= mask;
  line.port->external.pull_value = with_level(line.port->external.pull_value);
  avr_raise_irq(line.port->io.irq + line.wiring.bit, level ? 1 : 0);
  // A reset clears the register, and simavr passes on only a change.
  std::uint8_t& levels = cpu_.avr()->data[line.port->r_pin];
  levels = with_level(levels);
}

void wired_pins::fetch_inputs(ps time) {
  for (pin& each : pins_) {
    each.is_stale = true;
    if (each.wiring.use == wire::role::input) {
      fetch(each, time);
    }
  }
}

}  // namespace avr_runner
