// One chip with no kernel: its inputs, each with its own time, and a const view for observers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/chips/common/breath.h"
#include "models/chips/common/chip_setup.h"
#include "models/chips/common/effect_sample.h"
#include "models/chips/common/facts.h"
#include "models/chips/common/scan.h"
#include "models/chips/common/status.h"

namespace is31sim::model {

class chip_outlook;
class sync_line;

class chip_core {
 public:
  explicit chip_core(const chip_setup& setup) : part_(info(setup.id)), setup_(setup) {}
  virtual ~chip_core() = default;

  // Inputs. Each first moves the chip to its time; an earlier time counts as the present.
  virtual void watch(chip_observer& observer) = 0;
  virtual void join(sync_line& line) = 0;
  virtual void advance_to(picoseconds time) = 0;

  // The chip's address was sent. These return whether, or how many bytes, it acknowledged.
  virtual bool start(picoseconds time, bool is_read) = 0;
  // Takes the register pointer, if that is next, and then one byte or a run of PWM bytes, `period`
  // apart. Call again for the rest. 0 is a NACK.
  virtual std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                            std::size_t count) = 0;
  virtual std::uint8_t read(picoseconds time) = 0;
  virtual void stop(
      picoseconds time) = 0;  // a part that can sleep gets those of its neighbours too

  virtual void set_sdb(picoseconds time, bool level) = 0;
  virtual void set_iicrst(picoseconds time, bool level) = 0;
  virtual void set_led_fault(picoseconds time, int led, led_fault fault) = 0;
  virtual void set_absent(picoseconds time, picoseconds duration) = 0;
  virtual void power_cycle(picoseconds time) = 0;

  // The view: the present.
  const chip_setup& setup() const { return setup_; }
  const part_info& part() const { return part_; }
  virtual picoseconds now() const = 0;
  virtual picoseconds next_event() const = 0;  // the next change that needs no input
  const chip_status& status() const { return status_; }
  virtual const sync_line* sync() const = 0;  // chips on one wire share it; null for none
  virtual bool is_absent() const = 0;
  virtual bool would_acknowledge(picoseconds time, bool is_read) const = 0;
  virtual std::uint8_t pointer() const = 0;
  virtual std::uint8_t peek(int page, std::uint8_t address) const = 0;  // write-only ones too

  // False until a late capture has shown the register being written, or a reset; and for one that
  // powers up undefined, until it is written.
  virtual bool is_known(int page, std::uint8_t address) const = 0;
  virtual bool history_is_known() const = 0;  // from power-on, or since a reset

  virtual cell_settings cell(int index) const = 0;
  virtual cell_settings buffered_cell(int index) const = 0;           // as it waits for an update
  virtual cell_settings cell_on_page(int page, int index) const = 0;  // in a frame, shown or not
  virtual const led_load& load(int led) const = 0;

  // Engines count from 0 here.
  virtual const breath_program& active_program(int engine) const = 0;
  virtual const breath_program& written_program(int engine) const = 0;  // waiting for its update
  virtual int breathing_cells(int engine) const = 0;  // switched on, drawing and given to it
  virtual bool is_breathing() const = 0;              // some LED's current changes with time
  virtual const scan_timing& timing() const = 0;      // on a slave, the master's

  // The view: any time from the chip's last change until its next, as if nothing more came.
  virtual breath_sample breath_at(int engine, picoseconds time) const = 0;
  virtual effect_sample effect_at(picoseconds time) const = 0;
  virtual picoseconds effect_period() const = 0;  // after which the effects repeat
  // A reason that is the part's own, as a clause; else empty.
  virtual std::string why_cell_is_dark(int index, picoseconds time) const = 0;
  // The first that starts at or after `time`, which may also lie inside the last run of PWM bytes.
  virtual std::optional<scan_slot> slot_from(picoseconds time) const = 0;
  virtual double led_average_ma(int led, picoseconds time) const = 0;  // shorted LEDs too
  virtual supply_level supply_at(picoseconds time) const = 0;
  // With each engine at its brightest between the two times.
  virtual supply_level highest_supply(picoseconds from, picoseconds to) const = 0;
  virtual std::unique_ptr<chip_outlook> outlook() const = 0;

  // The view: totals up to now().
  virtual double led_mean_ma(int led) const = 0;
  virtual supply_current supply() const = 0;
  virtual double max_power_mw() const = 0;
  virtual std::optional<picoseconds> first_light() const = 0;

 protected:
  const part_info& part_;
  chip_setup setup_;
  chip_status status_;
};

// Throws std::invalid_argument if the part's pins cannot give the address.
std::unique_ptr<chip_core> make_core(const chip_setup& setup);

using chip_list = std::vector<const chip_core*>;  // by chip_setup::index

}  // namespace is31sim::model
