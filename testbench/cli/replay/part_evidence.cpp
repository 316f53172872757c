#include "testbench/cli/replay/part_evidence.h"

namespace is31sim::replay {

part_evidence::part_evidence() {
  for (const model::part_info& part : model::all_parts()) {
    if (matcher_for(part) == nullptr) {
      matchers_.push_back({part.family, part.family->make_matcher()});
    }
  }
}

const model::traffic_matcher* part_evidence::matcher_for(const model::part_info& part) const {
  for (const family_matcher& each : matchers_) {
    if (each.family == part.family) {
      return each.matcher.get();
    }
  }
  return nullptr;
}

void part_evidence::on_address(bool is_read, bool acknowledged) {
  bytes_in_message_ = 0;
  for (const family_matcher& each : matchers_) {
    each.matcher->on_address(is_read, acknowledged);
  }
}

void part_evidence::on_write(std::uint8_t byte) {
  if (bytes_in_message_++ == 0) {
    pointer_ = byte;
    return;
  }
  for (const family_matcher& each : matchers_) {
    each.matcher->on_write(pointer_, byte, bytes_in_message_ == 2);
  }
  ++pointer_;
}

std::vector<const model::part_info*> part_evidence::parts_at(int address) const {
  using match = model::traffic_matcher::match;
  std::vector<const model::part_info*> parts;
  for (const match wanted : {match::likely, match::fits}) {
    for (const model::part_info& part : model::all_parts()) {
      if (matcher_for(part)->verdict(part) == wanted &&
          model::address_problem(part, address).empty()) {
        parts.push_back(&part);
      }
    }
  }
  return parts;
}

}  // namespace is31sim::replay
