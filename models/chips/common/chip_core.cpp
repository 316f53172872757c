#include "models/chips/common/chip_core.h"

#include <stdexcept>

namespace is31sim::model {

std::unique_ptr<chip_core> make_core(const chip_setup& setup) {
  const part_info& part = info(setup.id);
  if (const std::string problem = address_problem(part, setup.address); !problem.empty()) {
    throw std::invalid_argument(problem);
  }
  return part.family->make_core(setup);
}

}  // namespace is31sim::model
