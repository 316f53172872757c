#include "testbench/cli/replay/capture_source.h"

#include <algorithm>
#include <deque>

#include "testbench/cli/replay/census_report.h"
#include "testbench/cli/replay/intb_check.h"
#include "testbench/formats/capture/bus_capture.h"
#include "testbench/formats/report/wording.h"
#include "testbench/session/run.h"
#include "testbench/support/text/units.h"

namespace is31sim::replay {
namespace {

// How far all buses together have come.
struct position {
  picoseconds time{0};
  int line = 0;
};

// One bus of a capture, on its way to the simulation and the census.
class replayed_bus final : public model::bus_listener {
 public:
  replayed_bus(const capture::bus_capture& source, position& reached, simulation& simulated,
               int index)
      : capture_(source),
        reached_(reached),
        port_(simulated.replay(index)),
        census_(simulated.board(), simulated.buses()[index].number,
                simulated.settings().from_power_on) {}

  void on_start(picoseconds time) override {
    line_ = capture_.line();
    in_transaction_ = true;
    port_.on_start(reach(time));
  }

  void on_address(picoseconds time, int address, bool is_read, bool acknowledged) override {
    line_ = capture_.line();
    port_.on_address(reach(time), address, is_read, acknowledged);
    census_.on_address(address, is_read, acknowledged);
  }

  void on_data(picoseconds time, std::uint8_t byte, bool acknowledged) override {
    line_ = capture_.line();
    port_.on_data(reach(time), byte, acknowledged);
    census_.on_data(byte, acknowledged);
  }

  void on_stop(picoseconds time, const model::measured_timing& timing) override {
    in_transaction_ = false;
    port_.on_stop(reach(time), timing);
    census_.on_stop();
  }

  bool wants_lines() const override { return port_.wants_lines(); }
  void on_lines(picoseconds time, bool scl, bool sda) override {
    reached_.time = time;
    port_.on_lines(time, scl, sda);
  }

  bool in_transaction() const { return in_transaction_; }
  const address_census& census() const { return census_; }

 private:
  // A STOP may be known only after another bus has moved the time on.
  picoseconds reach(picoseconds time) {
    reached_ = {std::max(reached_.time, time), line_};
    return reached_.time;
  }

  const capture::bus_capture& capture_;
  position& reached_;
  model::bus_listener& port_;
  address_census census_;
  int line_ = 0;
  bool in_transaction_ = false;
};

// One run of a capture. A finding's site is the line of the byte that caused it.
class capture_run final : public site_finder {
 public:
  capture_run(std::shared_ptr<capture::bus_capture> opened, std::string name, simulation& simulated,
              std::optional<int> lone_bus, pin_channels pins)
      : capture_(std::move(opened)), name_(std::move(name)), pins_(std::move(pins)) {
    const auto add = [&](std::optional<int> number) {
      buses_.emplace_back(*capture_, reached_, simulated, simulated.bus_index(number).value_or(0));
    };
    for (const int number : capture_->bus_numbers()) {
      add(number);
    }
    if (buses_.empty()) {
      add(lone_bus);
    }
  }

  void play(simulation& simulated) {
    std::vector<model::bus_listener*> listeners;
    for (replayed_bus& bus : buses_) {
      listeners.push_back(&bus);
    }
    std::vector<capture::followed_channel> followed;
    followed.reserve(pins_.wires.size());
    for (const pin_channel& wire : pins_.wires) {
      followed.push_back(follow(wire, simulated));
    }
    if (!intb_checks_.empty()) {
      simulated.on_intb([this](int chip, bool level) {
        for (intb_check& check : intb_checks_) {
          check.on_modelled(chip, level);
        }
      });
    }
    simulated.run_until(capture_->play(listeners, followed));
    simulated.on_intb(nullptr);
    for (intb_check& check : intb_checks_) {
      check.judge();
    }
  }

  rules::site current() override { return reached_.line; }
  std::vector<text::source_location> resolve(rules::site site) const override {
    return {{name_, static_cast<int>(site)}};
  }

  // The run stays one that was cut short, since the real traffic may have gone on.
  void idle_to_time_limit(simulation& simulated, session::run_notes& notes) {
    const std::optional<picoseconds> limit = simulated.settings().time_limit;
    if (!limit || *limit <= simulated.now()) {
      return;
    }
    for (replayed_bus& bus : buses_) {
      if (bus.in_transaction()) {
        bus.on_stop(simulated.now(), {});
      }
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
    for (bus_result& bus : result.buses) {
      bus.clock_assumed = false;
    }
    std::vector<const address_census*> censuses;
    for (const replayed_bus& bus : buses_) {
      censuses.push_back(&bus.census());
    }
    const capture::capture_notes notes = capture_->notes();
    append(result.remarks, notes.remarks);
    append(result.remarks, pins_.remarks);
    for (const intb_check& check : intb_checks_) {
      if (const std::optional<std::string> remark = check.remark()) {
        result.remarks.push_back(*remark);
      }
    }
    append(result.remarks, coverage(result));
    append(result.remarks, describe_census(censuses, result.board));
    append(result.assumptions, notes.assumptions);
    if (!from_power_on && !result.chips.empty()) {
      result.remarks.emplace_back("If the capture holds the whole set-up, add --from-power-on.");
    }
  }

 private:
  capture::followed_channel follow(const pin_channel& wire, simulation& simulated) {
    intb_check* const check =
        wire.pin == chip_pin::intb ? &intb_checks_.emplace_back(wire, simulated) : nullptr;
    const auto on_level = [this, &wire, &simulated, check](picoseconds time, bool level) {
      reached_ = {std::max(reached_.time, time), capture_->line()};
      simulated.run_until(reached_.time);
      if (check != nullptr) {
        check->on_captured(level);
        return;
      }
      for (const int chip : wire.chips) {
        const model::chip_status& status = simulated.chips()[chip]->status();
        if (level != (wire.pin == chip_pin::sdb ? status.sdb : status.iicrst)) {
          simulated.apply(stimuli::set_pin{chip, wire.pin, level});
        }
      }
    };
    return {wire.channel, wire.pin == chip_pin::iicrst, on_level};
  }

  // Which of a board's several buses the capture left out.
  std::vector<std::string> coverage(const run_result& result) const {
    std::vector<std::string> absent;
    for (const bus_result& bus : result.buses) {
      if (std::none_of(buses_.begin(), buses_.end(), [&](const replayed_bus& played) {
            return played.census().bus_number() == bus.spec.number;
          })) {
        absent.push_back(std::to_string(bus.spec.number));
      }
    }
    if (absent.empty()) {
      return {};
    }
    std::vector<std::string> lines;
    if (capture_->bus_numbers().empty()) {
      lines.push_back("The capture is replayed as bus " +
                      std::to_string(buses_[0].census().bus_number()) +
                      "; --on-bus chooses which.");
    }
    lines.push_back(
        (absent.size() == 1 ? "Not in the capture: bus " : "Not in the capture: buses ") +
        report::joined(absent, ", ") + ".");
    return lines;
  }

  std::shared_ptr<capture::bus_capture> capture_;
  std::string name_;
  pin_channels pins_;
  position reached_;
  std::deque<replayed_bus> buses_;
  std::deque<intb_check> intb_checks_;
};

}  // namespace

session::traffic_source capture_source(const replay_options& options,
                                       const session::common_options& common) {
  capture::capture_file file(options.path);
  session::traffic_source source;
  source.name = file.name();
  source.inputs = {options.path};
  source.needs_chip = false;
  source.from_power_on = options.from_power_on;
  source.is_capture = true;
  // There is one reader, which learns the sample period as it goes.
  source.reach = session::run_reach::earlier_runs;

  const board_spec board = session::board_for(common, source);
  capture::capture_options wanted = capture_options_for(options.buses, board);
  wanted.holds_everything = options.from_power_on;
  wanted.sample_hz = options.sample_hz;
  wanted.time_unit_exponent = options.time_unit_exponent;
  const std::shared_ptr<capture::bus_capture> opened =
      capture::open_capture(std::move(file), wanted);
  if (is_blank(board)) {
    for (const int number : opened->bus_numbers()) {
      text::located({source.name}, [&] { source.board.own_bus(number); });
    }
  }
  source.play = [opened, name = source.name, lone_bus = options.buses.on_bus,
                 pins = find_pin_channels(options.pins, board, opened->channels(),
                                          std::max<std::size_t>(opened->bus_numbers().size(), 1))](
                    simulation& simulated, session::run_notes& notes) {
    const auto player = std::make_shared<capture_run>(opened, name, simulated, lone_bus, pins);
    notes.amend = [player, from_power_on = simulated.settings().from_power_on](run_result& result) {
      player->amend(result, from_power_on);
    };
    simulated.use_sites(player.get());
    player->play(simulated);
    notes.ending = run_ending::capture_ended;
    player->idle_to_time_limit(simulated, notes);
  };
  return source;
}

}  // namespace is31sim::replay
