#include "testbench/platforms/linux/remote_sites.h"

#include <cstdlib>

#include "testbench/platforms/linux/protocol.h"
#include "testbench/session/call_stack.h"
#include "testbench/support/text/strings.h"

namespace is31sim::linux_exec {

rules::site remote_sites::current() {
  const std::int32_t question = IS31SIM_WHERE;
  std::uint32_t size = 0;
  if (caller_ == nullptr || !caller_->send(&question, sizeof question) ||
      !caller_->receive(&size, sizeof size) || size > IS31SIM_LONGEST_PLACES) {
    return rules::no_site;
  }
  std::string places(size, '\0');
  if (!caller_->receive(places.data(), size)) {
    return rules::no_site;
  }
  const auto [entry, is_new] = sites_.try_emplace(std::move(places), sites_.size() + 1);
  if (is_new) {
    places_.push_back(&entry->first);
  }
  return entry->second;
}

std::vector<text::source_location> remote_sites::resolve(rules::site site) const {
  std::vector<text::source_location> lines;
  std::vector<session::code_address> stack;
  text::source_location command;
  for (const std::string_view place : text::split(*places_.at(site - 1), '\0')) {
    const std::size_t space = place.find(' ');
    if (space == std::string_view::npos) {
      continue;
    }
    const std::uintptr_t number = std::strtoull(place.data() + 1, nullptr, 10);
    const std::string name{place.substr(space + 1)};
    if (place.front() == IS31SIM_PLACE_LINE) {
      lines.push_back({session::shortened_path(name), static_cast<int>(number)});
    } else if (place.front() == IS31SIM_PLACE_CODE) {
      stack.push_back({name, number});
    } else {
      command.file = name;
    }
  }
  if (lines.empty()) {
    lines = session::users_lines(stack);
  }
  return lines.empty() ? std::vector{command} : lines;
}

}  // namespace is31sim::linux_exec
