#include "testbench/engine/simulation/bus_pins.h"

#include <systemc>

#include "models/systemc/open_drain.h"
#include "models/systemc/process.h"

namespace is31sim {
namespace {

// One driver of a resolved signal, which is slow to write even when nothing changes.
class line_driver {
 public:
  explicit line_driver(sc_core::sc_signal_resolved& line) : line_(line) {}

  void set(bool released) {
    if (released != released_) {
      released_ = released;
      line_.write(model::open_drain(released));
    }
  }

 private:
  sc_core::sc_signal_resolved& line_;
  bool released_ = true;
};

class pins_module final : public sc_core::sc_module, public bus_pins {
 public:
  pins_module(const sc_core::sc_module_name& name, kernel& owner, model::bit_slave& slave)
      : sc_module(name), kernel_(owner), slave_(slave) {
    IS31SIM_HAS_PROCESS(pins_module);
    SC_METHOD(step_master);
    sensitive << master_due_;
    SC_METHOD(follow_gpios);
    sensitive << gpio_changed_;
    SC_METHOD(answer);
    sensitive << scl_ << sda_ << jam_changed_;
  }

  void run(bus_master& master) override {
    master_ = &master;
    wake_master(master.next_step());
  }

  void drive(picoseconds /*time*/, bool scl, bool sda) override {
    master_scl_.set(scl);
    master_sda_.set(sda);
  }

  void jam(picoseconds /*time*/, bool jammed) override {
    slave_.jam(jammed);
    jam_changed_.notify(sc_core::SC_ZERO_TIME);
  }

  void drive_gpio(bool is_scl, bool released) override {
    (is_scl ? gpio_scl_level_ : gpio_sda_level_) = released;
    gpio_changed_.notify(sc_core::SC_ZERO_TIME);
  }

  bool scl() const override { return model::is_high(scl_.read()); }
  bool sda() const override { return model::is_high(sda_.read()); }
  sc_core::sc_signal_resolved& scl_signal() override { return scl_; }
  sc_core::sc_signal_resolved& sda_signal() override { return sda_; }

 private:
  picoseconds now() const {
    return picoseconds{static_cast<std::int64_t>(simcontext()->time_stamp().value())};
  }

  void wake_master(picoseconds time) {
    master_due_.notify(sc_core::sc_time::from_value((time - now()).count()));
  }

  void step_master() {
    if (master_ == nullptr) {
      return;
    }
    picoseconds next = master_->next_step();
    for (; next <= now(); next = master_->next_step()) {
      master_->step(now());
    }
    if (next != model::never) {
      wake_master(next);
    } else {
      kernel_.pause();
    }
  }

  void follow_gpios() {
    gpio_scl_.set(gpio_scl_level_);
    gpio_sda_.set(gpio_sda_level_);
  }

  void answer() {
    slave_.on_lines(now(), scl(), sda());
    slave_sda_.set(!slave_.pulls_sda());
  }

  kernel& kernel_;
  model::bit_slave& slave_;
  bus_master* master_ = nullptr;
  sc_core::sc_signal_resolved scl_{"SCL", sc_dt::SC_LOGIC_Z};
  sc_core::sc_signal_resolved sda_{"SDA", sc_dt::SC_LOGIC_Z};
  line_driver master_scl_{scl_}, master_sda_{sda_};
  line_driver gpio_scl_{scl_}, gpio_sda_{sda_};
  line_driver slave_sda_{sda_};
  bool gpio_scl_level_ = true;
  bool gpio_sda_level_ = true;
  sc_core::sc_event master_due_, gpio_changed_, jam_changed_;
};

}  // namespace

std::unique_ptr<bus_pins> make_bus_pins(kernel& owner, model::bit_slave& slave) {
  return std::make_unique<pins_module>(sc_core::sc_gen_unique_name("is31sim_pins", true), owner,
                                       slave);
}

}  // namespace is31sim
