#include "testbench/engine/simulation/bus_controller.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "testbench/engine/simulation/byte_master.h"
#include "testbench/engine/simulation/direct_wire.h"

namespace is31sim {

bus_controller::bus_controller(int bus_index, kernel& owner, board_link& link, site_book& sites,
                               const bus_spec& bus, bool on_pins)
    : bus_index_(bus_index),
      kernel_(owner),
      link_(link),
      sites_(sites),
      overrides_(bus.timing),
      overhead_(bus.overhead),
      clock_hz_(bus.clock_hz.value_or(model::default_bus_hz)),
      clock_is_assumed_(!bus.clock_hz),
      timing_(model::make_master_timing(clock_hz_, overrides_)),
      slave_(link) {
  if (on_pins) {
    pins_ = make_bus_pins(owner, slave_);
    master_ = pins_->make_master(link);
  } else {
    master_ = std::make_unique<byte_master>(link);
  }
}

void bus_controller::watch_lines(model::line_observer& observer) {
  slave_.watch(observer);
  if (!pins_ && !drawn_wire_) {
    drawn_wire_ = std::make_unique<direct_wire>(slave_);
    master_ = std::make_unique<bit_master>(link_, *drawn_wire_);
  }
}

void bus_controller::set_clock(double hertz) {
  clock_is_assumed_ = false;
  clock_hz_ = std::clamp(hertz, model::slowest_bus_hz, model::fastest_bus_hz);
  timing_ = model::make_master_timing(clock_hz_, overrides_);
}

bus_controller::job& bus_controller::add_job(const transfer_request& request) {
  bool addresses_fit = request.count > 0;
  for (std::size_t index = 0; index < request.count; ++index) {
    addresses_fit &=
        request.messages[index].address >= 0 && request.messages[index].address <= 0x7f;
  }
  if (!addresses_fit) {
    throw std::invalid_argument("a transfer needs at least one message, and 7-bit addresses");
  }
  job& added = is_busy_ ? later_jobs_.emplace_back() : first_job_;
  added.request = request;
  added.finder = sites_.finder();
  added.site.reset();
  added.outcome = nullptr;
  return added;
}

void bus_controller::submit(const transfer_request& request,
                            std::optional<transfer_status>& outcome) {
  add_job(request).outcome = &outcome;
  if (!is_busy_) {
    begin_first_job();
  }
}

void bus_controller::submit(const transfer_request& request,
                            std::function<void(transfer_status)> done) {
  job& added = add_job(request);
  added.site = sites_.site_from(added.finder);
  added.kept_messages.assign(request.messages, request.messages + request.count);
  added.request.messages = added.kept_messages.data();
  added.done = std::move(done);
  if (!is_busy_) {
    begin_first_job();
  }
}

void bus_controller::begin_first_job() {
  is_busy_ = true;
  for (run_observer* observer : observers_) {
    observer->on_transfer(bus_index_, first_job_.request);
  }
  const picoseconds overhead = master_->holds_bus() ? picoseconds{0} : overhead_;
  first_job_began_ = std::min(model::saturating_add(kernel_.now(), overhead), model::longest_run);
  master_->begin(first_job_.request, first_job_began_, timing_);
  if (pins_) {
    pins_->run_master();
  }
}

void bus_controller::complete() {
  const transfer_status status = master_->status();
  const std::function<void(transfer_status)> done =
      first_job_.done ? std::exchange(first_job_.done, {}) : nullptr;
  if (first_job_.outcome != nullptr) {
    *first_job_.outcome = status;
  }
  if (status == transfer_status::bus_stuck) {
    report_lost(first_job_began_, &first_job_.request);
  }
  master_->release();
  is_busy_ = !later_jobs_.empty();
  if (is_busy_) {
    first_job_ = std::move(later_jobs_.front());
    later_jobs_.pop_front();
  }
  follow_stuck_fault();
  if (is_busy_) {
    begin_first_job();
  }
  if (done) {
    done(status);
  }
}

void bus_controller::abandon() {
  master_->release();
  is_busy_ = false;
  first_job_.done = nullptr;
  later_jobs_.clear();
}

rules::site bus_controller::current_site() {
  if (!is_busy()) {
    return sites_.site_from(sites_.finder());
  }
  job& active = first_job_;
  if (!active.site) {
    active.site = sites_.site_from(active.finder);
  }
  return *active.site;
}

void bus_controller::stick(picoseconds duration) {
  // A symbol that begins at this very moment has begun already.
  const picoseconds from = kernel_.now() + picoseconds{is_busy() ? 1 : 0};
  master_->set_stuck(from, model::saturating_add(kernel_.now(), duration));
  follow_stuck_fault();
}

void bus_controller::report_lost(picoseconds begin, const transfer_request* request) const {
  for (run_observer* observer : observers_) {
    observer->on_lost_transfer({bus_index_, begin, kernel_.now(), request});
  }
}

void bus_controller::follow_stuck_fault() {
  if (master_->stuck_until().count() == 0) {
    return;
  }
  const picoseconds now = kernel_.now();
  const bool stuck = master_->is_stuck(now);
  if (stuck && (is_busy() || master_->holds_bus())) {
    return;
  }
  if (stuck) {
    link_.break_off(now);
  }
  if (bus_wire* wire = pins_ ? pins_.get() : drawn_wire_.get()) {
    wire->jam(now, stuck);
  }
}

}  // namespace is31sim
