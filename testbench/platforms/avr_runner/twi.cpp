#include "testbench/platforms/avr_runner/twi.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace avr_runner {
namespace {

// TWCR
constexpr std::uint8_t twint = 0x80;
constexpr std::uint8_t twea = 0x40;
constexpr std::uint8_t twsta = 0x20;
constexpr std::uint8_t twsto = 0x10;
constexpr std::uint8_t twwc = 0x08;
constexpr std::uint8_t twen = 0x04;
constexpr std::uint8_t twie = 0x01;

// TWSR. Each code for a NACK is 8 above that for the ACK.
constexpr std::uint8_t prescaler_bits = 0x03;
constexpr std::uint8_t start_sent = 0x08;
constexpr std::uint8_t repeated_start_sent = 0x10;
constexpr std::uint8_t write_address_acked = 0x18;
constexpr std::uint8_t data_acked = 0x28;
constexpr std::uint8_t arbitration_lost = 0x38;
constexpr std::uint8_t read_address_acked = 0x40;
constexpr std::uint8_t data_read_and_acked = 0x50;
constexpr std::uint8_t no_state = 0xf8;
constexpr std::uint8_t nacked = 8;

avr_twi_t& twi_of(const avr_t* avr) {
  const std::vector<avr_twi_t*> found = peripherals<avr_twi_t>(avr, "twi");
  if (found.empty()) {
    throw std::runtime_error("this processor has no TWI");
  }
  return *found.front();
}

}  // namespace

twi::twi(processor& cpu, bus_client& bus, std::function<void(ps)> look_ahead, bool has_inputs)
    : cpu_(cpu),
      bus_(bus),
      avr_(cpu.avr()),
      unit_(twi_of(avr_)),
      look_ahead_(std::move(look_ahead)),
      has_inputs_(has_inputs) {
  unit_.io.reset = nullptr;
  unit_.twi.raise_sticky = 1;  // TWINT is cleared by software alone
  cpu.take_register(
      unit_.r_twcr,
      [](avr_t*, avr_io_addr_t, std::uint8_t value, void* self) {
        static_cast<twi*>(self)->write_control(value);
      },
      this);
  cpu.take_register(
      unit_.r_twdr,
      [](avr_t*, avr_io_addr_t, std::uint8_t value, void* self) {
        static_cast<twi*>(self)->write_data(value);
      },
      this);
  cpu.take_register(
      unit_.r_twsr,
      [](avr_t* avr, avr_io_addr_t address, std::uint8_t value, void*) {
        avr->data[address] = (avr->data[address] & no_state) | (value & prescaler_bits);
      },
      nullptr);
  // The request lasts as long as the flag.
  const avr_irq_notify_t returned = [](avr_irq_t*, std::uint32_t is_running, void* self) {
    if (is_running == 0) {
      static_cast<twi*>(self)->update_interrupt();
    }
  };
  avr_irq_register_notify(unit_.twi.irq + AVR_INT_IRQ_RUNNING, returned, this);
}

void twi::reset() {
  if (std::exchange(wire_is_open_, false)) {
    bus_.ask("stop", cpu_.now());  // the pull-ups make one
  }
  symbol_ = symbol::none;
  stage_ = stage::idle;
  avr_->data[unit_.r_twsr] = no_state;
  avr_->data[unit_.r_twar] = 0xfe;
  data() = 0xff;
}

unsigned twi::bit_cycles() const {
  return 16 + (2 * avr_->data[unit_.r_twbr] << 2 * (avr_->data[unit_.r_twsr] & prescaler_bits));
}

void twi::set_status(std::uint8_t status) {
  avr_->data[unit_.r_twsr] = status | (avr_->data[unit_.r_twsr] & prescaler_bits);
}

void twi::raise(std::uint8_t status) {
  set_status(status);
  control() |= twint;
  raised_at_ = avr_->cycle;
  update_interrupt();
}

ps twi::neglected_for() const {
  return unit_.twi.pending != 0 ? cpu_.now() - cpu_.time_at(raised_at_) : 0;
}

void twi::update_interrupt() {
  if ((control() & (twint | twie)) == (twint | twie)) {
    avr_raise_interrupt(avr_, &unit_.twi);
  } else if (unit_.twi.pending != 0) {
    avr_clear_interrupt(avr_, &unit_.twi);
  }
}

void twi::write_data(std::uint8_t value) {
  if ((control() & twint) == 0) {
    control() |= twwc;
  } else {
    control() &= ~twwc;
    data() = value;
  }
}

void twi::write_control(std::uint8_t value) {
  if (avr_regbit_get(avr_, unit_.disabled) != 0) {  // PRTWI
    return;
  }
  const std::uint8_t kept = control() & (twwc | (~value & twint));
  control() = kept | (value & ~(twint | twwc));
  update_interrupt();
  if ((value & twen) == 0) {
    switch_off();
  } else if ((kept & twint) == 0 && symbol_ == symbol::none) {
    set_status(no_state);
    // Wire sends from its interrupt, so the user's line is the one that asked for the START.
    if (!cpu_.is_in_interrupt() || (stage_ == stage::idle && (value & twsta) != 0)) {
      cpu_.name_site();
    }
    begin_next();
  }
}

void twi::switch_off() {
  avr_cycle_timer_cancel(avr_, on_timer, this);
  control() &= ~(twsta | twsto);
  set_status(no_state);
  stage_ = stage::idle;
  if (std::exchange(symbol_, symbol::none) == symbol::stop) {
    end_stop(cpu_.now());  // SDA is let go early
  }
}

void twi::begin_next() {
  const unsigned bit = bit_cycles();
  if (stage_ == stage::idle) {
    control() &= ~twsto;
  }
  if ((control() & twsto) != 0) {
    begin(symbol::stop, bit);
  } else if ((control() & twsta) != 0) {
    begin(symbol::start, wire_is_open_ ? bit * 3 / 2 : bit);
  } else if (stage_ == stage::started) {
    begin(symbol::address, 9 * bit);
  } else if (stage_ != stage::idle) {
    begin(stage_ == stage::transmitting ? symbol::write : symbol::read, 9 * bit);
  }
}

void twi::begin(symbol next, avr_cycle_count_t cycles) {
  // Rounded down, so that a clock that is exactly at a chip's limit never passes it.
  if (const unsigned hertz = std::max(avr_->frequency / bit_cycles(), 1U); hertz != told_hertz_) {
    told_hertz_ = hertz;
    bus_.tell("clock", 0, std::to_string(hertz));
  }
  symbol_ = next;
  avr_cycle_timer_register(avr_, cycles, on_timer, this);
}

avr_cycle_count_t twi::on_timer(avr_t* /*avr*/, avr_cycle_count_t when, void* self) {
  twi& unit = *static_cast<twi*>(self);
  const symbol ended = std::exchange(unit.symbol_, symbol::none);
  const unsigned bit = unit.bit_cycles();
  if (ended == symbol::start) {
    unit.end_start(unit.cpu_.time_at(when - bit / 2));
  } else if (ended == symbol::stop) {
    unit.end_stop(unit.cpu_.time_at(when));
    unit.begin_next();
  } else if (ended == symbol::read) {
    unit.end_read(unit.cpu_.time_at(when - bit));
  } else {
    unit.end_sent_byte(unit.cpu_.time_at(when - bit), ended == symbol::address);
  }
  if (const ps now = unit.cpu_.time_at(when); now >= unit.bus_.steady_until()) {
    unit.look_ahead_(now);
  }
  return 0;
}

// The TWI waits for a free bus, however long that takes.
void twi::end_start(ps time) {
  if (!wire_is_open_ && !bus_.is_sure(time)) {
    look_ahead_(time);
  }
  if (!wire_is_open_ && time < bus_.free_at()) {
    begin(symbol::start, cpu_.cycles_until(bus_.free_at()) + bit_cycles());
    return;
  }
  if (bus_.is_sure(time)) {
    bus_.tell("start", time);
  } else if (bus_.ask("start", time) == "stuck") {
    wire_is_open_ = false;
    stage_ = stage::idle;
    begin(symbol::start, cpu_.cycles_until(bus_.steady_until()) + bit_cycles());
    return;
  }
  wire_is_open_ = true;
  raise(std::exchange(stage_, stage::started) == stage::idle ? start_sent : repeated_start_sent);
}

void twi::lose_bus() {
  wire_is_open_ = false;
  stage_ = stage::idle;
  raise(arbitration_lost);
}

void twi::end_sent_byte(ps time, bool is_address) {
  const bool is_read = is_address && (data() & 1U) != 0;
  const char* verb = is_address ? "address" : "write";
  const std::string words =
      is_address ? std::to_string(data() >> 1U) + (is_read ? " r" : " w") : std::to_string(data());
  std::uint8_t status = !is_address ? data_acked
                        : is_read   ? read_address_acked
                                    : write_address_acked;
  stage_ = is_read ? stage::receiving : stage::transmitting;
  if (is_address ? !is_read && bus_.is_sure(time, data() >> 1U) : bus_.message_is_sure(time)) {
    bus_.begin_sure_message();
    bus_.tell(verb, time, words);
  } else {
    bus_.doubt();
    const std::string reply = bus_.ask(verb, time, words);
    if (reply == "stuck") {
      lose_bus();
      return;
    }
    status += reply == "nack" ? nacked : 0;
  }
  raise(status);
}

void twi::end_read(ps time) {
  const bool acknowledges = (control() & twea) != 0;
  const std::string reply = bus_.ask("read", time, acknowledges ? "ack" : "nack");
  if (reply == "stuck") {
    lose_bus();
    return;
  }
  data() = std::stoul(reply, nullptr, 16);
  raise(data_read_and_acked + (acknowledges ? 0 : nacked));
}

void twi::end_stop(ps time) {
  const bool was_sure = bus_.is_sure(time);
  if (was_sure) {
    bus_.tell("stop", time);
  } else {
    bus_.ask("stop", time);
  }
  wire_is_open_ = false;
  stage_ = stage::idle;
  control() &= ~twsto;
  // What was written may have changed INTB, or who answers.
  if (has_inputs_ || !was_sure) {
    look_ahead_(time);
  }
}

}  // namespace avr_runner
