// Lets another program be the bus master, by the protocol of docs/reference/serve.md.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "testbench/session/traffic_source.h"

namespace is31sim::serve {

using place_list = std::vector<std::string>;  // those of one `from` request

struct client {
  std::string name;  // in messages
  // What to start for a board. If there is none, the client connects to `socket_path`.
  std::function<std::vector<std::string>(const simulation&)> command;
  std::string socket_path;
  bool output_to_stderr = false;
  bool has_gpio = false;  // else its wired pins are judged only if it mentions one
  // How long it may be silent, in real time.
  std::optional<picoseconds> patience = std::chrono::seconds{10};
  // For places that are not FILE:LINE.
  std::function<std::vector<text::source_location>(const place_list&)> resolve;
};

// Plays one run. A client that misbehaves fails it.
void serve(const client& wanted, simulation& board, session::run_notes& notes);

}  // namespace is31sim::serve
