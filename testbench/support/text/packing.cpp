#include "testbench/support/text/packing.h"

#include <cstring>

namespace is31sim::text {

std::string pack(const std::vector<std::string>& fields) {
  std::string packed;
  for (const std::string& field : fields) {
    const std::size_t size = field.size();
    packed.append(reinterpret_cast<const char*>(&size), sizeof size).append(field);
  }
  return packed;
}

std::vector<std::string> unpack(std::string_view packed) {
  std::vector<std::string> fields;
  std::size_t size = 0;
  while (packed.size() >= sizeof size) {
    std::memcpy(&size, packed.data(), sizeof size);
    packed.remove_prefix(sizeof size);
    if (size > packed.size()) {
      break;
    }
    fields.emplace_back(packed.substr(0, size));
    packed.remove_prefix(size);
  }
  return fields;
}

}  // namespace is31sim::text
