// A run's currents, heat and timing in words, for the summary and the page.
#pragma once

#include <string>
#include <vector>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

struct figure {
  std::string label;  // "Supply"; empty where it goes on from the one before
  std::string words;
};

std::vector<figure> figures_of(const run_result& result);

// One line for each reason that LEDs which were given brightness end the run dark.
std::vector<std::string> darkness_of(const run_result& result);

// The share of the run in which one bus was busy.
double load_of(const meters::bus_figures& traffic, picoseconds run_time);

}  // namespace is31sim::report
