// Several fields as one string, and back.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace is31sim::text {

std::string pack(const std::vector<std::string>& fields);
std::vector<std::string> unpack(std::string_view packed);

}  // namespace is31sim::text
