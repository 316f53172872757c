#include "testbench/engine/simulation/circuit.h"

#include <is31sim/i2c_bus.h>

#include <map>

#include "models/chips/common/sync_line.h"
#include "models/systemc/chip_shell.h"
#include "models/systemc/transport.h"

namespace is31sim {
namespace {

model::chip_setup setup_of(const board_spec& board, int index, const run_settings& settings) {
  const chip_spec& chip = board.chips[index];
  model::chip_setup setup{chip.id,
                          chip.address,
                          chip.name,
                          index,
                          chip.config,
                          settings.corner,
                          settings.current,
                          {},
                          settings.from_power_on};
  for (const int colour : chip.led_colours) {
    model::led_load load{setup.vf_volts(), colour != empty_position};
    if (colour >= 0) {
      load.vf_volts = board.colours.at(colour).vf_volts.value_or(load.vf_volts);
    }
    setup.leds.push_back(load);
  }
  return setup;
}

struct master_module : sc_core::sc_module {
  explicit master_module(const sc_core::sc_module_name& name) : sc_module(name) {
    socket.bind(backward);
  }

  model::blocking_initiator backward;
  tlm::tlm_initiator_socket<> socket{"socket"};
  model::tlm_link link{socket};
};

}  // namespace

struct circuit::modules {
  std::map<std::string, model::sync_line> sync_lines;
  master_module master{"is31sim_master"};
  i2c_bus bus{"is31sim_bus"};
  std::vector<std::unique_ptr<chip_model>> chips;
};

circuit::circuit(const board_spec& board, const run_settings& settings)
    : modules_(std::make_unique<modules>()) {
  modules_->master.socket.bind(modules_->bus.socket);
  for (int index = 0; index < static_cast<int>(board.chips.size()); ++index) {
    // Users' names may hold what SystemC's may not.
    const std::string module_name = "is31sim_chip_" + std::to_string(index);
    chip_model& module = *modules_->chips.emplace_back(
        model::chip_shell::make_module(module_name.c_str(), setup_of(board, index, settings)));
    modules_->bus.attach(module);

    model::chip_core& core = model::chip_shell::core_of(module);
    if (const std::string& wire = board.chips[index].sync;
        core.part().is_matrix() && !wire.empty()) {
      core.join(modules_->sync_lines[wire]);
    }
    cores_.push_back(&core);
    chips_.push_back(&core);
  }
}

circuit::~circuit() = default;

model::byte_link& circuit::initiator() { return modules_->master.link; }

void circuit::watch(model::chip_observer& observer) {
  for (model::chip_core* core : cores_) {
    core->watch(observer);
  }
}

void circuit::advance_to(picoseconds time) {
  for (model::chip_core* core : cores_) {
    core->advance_to(time);
  }
}

}  // namespace is31sim
