#include "testbench/platforms/serve/client_sites.h"

#include <charconv>

#include "testbench/session/call_stack.h"
#include "testbench/support/text/strings.h"

namespace is31sim::serve {

void client_sites::move_to(std::string_view places) {
  places_ = places;
  site_ = rules::no_site;
}

rules::site client_sites::current() {
  if (site_ == rules::no_site && !places_.empty()) {
    const auto [entry, is_new] = sites_.try_emplace(places_, sites_.size() + 1);
    if (is_new) {
      places_by_site_.push_back(&entry->first);
    }
    site_ = entry->second;
  }
  return site_;
}

std::vector<text::source_location> client_sites::resolve(rules::site site) const {
  if (site == rules::no_site) {
    return {};
  }
  const std::vector<std::string_view> places = text::split(*places_by_site_.at(site - 1), '\t');
  if (resolve_) {
    return resolve_({places.begin(), places.end()});
  }
  std::vector<text::source_location> lines;
  for (const std::string_view place : places) {
    const std::size_t colon = place.rfind(':');
    int line = 0;
    if (colon != std::string_view::npos) {
      std::from_chars(place.data() + colon + 1, place.data() + place.size(), line);
    }
    lines.push_back(line > 0 ? text::source_location{session::shortened_path(
                                                         std::string(place.substr(0, colon))),
                                                     line}
                             : text::source_location{std::string(place)});
  }
  return lines;
}

}  // namespace is31sim::serve
