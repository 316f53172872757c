#include <stdexcept>

#include "models/chips/common/chip_core.h"
#include "models/chips/is31fl323x/direct_core.h"
#include "models/chips/is31fl373x/matrix_core.h"

namespace is31sim::model {

std::unique_ptr<chip_core> make_core(const chip_setup& setup) {
  const part_info& part = info(setup.id);
  if (const std::string problem = address_problem(part, setup.address); !problem.empty()) {
    throw std::invalid_argument(problem);
  }
  if (part.is_matrix()) {
    return std::make_unique<matrix_core>(setup);
  }
  return std::make_unique<direct_core>(setup);
}

}  // namespace is31sim::model
