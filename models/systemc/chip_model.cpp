#include <is31sim/chip_model.h>

#include <stdexcept>

#include "models/chips/common/sync_line.h"
#include "models/systemc/chip_shell.h"
#include "models/systemc/process.h"

namespace is31sim {
namespace {

int checked_led(const model::chip_core& core, int sw_pin, int cs_pin) {
  const std::optional<int> led = model::led_at(core.part(), sw_pin, cs_pin);
  if (!led) {
    throw std::out_of_range("an " + std::string{core.part().name} + " has no LED at (" +
                            std::to_string(sw_pin) + ", " + std::to_string(cs_pin) + ")");
  }
  return *led;
}

}  // namespace

sync_wire::sync_wire() : line_(std::make_unique<model::sync_line>()) {}
sync_wire::~sync_wire() = default;

chip_model::chip_model(const sc_core::sc_module_name& name, part id, int address,
                       const chip_config& config, timing_corner corner, current_corner current)
    : chip_model(name, std::make_unique<model::chip_shell>(model::chip_setup{
                           id, address, std::string{name}, 0, config, corner, current, {}, true})) {
}

chip_model::chip_model(const sc_core::sc_module_name& name,
                       std::unique_ptr<model::chip_shell> shell)
    : sc_module(name),
      socket("socket"),
      sdb("SDB"),
      iicrst("IICRST"),
      intb("INTB"),
      sync("SYNC"),
      sw("SW"),
      cs("CS"),
      out("OUT"),
      pins_("pin"),
      shell_(std::move(shell)) {
  const model::part_info& part = model::info(shell_->setup().id);
  sw.init(part.pins.group("SW").count);
  cs.init(part.pins.group("CS").count);
  out.init(part.pins.group("OUT").count);
  pins_.init(part.pins.count());
  socket.bind(*shell_);

  IS31SIM_HAS_PROCESS(chip_model);
  SC_METHOD(update);
  sensitive << shell_->wake_event() << sdb << iicrst;
}

chip_model::~chip_model() = default;

void chip_model::end_of_elaboration() { shell_->connect(*this); }

void chip_model::update() { shell_->update(*this); }

int chip_model::address() const { return shell_->setup().address; }

chip_model::logic_pin& chip_model::pin(std::string_view name) {
  const model::part_info& part = model::info(shell_->setup().id);
  if (const std::optional<int> found = part.pins.find(name)) {
    return pins_[*found];
  }
  throw std::out_of_range("an " + std::string{part.name} + " has no pin " + std::string{name});
}

power_state chip_model::state() { return shell_->present_core().status().state; }

double chip_model::led_milliamps(int sw_pin, int cs_pin) {
  const model::chip_core& core = shell_->present_core();
  return core.led_average_ma(checked_led(core, sw_pin, cs_pin), core.now());
}

double chip_model::led_mean_milliamps(int sw_pin, int cs_pin) {
  const model::chip_core& core = shell_->present_core();
  return core.led_mean_ma(checked_led(core, sw_pin, cs_pin));
}

supply_current chip_model::supply() { return shell_->present_core().supply(); }

double chip_model::power_milliwatts() {
  const model::chip_core& core = shell_->present_core();
  return core.supply_at(core.now()).power_mw;
}

double chip_model::junction_celsius() {
  return shell_->setup().junction_celsius(power_milliwatts());
}

void chip_model::set_led_fault(int sw_pin, int cs_pin, led_fault fault) {
  model::chip_core& core = shell_->present_core();
  core.set_led_fault(core.now(), checked_led(core, sw_pin, cs_pin), fault);
}

}  // namespace is31sim
