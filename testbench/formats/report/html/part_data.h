// All that the page knows of a part.
#pragma once

#include <string>

#include "models/chips/common/parts.h"

namespace is31sim::report::html {

// One member of a JSON object, keyed by the part's name.
std::string part_json(const model::part_info& part);

}  // namespace is31sim::report::html
