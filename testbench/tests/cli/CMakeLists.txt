is31sim_test(cli USES is31sim::test_support)

is31sim_add_scenarios(SCENARIOS data/lit.i2c BOARD data/board.toml GOLDEN_DIR data JUNIT_DIR junit
                      PREFIX cli.add_scenarios. OPTIONS --strict --expect "left SW1.CS1 on")
