// All that one run has for each of its buses.
#pragma once

#include "testbench/engine/simulation/bus_controller.h"
#include "testbench/engine/simulation/capture_player.h"

namespace is31sim {

struct board_bus {
  // What the buses of a run share.
  struct surroundings {
    kernel& owner;
    circuit& parts;
    timeline& time;
    rules::checker& checker;
    site_book& sites;
    byte_losses& losses;
    bool on_pins;
  };

  board_bus(int bus_index, const surroundings& around);

  int index;
  int number;
  transaction_log log;
  board_link link;
  bus_controller controller;
  capture_player player;
};

}  // namespace is31sim
