#include "testbench/cli/demos/wiring.h"

#include <algorithm>

#include "testbench/cli/demos/demos.h"
#include "testbench/support/text/errors.h"

namespace is31sim::demos {

void require_register_map(const simulation& sim, part like) {
  for (const chip_spec& chip : sim.board().chips) {
    const model::part_info& found = model::info(chip.id);
    if (found.family == model::info(like).family) {
      continue;
    }
    const auto fitting = std::find_if(all().begin(), all().end(), [&](const demo& each) {
      return model::info(each.board.chips.front().id).family == found.family;
    });
    throw text::input_error("this demo needs chips like the " +
                            std::string{model::info(like).name} + ", and " + chip.name + " is an " +
                            std::string{found.name} + "; the demo for that part is '" +
                            std::string{fitting->name} + "'");
  }
}

void run_on_each(simulation& sim, part like, void (*program)(simulation&, int chip)) {
  require_register_map(sim, like);
  for (std::size_t chip = 0; chip < sim.board().chips.size(); ++chip) {
    program(sim, static_cast<int>(chip));
  }
}

}  // namespace is31sim::demos
