// The file itself against the per-tick model, edge for edge.
#include <gtest/gtest.h>

#include "testbench/tests/reference/board.h"
#include "testbench/tests/wave/random_traffic.h"

namespace is31sim::tests {
namespace {

// Gives the reference model each byte and stimulus that the board gets, and notes its pins.
class reference_twin : public run_observer {
 public:
  explicit reference_twin(const board_spec& spec) {
    for (const chip_spec& each : spec.chips) {
      twins_.push_back({each, &board_.add({each.id, each.config})});
    }
    note_pins();
  }

  void on_access(const model::chip_core& chip, const model::register_access& access) override {
    reference::chip& twin = *twins_[chip.setup().index].chip;
    for (int index = 0; index < access.count; ++index) {
      advance_to(access.time + access.period * index);
      twin.start(false);
      twin.write(access.address + index);
      twin.write(access.values[index]);
      note_pins();
    }
  }

  void on_stimulus(picoseconds time, const stimulus& applied) override {
    advance_to(time);
    if (const auto* pin = std::get_if<stimuli::set_pin>(&applied)) {
      twins_[pin->chip].chip->set_sdb(pin->level);
    } else if (const auto* broken = std::get_if<stimuli::break_led>(&applied)) {
      twins_[broken->chip].chip->set_fault(broken->led, broken->fault);
    }
    note_pins();
  }

  void on_end(picoseconds time) override { advance_to(time); }

  std::map<std::string, vcd_signal> pins;

 private:
  struct twin_chip {
    chip_spec spec;
    reference::chip* chip;
    std::uint32_t sw = ~0U;
    std::uint32_t cs = ~0U;
  };

  void advance_to(picoseconds time) {
    board_.advance_to(time, [this] { note_pins(); });
  }

  void note_pins() {
    for (twin_chip& twin : twins_) {
      const bool is_matrix = twin.spec.id != part::is31fl3235a;
      note(twin, "SW", is_matrix ? reference::sw_pin_count(twin.spec.id) : 0, twin.sw,
           twin.chip->sw_pins(), false);
      note(twin, is_matrix ? "CS" : "OUT", reference::cs_pin_count(twin.spec.id), twin.cs,
           twin.chip->cs_pins(), is_matrix);
    }
  }

  void note(const twin_chip& twin, const char* kind, int count, std::uint32_t& noted,
            std::uint32_t conducting, bool conducts_high) {
    for (int pin = 0; pin < count && noted != conducting; ++pin) {
      if (((noted ^ conducting) >> pin & 1U) != 0) {
        const bool level = ((conducting >> pin & 1U) != 0) == conducts_high;
        pins[twin.spec.name + "." + kind + std::to_string(pin + 1)].add(
            (board_.now().count() + 500) / 1000, level ? "1" : "0");
      }
    }
    noted = conducting;
  }

  reference::board board_;
  std::vector<twin_chip> twins_;
};

TEST(Reference, GivesTheEdgesInTheFile) {
  for (unsigned seed = 0; seed < 18; ++seed) {
    traced_board board{random_board(seed), {{}, {false, true, false, false}, {}}};
    reference_twin twin{board.sim.board()};
    board.sim.watch(twin);
    play_random_traffic(board, seed);
    const vcd_contents vcd{board.finish()};

    ASSERT_EQ(vcd.signals.size(), twin.pins.size());
    for (const auto& [name, signal] : vcd.signals) {
      ASSERT_TRUE(signal.changes == twin.pins[name].changes) << name << ", seed " << seed;
    }
  }
}

}  // namespace
}  // namespace is31sim::tests
