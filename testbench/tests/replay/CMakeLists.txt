is31sim_test(replay USES is31sim::test_support is31sim_capture_writer nlohmann_json::nlohmann_json)
