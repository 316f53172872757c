#include "testbench/cli/replay/capture_source.h"

#include "testbench/cli/replay/address_census.h"
#include "testbench/formats/capture/bus_capture.h"
#include "testbench/support/text/units.h"

namespace is31sim::replay {
namespace {

// One run of a capture. A finding's site is the line of the byte that caused it.
class capture_run final : public model::bus_listener, public site_finder {
 public:
  capture_run(std::shared_ptr<capture::bus_capture> opened, std::string name,
              model::bus_listener& port)
      : capture_(std::move(opened)), name_(std::move(name)), port_(port) {}

  void on_start(picoseconds time) override {
    line_ = capture_->line();
    in_transaction_ = true;
    port_.on_start(time);
  }

  void on_address(picoseconds time, int address, bool is_read, bool acknowledged) override {
    line_ = capture_->line();
    is_read_ = is_read;
    port_.on_address(time, address, is_read, acknowledged);
    census_.on_address(address, is_read, acknowledged);
  }

  void on_data(picoseconds time, std::uint8_t byte, bool acknowledged) override {
    line_ = capture_->line();
    port_.on_data(time, byte, acknowledged);
    if (!is_read_) {
      census_.on_write(byte, acknowledged);
    }
  }

  void on_stop(picoseconds time, const model::measured_timing& timing) override {
    in_transaction_ = false;
    port_.on_stop(time, timing);
    census_.on_stop();
  }

  bool wants_lines() const override { return port_.wants_lines(); }
  void on_lines(picoseconds time, bool scl, bool sda) override { port_.on_lines(time, scl, sda); }

  rules::site current() override { return line_; }
  std::vector<text::source_location> resolve(rules::site site) const override {
    return {{name_, static_cast<int>(site)}};
  }

  // The run stays one that was cut short, since the real traffic may have gone on.
  void idle_to_time_limit(simulation& simulated, session::run_notes& notes) {
    const std::optional<picoseconds> limit = simulated.settings().time_limit;
    if (!limit || *limit <= simulated.now()) {
      return;
    }
    if (in_transaction_) {
      on_stop(simulated.now(), {});
    }
    notes.assumptions.push_back("the bus is idle after the capture ends at " +
                                text::format_duration(simulated.now()));
    notes.ending = run_ending::time_limit;
    simulated.run_until(*limit);
  }

  void amend(run_result& result, bool from_power_on) const {
    const auto append = [](std::vector<std::string>& lines, const std::vector<std::string>& more) {
      lines.insert(lines.end(), more.begin(), more.end());
    };
    result.clock_assumed = false;
    const capture::capture_notes notes = capture_->notes();
    append(result.remarks, notes.remarks);
    append(result.remarks, census_.describe(result.board));
    append(result.assumptions, notes.assumptions);
    if (!from_power_on && !result.chips.empty()) {
      result.remarks.emplace_back("If the capture holds the whole set-up, add --from-power-on.");
    }
  }

 private:
  std::shared_ptr<capture::bus_capture> capture_;
  std::string name_;
  model::bus_listener& port_;
  address_census census_;
  int line_ = 0;
  bool in_transaction_ = false;
  bool is_read_ = false;
};

}  // namespace

session::traffic_source capture_source(const replay_options& options) {
  capture::capture_file file(options.path);
  session::traffic_source source;
  source.name = file.name();
  source.inputs = {options.path};
  source.needs_chip = false;
  source.from_power_on = options.from_power_on;
  source.is_capture = true;

  const std::shared_ptr<capture::bus_capture> opened =
      capture::open_capture(std::move(file), {options.scl, options.sda, options.from_power_on});
  source.play = [opened, name = source.name](simulation& simulated, session::run_notes& notes) {
    const auto player = std::make_shared<capture_run>(opened, name, simulated.replay());
    notes.amend = [player, from_power_on = simulated.settings().from_power_on](run_result& result) {
      player->amend(result, from_power_on);
    };
    simulated.use_sites(player.get());
    simulated.run_until(opened->play(*player));
    notes.ending = run_ending::capture_ended;
    player->idle_to_time_limit(simulated, notes);
  };
  return source;
}

}  // namespace is31sim::replay
