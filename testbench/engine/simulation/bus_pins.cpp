#include "testbench/engine/simulation/bus_pins.h"

#include <systemc>
#include <utility>

#include "models/systemc/open_drain.h"
#include "models/systemc/process.h"

namespace is31sim {
namespace {

class pins_module;

// A resolved signal that leaves its update to the module, which so sees every edge without having a
// process woken. Waking one for each edge would be a third of the kernel's work.
class watched_line final : public sc_core::sc_signal_resolved {
 public:
  watched_line(const char* name, pins_module& owner)
      : sc_signal_resolved(name, sc_dt::SC_LOGIC_Z), owner_(owner) {}

  void write(const sc_dt::sc_logic& value) override {
    is_written_ = true;
    sc_signal_resolved::write(value);
  }

  // Takes the value that the drivers now give. Returns whether it is a new one.
  bool resolve() {
    if (!std::exchange(is_written_, false)) {
      return false;
    }
    const sc_dt::sc_logic before = read();
    sc_signal_resolved::update();
    return read() != before;
  }

 private:
  void update() override;

  pins_module& owner_;
  bool is_written_ = false;
};

// One driver of a resolved signal, which is slow to write even when nothing changes.
class line_driver {
 public:
  explicit line_driver(watched_line& line) : line_(line) {}

  void set(bool released) {
    if (released != released_) {
      released_ = released;
      line_.write(model::open_drain(released));
    }
  }

 private:
  watched_line& line_;
  bool released_ = true;
};

class pins_module final : public bus_pins, public sc_core::sc_module {
 public:
  pins_module(const sc_core::sc_module_name& name, kernel& owner, model::bit_slave& slave)
      : sc_module(name), kernel_(owner), slave_(slave) {
    IS31SIM_HAS_PROCESS(pins_module);
    SC_METHOD(step_master);
    sensitive << master_due_;
    dont_initialize();
    SC_METHOD(follow_gpios);
    sensitive << gpio_changed_;
    SC_METHOD(answer);
    sensitive << answer_due_;
  }

  // In the kernel's update phase, where nothing may be written. Both lines are resolved together,
  // since an edge of SDA means something else if SCL moves with it.
  void update_lines() {
    const bool scl_changed = scl_.resolve();
    const bool sda_changed = sda_.resolve();
    if ((scl_changed || sda_changed) && !slave_.take_quiet_edge(now(), scl(), sda())) {
      answer_due_.notify(sc_core::SC_ZERO_TIME);
    }
  }

  std::unique_ptr<bus_master> make_master(board_link& link) override {
    auto master = std::make_unique<bit_master>(link, *this);
    master_ = master.get();
    return master;
  }

  void run_master() override { wake_master(master_->next_step() - now()); }

  void drive(picoseconds /*time*/, bool scl, bool sda) override {
    master_scl_.set(scl);
    master_sda_.set(sda);
  }

  void jam(picoseconds /*time*/, bool jammed) override {
    slave_.jam(jammed);
    answer_due_.notify(sc_core::SC_ZERO_TIME);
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

  void wake_master(picoseconds delay) {
    master_due_.notify(sc_core::sc_time::from_value(delay.count()));
  }

  void step_master() {
    const picoseconds time = now();
    picoseconds next = master_->next_step();
    for (; next <= time; next = master_->next_step()) {
      master_->step(time);
    }
    if (next != model::never) {
      wake_master(next - time);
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
  bit_master* master_ = nullptr;
  watched_line scl_{"SCL", *this};
  watched_line sda_{"SDA", *this};
  line_driver master_scl_{scl_}, master_sda_{sda_};
  line_driver gpio_scl_{scl_}, gpio_sda_{sda_};
  line_driver slave_sda_{sda_};
  bool gpio_scl_level_ = true;
  bool gpio_sda_level_ = true;
  sc_core::sc_event master_due_, gpio_changed_, answer_due_;
};

void watched_line::update() { owner_.update_lines(); }

}  // namespace

std::unique_ptr<bus_pins> make_bus_pins(kernel& owner, model::bit_slave& slave) {
  return std::make_unique<pins_module>(sc_core::sc_gen_unique_name("is31sim_pins", true), owner,
                                       slave);
}

}  // namespace is31sim
