// What a chip_model hides: its core, and the glue to its socket, its pins and the kernel.
#pragma once

#include <is31sim/chip_model.h>

#include <functional>
#include <memory>
#include <optional>

#include "models/chips/common/chip_core.h"
#include "models/chips/common/pin_follower.h"
#include "models/devices/chip_device.h"
#include "models/systemc/i2c_target.h"

namespace is31sim::model {

class chip_shell final : public i2c_target, private chip_observer {
 public:
  explicit chip_shell(const chip_setup& setup);

  // For the board, which needs more than the public constructor and view give.
  static std::unique_ptr<chip_model> make_module(const char* name, const chip_setup& setup);
  static chip_shell& of(chip_model& module) { return *module.shell_; }
  chip_core& core() { return *core_; }
  i2c_device& device() { return device_; }
  // For a monitor: called when SDB, IICRST or an LED's fault has changed.
  void on_input(std::function<void(picoseconds)> changed) { input_changed_ = std::move(changed); }

  const chip_setup& setup() const { return core_->setup(); }
  const sc_core::sc_event& wake_event() const { return wake_; }
  chip_core& present_core();
  void connect(chip_model& module);
  void update(chip_model& module);

  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

 private:
  void before_change(const chip_core& chip, picoseconds time) override;
  void on_event(const chip_core& chip, const chip_event& event) override;
  bool follows_bursts() const override { return false; }

  void wake_at(picoseconds time);

  std::unique_ptr<chip_core> core_;
  chip_device device_{*core_};
  std::function<void(picoseconds)> input_changed_;
  std::optional<pin_follower> follower_;
  bool intb_bound_ = false;
  // One event that only ever moves earlier: a cancelled one stays in the kernel's queue.
  sc_core::sc_event wake_;
  picoseconds wake_time_ = never;
};

}  // namespace is31sim::model
