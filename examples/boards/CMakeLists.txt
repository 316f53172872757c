is31sim_add_scenarios(SCENARIOS keypad.i2c PREFIX example.boards. OPTIONS --strict)
is31sim_add_scenarios(SCENARIOS ${PROJECT_SOURCE_DIR}/examples/scenarios/first-light.i2c
                      BOARD minimal.toml PREFIX example.boards.minimal. OPTIONS --strict)
