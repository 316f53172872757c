#include <fmt/format.h>
#include <is31sim/board.h>

#include <memory>
#include <stdexcept>
#include <utility>

#include "testbench/api/board_state.h"
#include "testbench/formats/board_file/bus_option.h"

namespace is31sim {
namespace {

simulation& on_pins(detail::board_state& state) {
  if (!state.started().settings().on_pins) {
    throw std::logic_error("the bus has no lines; call use_pins() before the board starts");
  }
  return state.started();
}

simulation::bus_line as_bus_line(i2c_line line) {
  return line == i2c_line::scl ? simulation::bus_line::scl : simulation::bus_line::sda;
}

}  // namespace

int bus_handle::index() const {
  const std::optional<int> found = board_->started().bus_index(number_);
  if (!found) {
    throw std::out_of_range(fmt::format("the board has no bus {}", number_.value_or(0)));
  }
  return *found;
}

void bus_handle::set_clock(double hertz) const {
  const double checked = scenario::parse_clock(fmt::format("{:f}Hz", hertz));
  board_spec& described = board_->source.board;
  if (board_->run) {
    board_->started().apply(stimuli::set_clock{checked, number_});
  } else if (number_ && described.has_several_buses()) {
    described.own_bus(*number_).clock_hz = checked;
  } else {
    described.change_every_bus([checked](bus_spec& bus) { bus.clock_hz = checked; });
  }
}

is31::bus& bus_handle::i2c() const { return board_->driver_bus(number_); }

bool bus_handle::write(int address, const std::vector<std::uint8_t>& bytes) const {
  const i2c_message message{detail::checked_address(address), false,
                            const_cast<std::uint8_t*>(bytes.data()), bytes.size()};
  return board_->started().transfer({&message, 1, false, false, number_}) == transfer_status::ok;
}

std::optional<std::vector<std::uint8_t>> bus_handle::read(
    int address, std::size_t count, const std::vector<std::uint8_t>& first) const {
  std::vector<std::uint8_t> bytes(count);
  const i2c_message messages[] = {{detail::checked_address(address), false,
                                   const_cast<std::uint8_t*>(first.data()), first.size()},
                                  {address, true, bytes.data(), count}};
  const std::size_t skipped = first.empty() ? 1 : 0;
  if (board_->started().transfer({messages + skipped, 2 - skipped, false, false, number_}) !=
      transfer_status::ok) {
    return std::nullopt;
  }
  return bytes;
}

void bus_handle::start_write(int address, std::vector<std::uint8_t> bytes,
                             std::function<void(bool)> done) const {
  const auto kept = std::make_shared<std::vector<std::uint8_t>>(std::move(bytes));
  const i2c_message message{detail::checked_address(address), false, kept->data(), kept->size()};
  board_->started().begin_transfer({&message, 1, false, false, number_},
                                   [kept, done = std::move(done)](transfer_status status) {
                                     if (done) {
                                       done(status == transfer_status::ok);
                                     }
                                   });
}

bool bus_handle::is_busy() const { return board_->started().bus_is_busy(number_); }

void bus_handle::lose_byte(std::int64_t nth) const {
  if (nth < 1) {
    throw text::input_error("lose_byte() counts from 1, which is the next address");
  }
  board_->started().apply(stimuli::lose_byte{nth, number_});
}

void bus_handle::flip_bit(std::int64_t nth, int bit) const {
  if (nth < 1 || bit < 0 || bit > 7) {
    throw text::input_error(
        "flip_bit() counts bytes from 1, which is the next address, and bits from 0 to 7");
  }
  board_->started().apply(stimuli::flip_bit{nth, bit, number_});
}

void bus_handle::stick_bus(picoseconds duration) const {
  board_->started().apply(stimuli::stick_bus{detail::not_negative(duration), number_});
}

void bus_handle::drive(i2c_line line, bool released) const {
  on_pins(*board_).drive(as_bus_line(line), released, index());
}

bool bus_handle::level(i2c_line line) const {
  return on_pins(*board_).level(as_bus_line(line), index());
}

sc_core::sc_signal_resolved& bus_handle::signal(i2c_line line) const {
  return on_pins(*board_).signal(as_bus_line(line), index());
}

timing_figures bus_handle::timing() const {
  const meters::traffic_figures all = board_->started().traffic();
  const meters::bus_figures own =
      number_ ? board_->started().traffic_of_bus(index()) : meters::bus_figures{all};
  return {own.transactions, own.bytes,   own.nacks,          own.busy,
          all.first_light,  all.updates, all.longest_update, all.torn_frames};
}

}  // namespace is31sim
