#include "testbench/engine/simulation/live_master.h"

#include <algorithm>
#include <utility>

#include "models/devices/plain_device.h"
#include "testbench/engine/simulation/board_bus.h"

namespace is31sim {

live_master::live_master(timeline& time, circuit& parts, std::deque<board_bus>& buses)
    : timeline_(time), parts_(parts), buses_(buses), ports_(parts.bus_specs().size()) {}

void live_master::run_until(picoseconds time) {
  for (;;) {
    const auto first =
        std::min_element(ports_.begin(), ports_.end(), [](const port& one, const port& other) {
          return one.lines.next_edge() < other.lines.next_edge();
        });
    if (first->lines.next_edge() > time) {
      break;
    }
    timeline_.run_until(first->lines.next_edge());
    if (has_lost(static_cast<int>(first - ports_.begin()))) {
      first->lines.forget();
    } else {
      first->lines.draw_next(timeline_.now());
    }
  }
  timeline_.run_until(time);
}

void live_master::wait_for_own_master(int bus) {
  if (const bus_controller& own = buses_[bus].controller; own.is_busy()) {
    timeline_.run_until([&] { return !own.is_busy(); }, model::never);
  }
}

// A stuck bus breaks the transaction off, even if the fault is over by the next byte.
bool live_master::has_lost(int bus) {
  if (ports_[bus].holds_bus && !buses_[bus].log.is_open()) {
    release(bus);
  }
  return !ports_[bus].holds_bus;
}

void live_master::release(int bus) {
  ports_[bus].holds_bus = false;
  ports_[bus].lines.forget();
  for (std::function<void()>& action : std::exchange(waiting_, {})) {
    timeline_.at(timeline_.now(), [this, action = std::move(action)] { when_free(action); });
  }
}

void live_master::when_free(const std::function<void()>& action) {
  if (std::any_of(ports_.begin(), ports_.end(), [](const port& each) { return each.holds_bus; })) {
    waiting_.push_back(action);
  } else {
    action();
  }
}

live_master::answer live_master::start(int bus, picoseconds time) {
  port& self = ports_[bus];
  board_bus& wires = buses_[bus];
  const model::master_timing& timing = wires.controller.timing();
  if (has_lost(bus)) {
    run_until(time);
    wait_for_own_master(bus);
    if (wires.controller.is_stuck()) {
      wires.controller.report_lost(timeline_.now(), nullptr);
      return answer::stuck;
    }
    self.holds_bus = true;
    // The master gives no edges, so it is taken to keep the intervals that go with its clock.
    self.measured = {};
    self.measured.bus_free = timing.lead_in + timing.lead_out;
    wires.log.start(timeline_.now());
  } else {
    self.measured.start_setup = std::min(self.measured.start_setup, timing.start_setup);
  }
  self.lines.plan_start(timeline_.now(), time, timing);
  run_until(time);
  if (has_lost(bus)) {
    wires.controller.report_lost(timeline_.now(), nullptr);
    return answer::stuck;
  }
  self.measured.clock_period = std::min(self.measured.clock_period, timing.clock());
  self.measured.low = std::min(self.measured.low, timing.low);
  self.measured.high = std::min(self.measured.high, timing.high);
  self.measured.start_hold = std::min(self.measured.start_hold, timing.start_hold);
  self.measured.data_setup = std::min(self.measured.data_setup, timing.low - timing.data_hold);
  wires.link.start(timeline_.now());
  self.lines.plan_start_hold(timeline_.now(), timing);
  return answer::ack;
}

live_master::answer live_master::end_byte(int bus, bool acknowledged) {
  ports_[bus].lines.plan_acknowledge(timeline_.now(), buses_[bus].controller.timing(),
                                     acknowledged);
  return acknowledged ? answer::ack : answer::nack;
}

live_master::answer live_master::address(int bus, picoseconds time, int address, bool is_read) {
  port& self = ports_[bus];
  board_bus& wires = buses_[bus];
  self.lines.plan_byte(timeline_.now(), time, wires.controller.timing(),
                       address << 1U | (is_read ? 1 : 0));
  const bool had_bus = !has_lost(bus);
  run_until(time);
  if (has_lost(bus)) {
    if (had_bus) {
      wires.controller.report_lost(timeline_.now(), nullptr);
    }
    return answer::stuck;
  }
  const picoseconds now = timeline_.now();
  for (model::line_observer* observer : self.lines.observers()) {
    observer->on_address(now, address, is_read);
  }
  const bool acknowledged = wires.link.address(now, address, is_read);
  self.is_overheard = answers_every_address_ && !wires.link.last_byte_was_lost() &&
                      parts_.bus(bus).addressed().empty();
  if (self.is_overheard) {
    wires.link.overhear_address(now, true);
  }
  return end_byte(bus, acknowledged || self.is_overheard);
}

live_master::answer live_master::write(int bus, picoseconds time, std::uint8_t byte) {
  port& self = ports_[bus];
  board_bus& wires = buses_[bus];
  self.lines.plan_byte(timeline_.now(), time, wires.controller.timing(), byte);
  run_until(time);
  if (has_lost(bus)) {
    return answer::stuck;
  }
  const picoseconds now = timeline_.now();
  for (model::line_observer* observer : self.lines.observers()) {
    observer->on_data(now, byte);
  }
  if (self.is_overheard) {
    wires.link.overhear_data(now, byte, true);
  }
  return end_byte(bus, self.is_overheard || wires.link.write(now, picoseconds{0}, &byte, 1) == 1);
}

std::optional<std::uint8_t> live_master::read(int bus, picoseconds time, bool acknowledged) {
  port& self = ports_[bus];
  const model::master_timing timing = buses_[bus].controller.timing();
  if (!has_lost(bus) && !buses_[bus].log.message().data.empty()) {
    self.lines.acknowledge_after_all();
  }
  run_until(time - 8 * timing.clock());
  if (has_lost(bus)) {
    run_until(time);
    return std::nullopt;
  }
  const std::uint8_t byte = buses_[bus].link.read(timeline_.now());
  self.lines.plan_byte(timeline_.now(), time, timing, byte);
  run_until(time);
  if (has_lost(bus)) {
    return std::nullopt;
  }
  for (model::line_observer* observer : self.lines.observers()) {
    observer->on_data(timeline_.now(), byte);
  }
  end_byte(bus, acknowledged);
  return byte;
}

live_master::answer live_master::stop(int bus, picoseconds time) {
  port& self = ports_[bus];
  board_bus& wires = buses_[bus];
  self.lines.plan_stop(timeline_.now(), time, wires.controller.timing());
  run_until(time);
  if (has_lost(bus)) {
    return wires.controller.is_stuck() ? answer::stuck : answer::ack;
  }
  self.measured.stop_setup = wires.controller.timing().stop_setup;
  wires.link.stop(timeline_.now(), self.measured);
  for (model::line_observer* observer : self.lines.observers()) {
    observer->on_idle(timeline_.now());
  }
  release(bus);
  return answer::ack;
}

void live_master::let_go() {
  for (board_bus& wires : buses_) {
    if (!has_lost(wires.index)) {
      wires.link.break_off(timeline_.now());
      for (model::line_observer* observer : ports_[wires.index].lines.observers()) {
        observer->on_lines(timeline_.now(), true, true);
        observer->on_idle(timeline_.now());
      }
      release(wires.index);
    }
  }
}

void live_master::answer_every_address() {
  answers_every_address_ = true;
  for (board_bus& wires : buses_) {
    wires.link.expect_users_modules();
  }
}

// A write can make an EEPROM busy, a switch choose other chips, and a chip that resets go deaf.
bool live_master::is_sure_to_answer(int bus, int address) {
  const std::vector<model::bus_member>& members = parts_.bus(bus).members_at(address);
  if (members.size() != 1) {
    return members.empty() && answers_every_address_;
  }
  if (!members[0].is_chip) {
    return dynamic_cast<const model::plain_device*>(members[0].device) != nullptr;
  }
  const model::chip_core& chip = parts_.chip(members[0].index);
  return chip.setup().config.reset_time.count() == 0 &&
         chip.would_acknowledge(timeline_.now(), false);
}

live_master::outlook live_master::look_ahead(int bus) {
  has_lost(bus);
  timeline_.run_until(timeline_.now());
  wait_for_own_master(bus);
  parts_.advance_to(timeline_.now());
  outlook ahead{timeline_.next_surprise(), {}};
  if (waiting_.empty() && !buses_[bus].controller.is_stuck() &&
      !buses_[bus].link.has_fault_in_store()) {
    for (int address = 0; address < model::address_count; ++address) {
      if (is_sure_to_answer(bus, address)) {
        ahead.addresses.push_back(address);
      }
    }
  }
  return ahead;
}

}  // namespace is31sim
