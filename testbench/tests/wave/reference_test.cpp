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
    std::uint64_t sw = ~std::uint64_t{0};
    std::uint64_t cs = ~std::uint64_t{0};
  };

  void advance_to(picoseconds time) {
    board_.advance_to(time, [this] { note_pins(); });
  }

  void note_pins() {
    for (twin_chip& twin : twins_) {
      const std::uint64_t sw = twin.chip->sw_pins();
      const std::uint64_t cs = twin.chip->cs_pins();
      if (sw == twin.sw && cs == twin.cs) {
        continue;
      }
      const part id = twin.spec.id;
      const bool sinks = reference::cs_pins_sink(id);
      const bool shares_pins = id == part::is31fl3731;
      for (int pin = 0; pin < reference::sw_pin_count(id) && !shares_pins; ++pin) {
        if (has(sw ^ twin.sw, pin)) {
          note(twin, reference::sw_pin_name(id, pin), has(sw, pin) == sinks ? "1" : "0");
        }
      }
      for (int pin = 0; pin < reference::cs_pin_count(id); ++pin) {
        if (shares_pins && has((sw ^ twin.sw) | (cs ^ twin.cs), pin)) {
          note(twin, reference::cs_pin_name(id, pin),
               has(cs, pin)   ? "1"
               : has(sw, pin) ? "0"
                              : "z");
        } else if (!shares_pins && has(cs ^ twin.cs, pin)) {
          note(twin, reference::cs_pin_name(id, pin), has(cs, pin) == sinks ? "0" : "1");
        }
      }
      twin.sw = sw;
      twin.cs = cs;
    }
  }

  static bool has(std::uint64_t mask, int pin) { return (mask >> pin & 1U) != 0; }

  void note(const twin_chip& twin, const std::string& pin, const char* level) {
    pins[twin.spec.name + "." + pin].add((board_.now().count() + 500) / 1000, level);
  }

  reference::board board_;
  std::vector<twin_chip> twins_;
};

TEST(Reference, GivesTheEdgesInTheFile) {
  for (unsigned seed = 0; seed < 22; ++seed) {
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
