// The demos' firmware. None stops at a bus error: the driver's next flush makes up for it.
#pragma once

#include "testbench/engine/simulation/simulation.h"

namespace is31sim::demos {

void draw_heart(simulation& sim);
void breathe_three_ways(simulation& sim);
void fade_with_gamma(simulation& sim);
void scroll_in_sync(simulation& sim);
void find_faults(simulation& sim);
void shut_down_and_recover(simulation& sim);
void fill_bar(simulation& sim);
void play_movie(simulation& sim);
void balance_by_scaling(simulation& sim);
void balance_by_rows(simulation& sim);

}  // namespace is31sim::demos
