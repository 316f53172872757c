// Clocks the Verilog model, and dumps its pins only when one has changed.
#include <verilated.h>
#include <verilated_vcd_c.h>

#include "Vis31fl3733_scan.h"
#include "testbench/tests/bench/peer_job.h"

int main(int argc, char** argv) {
  using is31sim::bench::tick_ns;
  const is31sim::bench::peer_job job = is31sim::bench::read_job(argc, argv);

  VerilatedContext context;
  context.traceEverOn(true);
  Vis31fl3733_scan chip{&context};
  VerilatedVcdC vcd;
  chip.trace(&vcd, 1);
  vcd.open(job.vcd_path.c_str());
  chip.clk = 0;
  chip.eval();
  vcd.dump(0);

  const auto pins = [&] { return static_cast<std::uint32_t>(chip.sw_n) << 16 | chip.cs; };
  std::uint32_t dumped = pins();
  auto next = job.writes.begin();
  for (std::int64_t now = job.first_tick_ns; now < job.end_ns; now += tick_ns) {
    // A register written at one clock is seen at the next.
    chip.write = next->time_ns <= now + tick_ns;
    if (chip.write != 0) {
      chip.page = next->page;
      chip.address = next->address;
      chip.data = next->value;
      ++next;
    }
    chip.clk = 1;
    chip.eval();
    if (pins() != dumped) {
      dumped = pins();
      vcd.dump(static_cast<std::uint64_t>(now));
    }
    chip.clk = 0;
    chip.eval();
  }
  chip.final();
  vcd.close();
  return 0;
}
