#include "testbench/api/board_state.h"

#include <fmt/format.h>

#include <cerrno>
#include <stdexcept>
#include <utility>

#include "testbench/api/live_board.h"
#include "testbench/api/rerun.h"
#include "testbench/support/text/units.h"

namespace is31sim {
namespace {

detail::board_state* live_state = nullptr;
bool a_board_has_lived = false;

// What the test has set stands, unless the environment says otherwise.
session::common_options merged(session::common_options given, const session::common_options& own,
                               timing_corner own_corner) {
  given.on_pins = given.on_pins || own.on_pins;
  if (given.current == current_corner::typical) {
    given.current = own.current;
  }
  if (given.corners.front() == timing_corner::typical) {
    given.corners = {own_corner};
  }
  return given;
}

}  // namespace

namespace api {

session::run* live_run() { return live_state != nullptr ? &live_state->started_run() : nullptr; }

bool has_had_board() { return a_board_has_lived; }

}  // namespace api

namespace detail {

board_state::board_state(board_spec described) {
  if (live_state != nullptr) {
    throw std::logic_error(
        "another is31sim::board is still alive, and there can be only one at a time; let it go "
        "out of scope first, or add both chips to one board");
  }
  source.name = program_invocation_short_name;
  source.board = std::move(described);
  source.needs_chip = false;
  source.names_call_sites = true;
  for (std::size_t index = 0; index < source.board.chips.size(); ++index) {
    chips.push_back({*this, static_cast<int>(index)});
  }
  live_state = this;
  a_board_has_lived = true;
}

board_state::~board_state() { live_state = nullptr; }

board_spec& board_state::description(const char* call) {
  if (run) {
    throw std::logic_error(fmt::format(
        "{}() comes too late: the board has started. Describe it in full before anything drives "
        "it or asks about it",
        call));
  }
  return source.board;
}

chip_handle& board_state::add(chip_spec chip) {
  description("add").add_chip(std::move(chip));
  chips.push_back({*this, static_cast<int>(chips.size())});
  return chips.back();
}

session::run& board_state::started_run() {
  if (!run && obeys_environment && api::environment_has_options()) {
    batch.emplace(merged(api::options_for_next_board(), options, order.corner),
                  std::vector{source});
    run = batch->begin();
  } else if (!run) {
    run = std::make_unique<session::run>(options, source, order);
  }
  return *run;
}

simulated_bus& board_state::driver_bus(std::optional<int> number) {
  const auto target = [this]() -> simulation& { return started(); };
  simulated_bus& bus = driver_buses.try_emplace(number, target, number).first->second;
  bus.set_buffer_size(buffer_size);
  return bus;
}

picoseconds not_negative(picoseconds span) {
  if (span < picoseconds{0}) {
    throw text::input_error("a simulated time cannot be negative, nor longer than " +
                            text::format_duration(model::longest_run));
  }
  return span;
}

int checked_address(int address) { return text::parse_address(fmt::format("{:#x}", address)); }

void board_state::finish() {
  if (batch && run) {
    batch->take(run->finish());
    batch->close();
  }
}

}  // namespace detail
}  // namespace is31sim
