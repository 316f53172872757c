// The demos of light: breathing, gamma and sync.
#include <array>
#include <cstdlib>

#include "testbench/cli/demos/panel.h"
#include "testbench/cli/demos/programs.h"
#include "testbench/support/text/errors.h"

namespace is31sim::demos {
namespace {

using namespace std::chrono_literals;

constexpr std::array<is31::engine, 3> engines = {is31::engine::first, is31::engine::second,
                                                 is31::engine::third};

// A band of rows for each engine. The outer two end lit, the middle one dark.
void start_bands(panel& target) {
  for (const led_position led : target.leds()) {
    target.set_engine(led, engines[(led.sw - 1) * engines.size() / target.sw_count()]);
  }
  is31::breath quick(140, 0, 140, 70, 2);
  quick.ends_lit = true;
  is31::breath delayed(280, 140, 140, 140, 1);
  delayed.first_phase = is31::breath_phase::off;
  is31::breath slow(560, 280, 280, 140, 1);
  slow.first_phase = is31::breath_phase::hold;
  slow.ends_lit = true;
  resync(target.driver(), target.driver().enable_interrupts(is31::on_breath_end));
  resync(target.driver(), target.driver().start_breathing(quick, delayed, slow));
}

void wait_for_all_engines(simulation& sim, panel& source) {
  is31::events all;
  for (const is31::engine which : engines) {
    for (std::size_t tries = 0; tries < engines.size() && !all.finished(which); ++tries) {
      all.flags |= wait_for_events(sim, source, 2s).flags;
    }
  }
}

void require_one_sync_wire(const board_spec& board) {
  for (const chip_spec& chip : board.chips) {
    if (chip.sync.empty() || chip.sync != board.chips.front().sync) {
      throw text::input_error("this demo needs all chips on one SYNC wire, and " + chip.name +
                              " is not; give them the same 'sync' word in the board file");
    }
  }
}

}  // namespace

void breathe_three_ways(simulation& sim) {
  const auto panels = make_panels(sim);
  for (const auto& each : panels) {
    resync(each->driver(), each->driver().begin(96));
    each->use_inaudible_pwm();
    start_bands(*each);
  }
  for (const auto& each : panels) {
    wait_for_all_engines(sim, *each);
  }
}

void fade_with_gamma(simulation& sim) {
  const auto panels = make_panels(sim);
  for (const auto& each : panels) {
    resync(each->driver(), each->driver().begin(1));
    each->draw([&](led_position led) {
      const int place = (led.sw - 1) * each->cs_count() + led.cs;
      return is31::gamma_correct(255 * place / (each->sw_count() * each->cs_count()));
    });
    resync(each->driver(), each->driver().flush());
  }
  for (int brightness = 30; brightness <= 255; brightness += 15) {
    for (const auto& each : panels) {
      resync(each->driver(), each->driver().set_global_current(is31::gamma_correct(brightness)));
    }
    sim.run_for(16ms);
  }
}

void scroll_in_sync(simulation& sim) {
  const auto panels = make_panels(sim);
  require_one_sync_wire(sim.board());
  std::vector<is31::matrix_chip*> drivers;
  drivers.reserve(panels.size());
  for (const auto& each : panels) {
    drivers.push_back(&each->driver());
  }
  is31::sync_group group(drivers.data(), drivers.size());
  resync(group, group.begin(128));
  for (const auto& each : panels) {
    each->use_inaudible_pwm();
    each->use_8k_deghosting();
  }

  for (int frame = 0; frame < 12; ++frame) {
    int left_edge = frame;
    for (const auto& each : panels) {
      each->draw([&](led_position led) {
        const int last_row = each->sw_count() - 1;
        const int crest = std::abs((left_edge + led.cs) % (2 * last_row) - last_row) + 1;
        const int distance = std::abs(led.sw - crest);
        return distance > 2 ? 0 : is31::gamma_correct(255 - 85 * distance);
      });
      left_edge += each->cs_count();
    }
    resync(group, group.flush());
    sim.run_for(10ms);
  }
}

}  // namespace is31sim::demos
