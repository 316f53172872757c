#include <array>
#include <string_view>

#include "testbench/cli/demos/panel.h"
#include "testbench/cli/demos/programs.h"

namespace is31sim::demos {
namespace {

// Digits are brightness. The stars `a` and `b` belong to the first and second engine.
// clang-format off
constexpr std::array<std::string_view, 12> heart_picture = {
    "................",
    ".b..566..554..a.",
    "...6899776654...",
    "..689998776543..",
    "..689988766543..",
    "..578887665443..",
    "...6777665443...",
    ".a..66655443..b.",
    ".....555443.....",
    "..b...4443...a..",
    ".......33.......",
    "a..a........b..b",
};
// clang-format on

// A 3737 or 3736 shows the middle of the picture, and a 3738 one of every four dots.
char dot_at(const panel& target, led_position led) {
  const int scale = static_cast<int>(heart_picture.size()) / target.sw_count();
  const int margin = (static_cast<int>(heart_picture[0].size()) - scale * target.cs_count()) / 2;
  // Taking the dot nearer the centre line keeps the heart symmetrical.
  const int inward = led.cs <= target.cs_count() / 2 ? scale - 1 : 0;
  return heart_picture[led.sw * scale - 1][margin + (led.cs - 1) * scale + inward];
}

void draw_shades(panel& target, int percent) {
  target.draw([&](led_position led) {
    const char dot = dot_at(target, led);
    const int shade = dot >= '1' && dot <= '9' ? dot - '0' : 0;
    return is31::gamma_correct(255 * shade * percent / 900);
  });
  resync(target.driver(), target.driver().flush());
}

void start_stars(panel& target) {
  for (const led_position led : target.leds()) {
    if (const char dot = dot_at(target, led); dot == 'a' || dot == 'b') {
      target.set_engine(led, dot == 'a' ? is31::engine::first : is31::engine::second);
    }
  }
  is31::breath blink_once(210, 0, 210, 0, 1);
  blink_once.first_phase = is31::breath_phase::fall;
  blink_once.ends_lit = true;
  resync(target.driver(), target.driver().enable_interrupts(is31::on_breath_end));
  resync(target.driver(),
         target.driver().start_breathing(blink_once, is31::breath(420, 210, 420, 210)));
}

}  // namespace

void draw_heart(simulation& sim) {
  using namespace std::chrono_literals;
  const auto panels = make_panels(sim);
  for (const auto& each : panels) {
    resync(each->driver(), each->driver().begin(160));
  }
  for (const int percent : {40, 60, 80, 100}) {
    for (const auto& each : panels) {
      draw_shades(*each, percent);
    }
    sim.run_for(15ms);
  }
  for (const auto& each : panels) {
    start_stars(*each);
  }
  for (const auto& each : panels) {
    wait_for_events(sim, *each, 1s);
  }
  sim.run_for(30ms);
}

}  // namespace is31sim::demos
