// Findings, the waveform and every report for the buses of your own sc_main.
#pragma once

#include <is31sim/i2c_bus.h>

#include <memory>
#include <string>
#include <vector>

namespace is31sim {
namespace detail {
class monitored_run;
}

// Make it during elaboration. Chips may be attached to its buses before or after.
//
// `options` are those of the command line, quoted as for a shell: "--vcd run.vcd --strict". A bad
// one is reported at once, and finish() then gives 2.
class monitor : public sc_core::sc_module {
 public:
  monitor(const sc_core::sc_module_name& name, i2c_bus& bus, const std::string& options = "");
  // They are buses 0, 1 and so on of one board.
  monitor(const sc_core::sc_module_name& name, const std::vector<i2c_bus*>& buses,
          const std::string& options = "");
  ~monitor() override;

  // After the last sc_start(): prints the summary, writes the files and gives the exit status.
  int finish();

 private:
  void start_of_simulation() override;

  std::shared_ptr<detail::monitored_run> run_;
};

}  // namespace is31sim
