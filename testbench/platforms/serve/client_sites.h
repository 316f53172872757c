// The places in its own code that a client says its traffic comes from.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "testbench/platforms/serve/server.h"

namespace is31sim::serve {

class client_sites final : public site_finder {
 public:
  explicit client_sites(decltype(client::resolve) resolve) : resolve_(std::move(resolve)) {}

  void move_to(std::string_view places);  // with tabs between them

  rules::site current() override;
  std::vector<text::source_location> resolve(rules::site site) const override;

 private:
  decltype(client::resolve) resolve_;
  std::string places_;
  rules::site site_ = rules::no_site;  // of places_, once it has been asked for
  std::map<std::string, rules::site> sites_;
  std::vector<const std::string*> places_by_site_;
};

}  // namespace is31sim::serve
