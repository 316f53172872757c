// What a chip_model hides: its core, and the glue to its socket, its pins and the kernel.
#pragma once

#include <is31sim/chip_model.h>

#include <memory>
#include <optional>

#include "models/chips/common/chip_core.h"
#include "models/chips/common/pin_follower.h"
#include "models/systemc/kernel_time.h"
#include "models/systemc/transport.h"

namespace is31sim::model {

class chip_shell final : public i2c_target, private byte_link, private chip_observer {
 public:
  explicit chip_shell(const chip_setup& setup);

  // For the board, which needs more than the public constructor and view give.
  static std::unique_ptr<chip_model> make_module(const char* name, const chip_setup& setup);
  static chip_core& core_of(chip_model& module) { return *module.shell_->core_; }

  const chip_setup& setup() const { return core_->setup(); }
  const sc_core::sc_event& wake_event() const { return wake_; }
  chip_core& present_core();
  void connect(chip_model& module);
  void update(chip_model& module);

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;
  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

 private:
  bool address(picoseconds time, int address, bool is_read) override;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) override;
  std::uint8_t read(picoseconds time) override { return core_->read(time); }
  void stop(picoseconds time, const measured_timing& /*timing*/) override { core_->stop(time); }

  void before_change(const chip_core& chip, picoseconds time) override;
  void on_event(const chip_core& chip, const chip_event& event) override;

  bool take_fragment(tlm::tlm_generic_payload& payload, i2c_fragment& fragment);
  void wake_at(picoseconds time);
  const kernel_time& clock();

  std::unique_ptr<chip_core> core_;
  std::optional<kernel_time> clock_;
  std::optional<pin_follower> follower_;
  bool intb_bound_ = false;
  // One event that only ever moves earlier: a cancelled one stays in the kernel's queue.
  sc_core::sc_event wake_;
  picoseconds wake_time_ = never;
};

}  // namespace is31sim::model
