#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/scenario/scenario.h"
#include "testbench/formats/scenario/step_syntax.h"
#include "testbench/support/text/strings.h"

namespace is31sim::scenario {
namespace {

text::input_error in_option(const std::string& option, const std::string& value,
                            const text::input_error& error) {
  return {{option, 0}, fmt::format("{}: {}", text::quote(value), error.what())};
}

void add_timed_step(word_reader words, picoseconds time, const board_spec& board,
                    step_store& store) {
  const std::optional<int> bus = read_bus_choice(words, board);
  word_reader(words).need("a step, as in '2s pin u1 SDB 0'");
  if (words.take("expect")) {
    add_expectation(words, board, {{}, time, 0}, store);
  } else if (const std::optional<stimulus> change = read_stimulus(words, board, bus)) {
    store.add({*change, time, 0});
  } else if (const traffic all = read_traffic(words, board, bus); !all.packed.empty()) {
    for (const std::string& packed : all.packed) {
      store.add({all.how, time, 0}, packed);
    }
  } else {
    throw unknown_step(words.peek(), {"pin", "fault", "bus", "on bus", "start", "expect"});
  }
}

std::shared_ptr<const step_store> parse_timed_steps(const std::vector<std::string>& values,
                                                    const board_spec& board) {
  struct timed_text {
    picoseconds time;
    word_reader words;
    const std::string* value;
  };
  std::vector<timed_text> steps;
  auto store = std::make_shared<step_store>("--at");
  const std::string* current = nullptr;
  try {
    for (const std::string& value : values) {
      current = &value;
      word_reader words(without_comment(value));
      const picoseconds time = read_duration(words);
      steps.push_back({time, words, current});
    }
    std::stable_sort(steps.begin(), steps.end(),
                     [](const auto& one, const auto& other) { return one.time < other.time; });
    for (const timed_text& each : steps) {
      current = each.value;
      add_timed_step(each.words, each.time, board, *store);
    }
  } catch (const text::input_error& error) {
    throw in_option(store->source(), *current, error);
  }
  return store;
}

std::shared_ptr<const step_store> parse_final_expectations(const std::vector<std::string>& values,
                                                           const board_spec& board) {
  auto store = std::make_shared<step_store>("--expect");
  for (const std::string& value : values) {
    try {
      word_reader words(without_comment(value));
      words.take("expect");
      add_expectation(words, board, {}, *store);
    } catch (const text::input_error& error) {
      throw in_option(store->source(), value, error);
    }
  }
  return store;
}

}  // namespace

option_steps parse_option_steps(const std::vector<std::string>& at,
                                const std::vector<std::string>& expect, const board_spec& board) {
  return {at.empty() ? nullptr : parse_timed_steps(at, board),
          expect.empty() ? nullptr : parse_final_expectations(expect, board)};
}

}  // namespace is31sim::scenario
