file(GLOB scenarios CONFIGURE_DEPENDS *.i2c)
is31sim_add_scenarios(SCENARIOS ${scenarios} PREFIX example.scenarios. OPTIONS --strict --corner all)
