is31sim_test(bus_outputs USES is31sim::test_support nlohmann_json::nlohmann_json)
