#include "models/systemc/chip_shell.h"

#include <algorithm>

#include "models/chips/common/sync_line.h"
#include "models/systemc/open_drain.h"

namespace is31sim::model {
namespace {

using output_ports = sc_core::sc_vector<chip_model::output_pin>;

template <typename Ports>
bool any_bound(const Ports& pins) {
  return std::any_of(pins.begin(), pins.end(), [](const auto& pin) { return pin.size() > 0; });
}

void drive(output_ports& pins, pin_set levels) {
  for (std::size_t pin = 0; pin < pins.size(); ++pin) {
    if (pins[pin].size() > 0) {
      pins[pin]->write((levels >> pin & 1U) != 0);
    }
  }
}

sc_dt::sc_logic level_of(const output_pins& pins, const pin_follower::levels& levels, int pin) {
  if (!pins.float_when_off) {
    return sc_dt::sc_logic{(pins.high_pins(levels.conducting) >> pin & 1U) != 0};
  }
  if ((levels.conducting >> pin & 1U) == 0) {
    return sc_dt::SC_LOGIC_Z;
  }
  return sc_dt::sc_logic{((levels.row >> pin & 1U) != 0) == pins.cells_sink};
}

}  // namespace

chip_shell::chip_shell(const chip_setup& setup)
    : i2c_target(picoseconds{0}), core_(make_core(setup)) {
  core_->watch(*this);
  devices_.root().attach(setup.address, {&device_, true});
}

std::unique_ptr<chip_model> chip_shell::make_module(const char* name, const chip_setup& setup) {
  auto shell = std::make_unique<chip_shell>(setup);
  return std::unique_ptr<chip_model>{new chip_model{name, std::move(shell)}};
}

chip_core& chip_shell::present_core() {
  core_->advance_to(clock().now());
  return *core_;
}

void chip_shell::connect(chip_model& module) {
  intb_bound_ = module.intb.size() > 0;
  if (module.sync.size() > 0) {
    core_->join(*module.sync->line_);
  }
  if (any_bound(module.sw) || any_bound(module.cs) || any_bound(module.out) ||
      any_bound(module.pins_)) {
    core_->watch(follower_.emplace());
  }
}

void chip_shell::update(chip_model& module) {
  const picoseconds now = clock().now();
  if (wake_time_ <= now) {
    wake_time_ = never;
  }
  core_->advance_to(now);
  if (module.sdb.size() > 0 && module.sdb->read() != core_->status().sdb) {
    core_->set_sdb(now, module.sdb->read());
  }
  if (module.iicrst.size() > 0 && core_->part().has(feature::iicrst_pin) &&
      module.iicrst->read() != core_->status().iicrst) {
    core_->set_iicrst(now, module.iicrst->read());
  }
  if (intb_bound_) {
    module.intb->write(open_drain(core_->status().intb));
  }
  if (follower_) {
    const pin_follower::levels levels = follower_->levels_at(*core_, now);
    const output_pins& pins = core_->part().pins;
    const pin_set high = pins.high_pins(levels.conducting);
    drive(module.sw, high >> pins.group("SW").first);
    drive(module.cs, high >> pins.group("CS").first);
    drive(module.out, high >> pins.group("OUT").first);
    for (int pin = 0; pin < pins.count(); ++pin) {
      if (module.pins_[pin].size() > 0) {
        module.pins_[pin]->write(level_of(pins, levels, pin));
      }
    }
    wake_at(levels.until);
  }
  wake_at(core_->next_event());
}

void chip_shell::wake_at(picoseconds time) {
  if (time < wake_time_) {
    wake_time_ = time;
    wake_.notify(clock().to_kernel(std::max(time - clock().now(), picoseconds{0})));
  }
}

void chip_shell::before_change(const chip_core& /*chip*/, picoseconds time) {
  if (follower_) {
    wake_at(time);
  }
}

void chip_shell::on_event(const chip_core& chip, const chip_event& event) {
  if (intb_bound_ && event.before.intb != chip.status().intb) {
    wake_at(event.time);
  }
  wake_at(chip.next_event());
  if (input_changed_ && (event.has(chip_event::led_load) || event.before.sdb != chip.status().sdb ||
                         event.before.iicrst != chip.status().iicrst)) {
    input_changed_(event.time);
  }
}

unsigned chip_shell::transport_dbg(tlm::tlm_generic_payload& payload) {
  const sc_dt::uint64 where = payload.get_address();
  const int page = static_cast<int>(where >> 8U & 0xffU);
  const unsigned first = where & 0xffU;
  if (!payload.is_read() || where >> 16U != static_cast<unsigned>(setup().address) ||
      !core_->part().registers.has_page(page)) {
    return 0;
  }
  const unsigned count = std::min(payload.get_data_length(), 256 - first);
  for (unsigned offset = 0; offset < count; ++offset) {
    payload.get_data_ptr()[offset] = core_->peek(page, first + offset);
  }
  return count;
}

}  // namespace is31sim::model
