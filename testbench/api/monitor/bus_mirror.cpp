#include "testbench/api/monitor/bus_mirror.h"

#include <utility>

namespace is31sim::detail {

void bus_mirror::repeat(const model::tlm_message& message, simulation& board) {
  queue_.push_back({message, {message.data, message.data + message.size}, sites_.of_caller()});
  if (queue_.size() == 1) {
    send_next(board);
  }
}

void bus_mirror::send_next(simulation& board) {
  board.at(queue_.front().played.begin, [this, &board] {
    queued_message& next = queue_.front();
    const model::tlm_message& played = next.played;
    const int bus = board.buses()[bus_index_].number;
    if (std::exchange(clock_period_, played.clock_period) != played.clock_period) {
      board.apply(stimuli::set_clock{1 / model::to_seconds(played.clock_period), bus});
    }
    const i2c_message message{played.address, played.is_read, next.data.data(), next.data.size()};
    sites_.repeat(next.sender);
    board.begin_transfer({&message, 1, false, played.repeated_start_follows, bus},
                         [this, &board](transfer_status /*status*/) {
                           queue_.pop_front();
                           if (!queue_.empty()) {
                             send_next(board);
                           }
                         });
    sites_.repeat(rules::no_site);
  });
}

bool bus_mirror::start(picoseconds /*time*/, int /*address*/, bool /*is_read*/) {
  position_ = 0;
  return is_idle() || queue_.front().played.address_acknowledged;
}

bool bus_mirror::write(picoseconds /*time*/, std::uint8_t /*byte*/) {
  return is_idle() || position_++ < queue_.front().played.bytes_acknowledged;
}

std::uint8_t bus_mirror::read(picoseconds /*time*/) {
  return is_idle() ? model::undriven_byte : queue_.front().data.at(position_++);
}

}  // namespace is31sim::detail
