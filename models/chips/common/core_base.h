// What every core shares: the timeline, the I2C slave, shutdown, and publishing facts.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/chips/common/output_stage.h"
#include "models/chips/common/sync_line.h"

namespace is31sim::model {

class core_base : public chip_core, private sync_line::member, private effect_load {
 public:
  explicit core_base(const chip_setup& setup);

  void watch(chip_observer& observer) final;
  void join(sync_line& line) final;
  void advance_to(picoseconds time) final {
    if (time < next_event_ && time < next_step_) {
      stage_.advance_to(std::max(time, now()));
    } else {
      pass_events(time);
    }
  }

  bool start(picoseconds time, bool is_read) final;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) final;
  std::uint8_t read(picoseconds time) final;
  void stop(picoseconds time) final;

  void set_sdb(picoseconds time, bool level) final;
  void set_iicrst(picoseconds time, bool level) final;
  void set_led_fault(picoseconds time, int led, led_fault fault) final;
  void set_absent(picoseconds time, picoseconds duration) final;
  void power_cycle(picoseconds time) final;

  picoseconds now() const final { return stage_.now(); }
  picoseconds next_event() const final {
    return effects_are_followed() ? std::min(next_event_, next_step_) : next_event_;
  }

  const sync_line* sync() const final { return line_; }
  bool is_absent() const final { return now() < absent_until_; }
  bool would_acknowledge(picoseconds time, bool is_read) const final;
  std::uint8_t pointer() const final { return pointer_; }
  bool history_is_known() const final { return history_known_; }
  const led_load& load(int led) const final { return setup_.leds.at(led); }

  // These two are for a core that buffers its settings to override.
  cell_settings buffered_cell(int index) const override { return cell(index); }
  const breath_program& written_program(int engine) const override {
    return active_program(engine);
  }

  // And these for one that has frames.
  cell_settings cell_on_page(int /*page*/, int index) const override {
    return buffered_cell(index);
  }
  effect_sample effect_at(picoseconds /*time*/) const override { return {}; }
  picoseconds effect_period() const override { return picoseconds{1}; }
  supply_level highest_supply(picoseconds from, picoseconds to) const override;
  std::unique_ptr<chip_outlook> outlook() const override;

  std::string why_cell_is_dark(int index, picoseconds time) const override;

  const breath_program& active_program(int engine) const final;
  int breathing_cells(int engine) const final { return stage_.breathing_cells(engine); }
  bool is_breathing() const final { return next_step_ != never || stage_.is_breathing(); }
  const scan_timing& timing() const final;

  breath_sample breath_at(int engine, picoseconds time) const final;
  std::optional<scan_slot> slot_from(picoseconds time) const final;
  double led_average_ma(int led, picoseconds time) const final;
  supply_level supply_at(picoseconds time) const final;

  double led_mean_ma(int led) const final;
  supply_current supply() const final { return stage_.supply(); }
  double max_power_mw() const final { return stage_.max_power_mw(); }
  std::optional<picoseconds> first_light() const final { return stage_.first_light(); }

 protected:
  // One byte at the pointer, inside a change. `access` comes with its address and target, and as
  // applied if the register takes it; these may say otherwise.
  virtual void write_register(register_access& access, std::uint8_t value) = 0;
  virtual std::uint8_t read_register(register_access& access) = 0;
  virtual void clear_registers(bool power_lost) = 0;
  // The registers of a run of PWM bytes that can be taken at once, if the pointer is at one.
  struct pwm_run {
    std::uint8_t* registers = nullptr;
    std::size_t room = 0;
    const register_block* block = nullptr;
  };
  virtual pwm_run open_pwm_run(std::size_t /*count*/) { return {}; }
  // A cell as the output stage should see it.
  virtual cell_settings acting_cell(int index) const { return cell(index); }
  // Called at the end of every change. Returns the time of the next that needs no input.
  virtual picoseconds settle_timers() { return never; }
  virtual void fire_timers() {}

  // For a part that can sleep: it is asked at each STOP that ends a message to it.
  virtual bool wants_sleep() const { return false; }
  virtual void on_woken() {}

  // For effects. Their steps are no changes: the core sets `next_step_`, and when time has reached
  // that, pass_steps() takes the output stage through them with take_step().
  virtual void pass_steps(picoseconds /*time*/) {}
  virtual const output_stage& stage_at(picoseconds /*time*/) const { return stage_; }
  void raise_to_slots(row_currents& highest, const scan_clock& clock,
                      picoseconds end) const override;
  const supply_load& load_with_effects() const { return effect_load_; }
  bool effects_are_followed() const {
    return !effect_followers_.empty() && (all_steps_followed_ || next_step_ < first_round_ends_);
  }
  template <typename Change>
  void take_step(picoseconds time, Change change) {
    begin_step(time);
    change();
    end_step();
  }

  void finish_construction();
  void reset_by_register();
  void refresh_cells(int first, int count);
  void leave_out_rows(int count);
  picoseconds settle_detection();  // returns when it ends
  void note(chip_event::cause cause) { causes_ |= cause; }
  bool noted(chip_event::cause cause) const { return (causes_ & cause) != 0; }

  output_stage stage_;
  picoseconds next_step_ = never;
  picoseconds first_round_ends_{0};

 private:
  static constexpr std::size_t longest_pwm_run = 256;  // the register pointer is one byte

  // A run of PWM bytes is one change, but slots may have begun between its bytes.
  struct past_pwm_run {
    picoseconds first{0};
    picoseconds period{0};
    int first_cell = 0;
    int count = 0;
    std::array<std::uint8_t, longest_pwm_run> before{};
  };

  std::optional<scan_clock> master_clock(picoseconds time) const final;
  void master_changed(picoseconds time) final;

  void begin_change(picoseconds time);
  void end_change(const register_access* access = nullptr);
  void announce_change();
  void pass_events(picoseconds time);
  void move_stage(picoseconds time);
  void begin_step(picoseconds time);
  void end_step();
  void set_asleep(bool asleep);
  void settle_outputs();
  std::optional<scan_clock> wanted_clock() const;
  void forget_registers(bool power_lost);
  register_access access_at_pointer(bool is_read, const register_info& target) const;
  std::size_t write_data(picoseconds period, const std::uint8_t* bytes, std::size_t count);
  void write_byte(picoseconds period, const std::uint8_t* byte);
  std::size_t bytes_before_interruption(picoseconds period, std::size_t count) const;
  std::size_t write_pwm_run(const pwm_run& run, picoseconds period, const std::uint8_t* bytes);
  void undo_later_bytes(scan_slot& slot) const;
  void pass_bytes(const std::uint8_t* bytes, std::size_t count);

  std::vector<chip_observer*> observers_;
  std::vector<chip_observer*> burst_followers_;
  std::vector<chip_observer*> effect_followers_;
  supply_load effect_load_;  // what observers are given while effects run
  bool all_steps_followed_ = false;
  bool slots_followed_ = false;
  sync_line* line_ = nullptr;
  picoseconds next_event_ = never;
  scan_timing own_timing_;
  bool history_known_;

  chip_status before_;  // the change under way began with this
  std::uint32_t causes_ = 0;

  picoseconds absent_until_{0};
  picoseconds deaf_until_{0};
  bool selected_ = false;
  bool pointer_comes_next_ = false;
  std::uint8_t pointer_ = 0;
  std::size_t burst_position_ = 0;
  std::optional<std::uint8_t> previous_byte_;
  past_pwm_run last_run_;
};

}  // namespace is31sim::model
