#include "testbench/cli/demos/panel.h"

#include "testbench/session/simulated_bus.h"

namespace is31sim::demos {
namespace {

template <typename Part>
class panel_of final : public panel {
 public:
  panel_of(simulation& sim, int chip)
      : index_(chip),
        bus_(sim),
        sdb_(sim, chip, chip_pin::sdb),
        iicrst_(sim, chip, chip_pin::iicrst),
        driver_(bus_, sim.board().chips[chip].address, &sdb_) {
    for (int led = 0; led < Part::sw_count * Part::cs_count; ++led) {
      if (is_fitted(sim.board().chips[chip], led)) {
        leds_.push_back({led / Part::cs_count + 1, led % Part::cs_count + 1});
      }
    }
  }

  int index() const override { return index_; }
  int sw_count() const override { return Part::sw_count; }
  int cs_count() const override { return Part::cs_count; }
  const std::vector<led_position>& leds() const override { return leds_; }

  is31::matrix_chip& driver() override { return driver_; }
  void set_led(led_position led, int pwm) override { driver_.set_led(led.sw, led.cs, pwm); }
  void set_engine(led_position led, is31::engine which) override {
    driver_.set_engine(led.sw, led.cs, which);
  }

  void use_8k_deghosting() override {
    resync(driver_, driver_.set_deghost(Part::pull_up::k8, Part::pull_down::k8));
  }

  std::vector<led_position> detect_faults() override {
    typename is31::matrix<Part>::faults found;
    if (driver_.detect_faults(found) != is31::status::ok) {
      driver_.detect_faults(found);
    }
    std::vector<led_position> faulty;
    for (const led_position led : leds_) {
      if (found.is_open(led.sw, led.cs) || found.is_shorted(led.sw, led.cs)) {
        faulty.push_back(led);
      }
    }
    return faulty;
  }

  void use_inaudible_pwm() override {
    if constexpr (Part::has_pwm_frequency) {
      resync(driver_, driver_.set_pwm_frequency(is31::matrix_pwm::khz_26_7));
    }
  }

  void reset_interface() override {
    if constexpr (Part::has_iicrst) {
      driver_.reset_interface(iicrst_);
    }
  }

 private:
  int index_;
  simulated_bus bus_;
  simulated_pin sdb_;
  simulated_pin iicrst_;
  is31::matrix<Part> driver_;
  std::vector<led_position> leds_;
};

std::unique_ptr<panel> make_panel(simulation& sim, int chip) {
  const chip_spec& spec = sim.board().chips[chip];
  switch (spec.id) {
    case part::is31fl3733:
      return std::make_unique<panel_of<is31::detail::part_3733>>(sim, chip);
    case part::is31fl3733b:
      return std::make_unique<panel_of<is31::detail::part_3733b>>(sim, chip);
    case part::is31fl3737:
      return std::make_unique<panel_of<is31::detail::part_3737>>(sim, chip);
    case part::is31fl3737b:
      return std::make_unique<panel_of<is31::detail::part_3737b>>(sim, chip);
    case part::is31fl3736:
      return std::make_unique<panel_of<is31::detail::part_3736>>(sim, chip);
    case part::is31fl3736b:
      return std::make_unique<panel_of<is31::detail::part_3736b>>(sim, chip);
    default:
      return std::make_unique<panel_of<is31::detail::part_3738>>(sim, chip);
  }
}

}  // namespace

std::vector<std::unique_ptr<panel>> make_panels(simulation& sim) {
  require_register_map(sim, part::is31fl3733);
  std::vector<std::unique_ptr<panel>> panels;
  panels.reserve(sim.board().chips.size());
  for (std::size_t chip = 0; chip < sim.board().chips.size(); ++chip) {
    panels.push_back(make_panel(sim, static_cast<int>(chip)));
  }
  return panels;
}

is31::events wait_for_events(simulation& sim, panel& source, picoseconds timeout) {
  sim.run_until([&] { return !sim.chips()[source.index()]->status().intb; }, sim.now() + timeout);
  sim.run_for(std::chrono::milliseconds{1});  // as a main loop would take to notice
  is31::events happened;
  if (source.driver().read_events(happened) != is31::status::ok) {
    source.driver().read_events(happened);
  }
  return happened;
}

}  // namespace is31sim::demos
