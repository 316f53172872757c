// The steps that scenarios, --at and --expect share. These read to the end of the line, and throw
// text::input_error with no location.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/formats/board_file/words.h"
#include "testbench/formats/scenario/step_store.h"
#include "testbench/support/text/errors.h"

namespace is31sim::scenario {

picoseconds read_duration(word_reader& words);  // alone, this leaves the rest of the line

// "on bus 2", if the line begins so. This too leaves the rest.
std::optional<int> read_bus_choice(word_reader& words, const board_spec& board);

struct traffic {
  actions::transact how;
  std::vector<std::string> packed;  // none if the line is no transaction
};
// `bus` is what read_bus_choice gave.
traffic read_traffic(word_reader& words, const board_spec& board, std::optional<int> bus);

// A `pin`, `fault` or `bus` step; empty for any other.
std::optional<stimulus> read_stimulus(word_reader& words, const board_spec& board,
                                      std::optional<int> bus);

// Gives `bus` to a stimulus that is about a bus and names none.
stimulus on_bus(stimulus change, std::optional<int> bus);

// Reads what follows `expect`, and stores it as `pattern` with that action.
void add_expectation(word_reader& words, const board_spec& board, step pattern, step_store& store);

text::input_error unknown_step(std::string_view word, const std::vector<std::string_view>& steps);

}  // namespace is31sim::scenario
