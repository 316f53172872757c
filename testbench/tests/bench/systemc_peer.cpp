// The reference model as an SC_METHOD that runs on every PWM tick, traced with sc_trace.
#include <systemc>

#include "testbench/tests/bench/peer_job.h"
#include "testbench/tests/reference/board.h"

namespace is31sim::bench {
namespace {

using std::chrono::nanoseconds;

sc_core::sc_time kernel_time(std::int64_t ns) { return {static_cast<double>(ns), sc_core::SC_NS}; }

class ticking_chip : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(ticking_chip);

  ticking_chip(const sc_core::sc_module_name& name, const peer_job& job,
               sc_core::sc_trace_file* vcd)
      : sc_module(name), next_write_(job.writes.data()), next_tick_ns_(job.first_tick_ns) {
    for (std::size_t pin = 0; pin < sw_.size(); ++pin) {
      sc_trace(vcd, sw_[pin], "SW" + std::to_string(pin + 1));
    }
    for (std::size_t pin = 0; pin < cs_.size(); ++pin) {
      sc_trace(vcd, cs_[pin], "CS" + std::to_string(pin + 1));
    }
    SC_METHOD(tick);
    sensitive << ticked_;
  }

 private:
  void tick() {
    if (has_begun_) {
      apply_writes();
      board_.advance_to(nanoseconds{next_tick_ns_} + picoseconds{1});
      next_tick_ns_ += tick_ns;
    }
    ticked_.notify(has_begun_ ? period_ : kernel_time(next_tick_ns_));
    has_begun_ = true;
    drive_pins();
  }

  void apply_writes() {
    for (; next_write_->time_ns <= next_tick_ns_; ++next_write_) {
      board_.advance_to(nanoseconds{next_write_->time_ns});
      chip_.start(false);
      chip_.write(next_write_->address);
      chip_.write(next_write_->value);
    }
  }

  void drive_pins() {
    const std::uint32_t sinking = chip_.sw_pins();
    const std::uint32_t sourcing = chip_.cs_pins();
    for (std::size_t pin = 0; pin < sw_.size(); ++pin) {
      sw_[pin].write((sinking >> pin & 1U) == 0);
    }
    for (std::size_t pin = 0; pin < cs_.size(); ++pin) {
      cs_[pin].write((sourcing >> pin & 1U) != 0);
    }
  }

  reference::board board_;
  reference::chip& chip_ = board_.add({});
  const timed_write* next_write_;
  std::int64_t next_tick_ns_;
  bool has_begun_ = false;
  sc_core::sc_time period_ = kernel_time(tick_ns);
  sc_core::sc_event ticked_;
  std::array<sc_core::sc_signal<bool>, 12> sw_;
  std::array<sc_core::sc_signal<bool>, 16> cs_;
};

}  // namespace
}  // namespace is31sim::bench

int sc_main(int argc, char** argv) {
  using namespace is31sim::bench;
  const peer_job job = read_job(argc, argv);
  const std::string without_extension = job.vcd_path.substr(0, job.vcd_path.rfind('.'));
  sc_core::sc_trace_file* const vcd = sc_core::sc_create_vcd_trace_file(without_extension.c_str());
  vcd->set_time_unit(1, sc_core::SC_NS);
  ticking_chip chip{"chip", job, vcd};
  sc_core::sc_start(kernel_time(job.end_ns));
  sc_core::sc_close_vcd_trace_file(vcd);
  return 0;
}
