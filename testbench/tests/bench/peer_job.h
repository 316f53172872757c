// What bench.py asks of a peer: PROGRAM WRITES FIRST_TICK_NS END_NS VCD
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace is31sim::bench {

inline constexpr std::int64_t tick_ns = 500;

// As packed by workloads.py.
struct timed_write {
  std::int64_t time_ns;  // of its acknowledge
  std::uint16_t page;
  std::uint16_t address;
  std::uint32_t value;
};

struct peer_job {
  std::vector<timed_write> writes;  // the last is at the end of time
  std::int64_t first_tick_ns = 0;
  std::int64_t end_ns = 0;
  std::string vcd_path;
};

inline peer_job read_job(int argc, char** argv) {
  std::FILE* const file = argc == 5 ? std::fopen(argv[1], "rb") : nullptr;
  if (file == nullptr) {
    std::fprintf(stderr, "%s is run by scripts/bench\n", argv[0]);
    std::exit(2);
  }
  peer_job job{{}, std::stoll(argv[2]), std::stoll(argv[3]), argv[4]};
  for (timed_write write{}; std::fread(&write, sizeof write, 1, file) == 1;) {
    job.writes.push_back(write);
  }
  std::fclose(file);
  job.writes.push_back({INT64_MAX, 0, 0, 0});
  return job;
}

}  // namespace is31sim::bench
