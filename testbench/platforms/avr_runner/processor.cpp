#include "testbench/platforms/avr_runner/processor.h"

#include <avr_eeprom.h>
#include <avr_uart.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace avr_runner {
namespace {

__extension__ using wide = __int128;
constexpr wide ps_per_second = 1'000'000'000'000;

constexpr unsigned pllcsr = 0x49;
constexpr unsigned clkpr = 0x61;
constexpr unsigned first_usb_register = 0xd7;
constexpr unsigned last_usb_register = 0xfb;
constexpr unsigned jmp_opcode = 0x940c;

processor* the_processor = nullptr;  // simavr's logger has no context

}  // namespace

std::string hex(unsigned number) {
  std::array<char, 16> digits{};
  std::snprintf(digits.data(), digits.size(), "0x%04x", number);
  return digits.data();
}

processor::processor(const std::string& name, std::uint32_t hertz, const std::string& flash,
                     std::string eeprom, bus_client& bus)
    : bus_(bus), oscillator_hz_(hertz) {
  the_processor = this;
  avr_global_logger_set([](avr_t*, int level, const char* format, va_list arguments) {
    if (level == LOG_ERROR) {
      the_processor->on_log(format, arguments);
    }
  });
  make_core(name);
  if (flash.size() > avr_->flashend + 1 || eeprom.size() > avr_->e2end + 1) {
    throw std::runtime_error("the firmware is too large for an " + name);
  }
  // simavr follows any address that the firmware gives it, so all of them must exist.
  avr_->data = static_cast<std::uint8_t*>(std::realloc(avr_->data, 1U << 16U));
  std::memset(avr_->data + avr_->ioend + 1, 0, (1U << 16U) - avr_->ioend - 1);
  std::free(avr_->flash);
  avr_->flash = static_cast<std::uint8_t*>(std::calloc((1U << 24U) + 1024, 1));
  std::memset(avr_->flash, 0xff, avr_->flashend + 1);
  std::copy(flash.begin(), flash.end(), avr_->flash);
  avr_->codeend = flash.size();
  if (!eeprom.empty()) {
    avr_eeprom_desc_t contents{reinterpret_cast<std::uint8_t*>(eeprom.data()), 0,
                               static_cast<std::uint32_t>(eeprom.size())};
    avr_ioctl(avr_, AVR_IOCTL_EEPROM_SET, &contents);
  }
  avr_->frequency = hertz;
  avr_->sleep = [](avr_t*, avr_cycle_count_t) {};  // its own really sleeps

  connect_uarts();
  watch_interrupts();
  watch_clock_prescaler();
  take_register(
      R_SPL,
      [](avr_t*, avr_io_addr_t, std::uint8_t low, void* self) {
        static_cast<processor*>(self)->on_stack_pointer(low);
      },
      this);
}

// simavr has no AT90USB1286. An ATmega1281 has the same flash, ports, timers 0 to 3, USART1 and TWI
// at the same addresses, and differs in its RAM and in the numbers of the last vectors.
void processor::make_core(const std::string& name) {
  const bool is_1286 = name == "at90usb1286";
  avr_ = avr_make_mcu_by_name(is_1286 ? "atmega1281" : name.c_str());
  if (avr_ == nullptr) {
    throw std::runtime_error("simavr has no " + name);
  }
  avr_init(avr_);
  if (is_1286) {
    avr_->ioend = 0xff;
    avr_->ramend = 0x20ff;
    avr_->address_size = 2;
    for (unsigned address = 0x100; AVR_DATA_TO_IO(address) < MAX_IOs; ++address) {
      take_register(address, nullptr, nullptr);
    }
    for (int index = 0; index < avr_->interrupts.vector_count; ++index) {
      std::uint8_t& vector = avr_->interrupts.vector[index]->vector;
      vector -= vector >= 39 ? 3 : vector >= 36 ? 11 : 0;
    }
  }
  if (is_1286 || name == "atmega32u4") {
    replace_usb();
  }
}

// simavr's asserts on endpoints above 4. With no host, only the PLL's lock is ever waited for.
void processor::replace_usb() {
  for (unsigned address = first_usb_register; address <= last_usb_register; ++address) {
    take_register(address, nullptr, nullptr);
  }
  take_register(
      pllcsr,
      [](avr_t* avr, avr_io_addr_t address, std::uint8_t value, void*) {
        avr->data[address] = (value & ~1U) | (value >> 1U & 1U);  // PLOCK follows PLLE
      },
      nullptr);
}

void processor::take_register(unsigned address, avr_io_write_t write, void* context) {
  auto& handlers = avr_->io[AVR_DATA_TO_IO(address)];
  handlers.r = {nullptr, nullptr};
  handlers.w = {context, write};
}

void processor::connect_uarts() {
  for (avr_uart_t* uart : peripherals<avr_uart_t>(avr_, "uart")) {
    uart->flags = 0;  // or it prints by itself, and really sleeps
    const avr_irq_notify_t send = [](avr_irq_t*, std::uint32_t byte, void* context) {
      // simavr counts a parity bit in every frame.
      auto& port = *static_cast<avr_uart_t*>(context);
      avr_t* avr = port.io.avr;
      const unsigned divisor = avr_regbit_get(avr, port.ubrrl) | avr_regbit_get(avr, port.ubrrh)
                                                                     << 8U;
      const unsigned bits = 7 + avr_regbit_get(avr, port.ucsz) + avr_regbit_get(avr, port.ucsz2) +
                            (avr->data[port.r_ucsrc] >> 5U & 1U) + avr_regbit_get(avr, port.usbs);
      port.cycles_per_byte = (divisor + 1) * (avr_regbit_get(avr, port.u2x) != 0 ? 8 : 16) * bits;
      the_processor->bus_.print(static_cast<char>(byte));
    };
    avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, send, uart);
  }
}

void processor::watch_interrupts() {
  for (int index = 0; index < avr_->interrupts.vector_count; ++index) {
    avr_int_vector_t* vector = avr_->interrupts.vector[index];
    const avr_irq_notify_t changed = [](avr_irq_t*, std::uint32_t is_running, void* context) {
      if (is_running != 0) {
        the_processor->on_interrupt(static_cast<avr_int_vector_t*>(context)->vector);
      }
    };
    avr_irq_register_notify(vector->irq + AVR_INT_IRQ_RUNNING, changed, vector);
  }
}

void processor::on_interrupt(unsigned vector) {
  avr_->cycle += 2 + avr_->address_size;  // simavr charges nothing
  // avr-libc points the unused vectors at a jump to 0.
  const unsigned handler = 2 * word_at(avr_->pc + 2);
  if (word_at(avr_->pc) == jmp_opcode && word_at(handler) == jmp_opcode &&
      word_at(handler + 2) == 0) {
    crash("interrupt " + std::to_string(vector) + " is enabled, and has no handler");
  }
}

ps processor::time_at(avr_cycle_count_t cycle) const {
  return time_base_ + static_cast<ps>(static_cast<std::int64_t>(cycle - cycle_base_) *
                                      ps_per_second / avr_->frequency);
}

avr_cycle_count_t processor::cycles_until(ps time) const {
  return static_cast<avr_cycle_count_t>(wide{std::max<ps>(time - now(), 0)} * avr_->frequency /
                                        ps_per_second) +
         1;
}

void processor::divide_clock(unsigned power) {
  time_base_ = now();
  cycle_base_ = avr_->cycle;
  avr_->frequency = std::max(oscillator_hz_ >> power, 1U);
  avr_->data[clkpr] = power;
}

void processor::reset_clock() { divide_clock(0); }

void processor::watch_clock_prescaler() {
  take_register(
      clkpr,
      [](avr_t* avr, avr_io_addr_t, std::uint8_t value, void* context) {
        auto& self = *static_cast<processor*>(context);
        if (value == 0x80) {  // CLKPCE
          self.prescaler_open_until_ = avr->cycle + 5;
        } else if (avr->cycle <= self.prescaler_open_until_ && value <= 8) {
          self.divide_clock(value);
        }
      },
      this);
}

// simavr moves the stack pointer in one step for a call or an interrupt, low byte first.
void processor::on_stack_pointer(std::uint8_t low) {
  constexpr unsigned rcall_to_next = 0xd000;  // which only makes room on the stack
  const unsigned before = stack_pointer();
  avr_->data[R_SPL] = low;
  const unsigned opcode = word_at(avr_->pc);
  if ((opcode & 0xfe0fU) == 0xbe0d) {  // `out SPL`, perhaps half of a change
    return;
  }
  if (before < avr_->ioend && before != 0) {  // 0 is a reset
    crash("the stack has overflowed the RAM");
  }
  while (!calls_.empty() && calls_.back().stack_pointer <= before) {
    calls_.pop_back();
  }
  if (static_cast<std::uint8_t>(before - low) == avr_->address_size && opcode != rcall_to_next) {
    calls_.push_back({before, avr_->pc});
  }
}

void processor::name_site() {
  constexpr std::size_t deepest = 16;
  if (!names_sites_) {
    return;
  }
  site_.assign(1, avr_->pc);
  for (auto each = calls_.rbegin(); each != calls_.rend() && site_.size() < deepest; ++each) {
    if (each->stack_pointer > stack_pointer()) {
      site_.push_back(each->from);
    }
  }
  if (site_ != named_site_) {
    named_site_ = site_;
    std::string request = "from";
    for (const unsigned address : site_) {
      request += (request.size() == 4 ? ' ' : '\t') + std::to_string(address);
    }
    bus_.tell(request);
  }
}

void processor::crash(const std::string& what) {
  name_site();
  bus_.ask("crash", now(), what + " (PC " + hex(avr_->pc) + ")");
  bus_.leave();
}

// simavr reports these before it acts on them.
void processor::on_log(const char* format, va_list arguments) {
  std::array<char, 256> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  const char* address = std::strstr(text.data(), " Address ");
  if (std::strstr(text.data(), "Invalid Opcode") != nullptr) {
    crash(hex(word_at(avr_->pc)) + " is no instruction");
  }
  if (address == nullptr) {
    return;
  }
  const std::string where = hex(std::strtoul(address + 9, nullptr, 16)) + ", outside the RAM";
  if (std::strstr(text.data(), "Invalid write") != nullptr) {
    crash("it writes to " + where);
  }
  if (!std::exchange(has_read_beyond_ram_, true)) {
    note("The firmware reads " + where + " (PC " + hex(avr_->pc) + ").");
  }
}

}  // namespace avr_runner
