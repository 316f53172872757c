#include "models/i2c/line_decoder.h"

namespace is31sim::model {

bus_symbol line_decoder::on_start(picoseconds time) {
  const bool repeated = in_transaction_;
  if (repeated) {
    keep_shortest(timing_.start_setup, time - rose_);
  } else {
    timing_ = {};
    timing_.bus_free = stopped_ == never ? never : time - stopped_;
  }
  in_transaction_ = true;
  started_ = time;
  data_changed_ = never;
  bits_ = 0;
  return repeated ? bus_symbol::repeated_start : bus_symbol::start;
}

bus_symbol line_decoder::on_stop(picoseconds time) {
  if (!in_transaction_) {
    return bus_symbol::none;
  }
  keep_shortest(timing_.stop_setup, time - rose_);
  in_transaction_ = false;
  stopped_ = time;
  return bus_symbol::stop;
}

}  // namespace is31sim::model
