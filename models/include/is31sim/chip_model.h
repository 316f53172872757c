// One LED driver as a SystemC module, for use in any sc_main.
#pragma once

#include <is31sim/types.h>

#include <memory>
#include <string_view>
#include <systemc>
#include <tlm>

namespace is31sim {

namespace model {
class chip_shell;
class sync_line;
}  // namespace model

// Joins the SYNC pins of a group of matrix chips.
class sync_wire : public sc_core::sc_interface {
 public:
  sync_wire();
  ~sync_wire() override;

 private:
  friend class model::chip_shell;
  std::unique_ptr<model::sync_line> line_;
};

class chip_model : public sc_core::sc_module {
 public:
  template <typename interface>
  using optional_port = sc_core::sc_port<interface, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;
  using input_pin = optional_port<sc_core::sc_signal_in_if<bool>>;
  using output_pin = optional_port<sc_core::sc_signal_inout_if<bool>>;
  using logic_pin = optional_port<sc_core::sc_signal_inout_if<sc_dt::sc_logic>>;

  // A payload is one whole I2C message at now + delay. Its address is the 7-bit address; an address
  // that is not acknowledged gives TLM_ADDRESS_ERROR_RESPONSE, a byte TLM_GENERIC_ERROR_RESPONSE.
  // transport_dbg reads any register, at address << 16 | page << 8 | register.
  tlm::tlm_target_socket<> socket;

  // Any pin may be left unbound.
  input_pin sdb;     // unbound: high
  input_pin iicrst;  // unbound: low
  logic_pin intb;    // drives 0 or Z
  optional_port<sync_wire> sync;
  sc_core::sc_vector<output_pin> sw;   // sw[0] is SW1; 0 while sinking, 1 while sourcing
  sc_core::sc_vector<output_pin> cs;   // likewise
  sc_core::sc_vector<output_pin> out;  // on a part with no matrix; 0 while sinking

  // Throws std::invalid_argument if the part's address pins cannot give `address`.
  chip_model(const sc_core::sc_module_name& name, part id, int address,
             const chip_config& config = {}, timing_corner corner = timing_corner::typical,
             current_corner current = current_corner::typical);
  ~chip_model() override;

  int address() const;

  // Any output pin by its name in the datasheet, such as "CA3". A charlieplexed one is Z while it
  // does not conduct. Throws std::out_of_range if the part has no such pin.
  logic_pin& pin(std::string_view name);

  // These are as of the present simulated time. Pins count from 1, and OUTn is (1, n);
  // an LED that the part lacks throws std::out_of_range.
  power_state state();
  double led_milliamps(int sw_pin, int cs_pin);  // its average current
  double led_mean_milliamps(int sw_pin, int cs_pin);
  supply_current supply();
  double power_milliwatts();
  double junction_celsius();

  void set_led_fault(int sw_pin, int cs_pin, led_fault fault);

 private:
  friend class model::chip_shell;
  chip_model(const sc_core::sc_module_name& name, std::unique_ptr<model::chip_shell> shell);
  void end_of_elaboration() override;
  void update();

  sc_core::sc_vector<logic_pin> pins_;
  std::unique_ptr<model::chip_shell> shell_;
};

}  // namespace is31sim
