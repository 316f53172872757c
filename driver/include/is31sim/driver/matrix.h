// The five matrix parts. LEDs are named as on the schematic: SW and CS both count from 1.
#pragma once

#include "matrix_chip.h"
#include "matrix_parts.h"

namespace is31 {

template <typename Part>
class matrix : public matrix_chip {
 public:
  using pull_up = typename Part::pull_up;
  using pull_down = typename Part::pull_down;
  static constexpr uint8_t sw_count = Part::sw_count;
  static constexpr uint8_t cs_count = Part::cs_count;

  // What detect_faults() found. A position with no LED fitted counts as open.
  class faults {
   public:
    faults() { detail::zero(*this); }

    bool is_open(uint8_t sw, uint8_t cs) const { return has(open_, sw, cs); }
    bool is_shorted(uint8_t sw, uint8_t cs) const { return has(shorted_, sw, cs); }

    bool any() const {
      uint8_t all = 0;
      for (uint8_t index = 0; index < detail::cell_flag_bytes; ++index) {
        all |= open_[index] | shorted_[index];
      }
      return all != 0;
    }

   private:
    friend class matrix;

    // The 3738 reports in the second cell of an LED's first row.
    static bool has(const uint8_t* flags, uint8_t sw, uint8_t cs) {
      return exists(sw, cs) &&
             detail::flag_at(flags, static_cast<uint8_t>(cell_of(sw, cs) + Part::cells_a_side - 1));
    }

    uint8_t open_[detail::cell_flag_bytes];
    uint8_t shorted_[detail::cell_flag_bytes];
  };

  static constexpr uint8_t address(strap addr2, strap addr1) {
    static_assert(Part::address_pins == 2, "this part has one address pin");
    return static_cast<uint8_t>(0x50 + 4 * static_cast<int>(addr2) + static_cast<int>(addr1));
  }

  static constexpr uint8_t address(strap addr) {
    static_assert(Part::address_pins == 1, "this part has two address pins: give ADDR2 and ADDR1");
    return static_cast<uint8_t>(0x50 + 5 * static_cast<int>(addr));
  }

  // Sends nothing. With a 7-bit address that the part's pins cannot give, no call ever does.
  matrix(bus& i2c, uint8_t i2c_address, output_pin* sdb = nullptr)
      : matrix_chip(i2c, i2c_address, is_possible(i2c_address), sdb, Part::bonded) {}

  // Drawing, which takes effect at the next flush(). These return false if there is no such LED.
  bool set_led(uint8_t sw, uint8_t cs, uint8_t pwm) {
    return for_cells<&matrix::set_cell_pwm>(sw, cs, pwm);
  }

  // An LED that is switched off stays dark, and is left out of fault detection.
  bool switch_led(uint8_t sw, uint8_t cs, bool on) {
    return for_cells<&matrix::set_cell_switch>(sw, cs, on);
  }

  bool set_engine(uint8_t sw, uint8_t cs, engine which) {
    return for_cells<&matrix::set_cell_engine>(sw, cs, static_cast<uint8_t>(which));
  }

  void fill(uint8_t pwm) {
    for (uint8_t sw = 1; sw <= sw_count; ++sw) {
      for (uint8_t cs = 1; cs <= cs_count; ++cs) {
        set_led(sw, cs, pwm);
      }
    }
  }

  // The PWM value last drawn; 0 if there is no such LED.
  uint8_t led(uint8_t sw, uint8_t cs) const {
    return exists(sw, cs) ? cell_pwm(cell_of(sw, cs)) : 0;
  }

  // Refused between start_breathing() and stop_breathing(), as it would change every breath time.
  status set_pwm_frequency(matrix_pwm wanted) {
    static_assert(Part::has_pwm_frequency, "only the 3733B and 3737B can change PWM frequency");
    return set_frequency(wanted);
  }

  status set_deghost(pull_up sw_resistor, pull_down cs_resistor) {
    return set_resistors(static_cast<uint8_t>(sw_resistor), static_cast<uint8_t>(cs_resistor));
  }

  // Flushes, dims the LEDs for two scan frames while the chip tests them, and reads the result.
  // Refused in either shutdown, where nothing is tested.
  status detect_faults(faults& found) { return detect_cells(found.open_, found.shorted_); }

  // Frees a bus that this chip holds. Its registers stay.
  void reset_interface(output_pin& iicrst) {
    static_assert(Part::has_iicrst, "the 3738 has no IICRST pin");
    pulse_iicrst(iicrst);
  }

 private:
  static constexpr bool is_possible(uint8_t i2c_address) {
    return i2c_address >> 4 == 5 &&
           (Part::address_pins == 2 || (i2c_address >> 2 & 3) == (i2c_address & 3));
  }

  static constexpr bool exists(uint8_t sw, uint8_t cs) {
    return sw >= 1 && sw <= sw_count && cs >= 1 && cs <= cs_count;
  }

  static constexpr uint8_t cell_of(uint8_t sw, uint8_t cs) {
    return static_cast<uint8_t>((sw - 1) * Part::cells_a_side * detail::cells_in_row +
                                Part::column(static_cast<uint8_t>(cs - 1)));
  }

  template <void (matrix_chip::*Set)(uint8_t, uint8_t)>
  bool for_cells(uint8_t sw, uint8_t cs, uint8_t value) {
    if (!exists(sw, cs)) {
      return false;
    }
    for (uint8_t row = 0; row < Part::cells_a_side; ++row) {
      for (uint8_t column = 0; column < Part::cells_a_side; ++column) {
        (this->*Set)(static_cast<uint8_t>(cell_of(sw, cs) + row * detail::cells_in_row + column),
                     value);
      }
    }
    return true;
  }
};

template <typename Part>
constexpr uint8_t matrix<Part>::sw_count;
template <typename Part>
constexpr uint8_t matrix<Part>::cs_count;

using is31fl3733 = matrix<detail::part_3733>;
using is31fl3733b = matrix<detail::part_3733b>;
using is31fl3737 = matrix<detail::part_3737>;
using is31fl3737b = matrix<detail::part_3737b>;
using is32fl3738 = matrix<detail::part_3738>;

}  // namespace is31
