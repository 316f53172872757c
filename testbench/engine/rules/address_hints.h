// What a driver may have meant by an address that nothing answers.
#pragma once

#include <optional>

#include "models/chips/common/chip_setup.h"
#include "testbench/engine/rules/finding_log.h"

namespace is31sim::rules {

// The likely mistake and its fix, if a common one turns the chip's address into `sent`.
std::optional<wording> mistaken_address(int sent, const model::chip_setup& chip);

// A sentence, after a space, that names the parts that can have the address. Empty for none.
std::string parts_at(int address);

}  // namespace is31sim::rules
