// Keeps an output from replacing a file of the user's, as in `--junit dir/*.i2c`.
#pragma once

#include <string>
#include <string_view>

namespace is31sim::session {

struct output_kind {
  std::string_view extension;  // its usual one: ".xml"
  std::string_view signature;  // how we begin one
};

// Throws text::input_error, with no location, if a file at `path` is plainly of another kind: a
// scenario, board, capture, golden, program or source file.
void refuse_other_kind(const std::string& path, const output_kind& kind);

}  // namespace is31sim::session
