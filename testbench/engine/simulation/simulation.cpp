#include "testbench/engine/simulation/simulation.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>

#include "testbench/engine/rules/checker.h"
#include "testbench/engine/simulation/capture_player.h"
#include "testbench/engine/simulation/circuit.h"
#include "testbench/engine/simulation/rule_target.h"
#include "testbench/engine/simulation/timeline.h"

namespace is31sim {
namespace {

run_settings fitted_to(const board_spec& board, run_settings settings) {
  settings.on_pins |= !board.bus.scl_gpio.empty() || !board.bus.sda_gpio.empty();
  return settings;
}

std::optional<picoseconds> rise_time_of(const bus_spec& bus) {
  if (bus.rise_time || !bus.pull_up_ohms || !bus.capacitance_farads) {
    return bus.rise_time;
  }
  // From 30 % to 70 % of the supply takes ln(7/3) time constants.
  const double seconds = 0.8473 * *bus.pull_up_ohms * *bus.capacitance_farads;
  return picoseconds{std::llround(std::min(seconds, 1e6) * 1e12)};
}

}  // namespace

struct simulation::state {
  state(board_spec described, const run_settings& given)
      : board(std::move(described)), settings(fitted_to(board, given)) {
    parts.watch(supply);
    parts.watch(traffic);
    log.watch(traffic);
    for (model::chip_observer* observer : checker.chip_observers()) {
      parts.watch(*observer);
    }
    for (model::bus_observer* observer : checker.bus_observers()) {
      log.watch(*observer);
    }
    parts.watch(time);
    for (const std::string& entry : board.allow) {
      allow(entry);
    }
  }

  void allow(const std::string& entry) { allowed.emplace(entry, parse_rule_target(entry, board)); }

  rules::rule_context rule_context() {
    rules::rule_context context;
    context.chips = parts.chips();
    context.supply = &supply;
    context.budget_ma = board.budget_ma;
    context.rise_time = rise_time_of(board.bus);
    context.fall_time = board.bus.fall_time;
    context.whole_program = settings.whole_program;
    context.current_site = [this] {
      return applying_stimulus ? sites.site_from(sites.finder()) : bus.current_site();
    };
    context.on_occurrence = [this](const rules::rule& broken, picoseconds when) {
      if (on_finding) {
        marked.insert(&broken);
        on_finding(broken, when);
      }
    };
    return context;
  }

  void catch_up() { parts.advance_to(systemc.now()); }

  bus_pins& pins() const {
    if (bus.pins() == nullptr) {
      throw std::logic_error("SCL and SDA exist only on a board that runs on pins");
    }
    return *bus.pins();
  }

  void apply(const stimuli::set_clock& change) {
    bus.set_clock(change.hertz);
    clock_assumed = false;
  }

  void apply(const stimuli::set_pin& change) {
    if (change.pin == chip_pin::sdb) {
      parts.chip(change.chip).set_sdb(systemc.now(), change.level);
    } else if (change.pin == chip_pin::iicrst) {
      parts.chip(change.chip).set_iicrst(systemc.now(), change.level);
    }
  }

  void apply(const stimuli::break_led& change) {
    parts.chip(change.chip).set_led_fault(systemc.now(), change.led, change.fault);
  }

  void apply(const stimuli::lose_byte& change) { link.lose_byte(change.nth); }

  void apply(const stimuli::stick_bus& change) {
    bus.stick(change.duration);
    time.at(model::saturating_add(systemc.now(), change.duration),
            [this] { bus.follow_stuck_fault(); });
  }

  void apply(const stimuli::power_cycle& change) { upset(change.chip).power_cycle(systemc.now()); }

  void apply(const stimuli::go_absent& change) {
    upset(change.chip).set_absent(systemc.now(), change.duration);
  }

  // A chip that a fault is about to hit, perhaps in the middle of a message.
  model::chip_core& upset(int chip) {
    if (log.is_talking_to(board.chips.at(chip).address)) {
      log.note_fault();
    }
    return parts.chip(chip);
  }

  // A waveform cannot go back to the cause of what only the end reveals. Of several marks at one
  // time the last is the one that shows, so that is the most serious.
  void mark_unmarked(const std::vector<finding_result>& findings) const {
    using rules::severity;
    for (const severity level : {severity::note, severity::warning, severity::error}) {
      for (const finding_result& found : findings) {
        const rules::rule* broken = found.finding.broken;
        if (on_finding && broken->level == level && marked.count(broken) == 0) {
          on_finding(*broken, systemc.now());
        }
      }
    }
  }

  finding_result judged(rules::finding finding) const {
    const rules::severity level = finding.broken->level;
    const bool is_allowed = std::any_of(allowed.begin(), allowed.end(), [&](const auto& entry) {
      return entry.second.covers(finding, board);
    });
    const bool is_serious =
        level == rules::severity::error || (level == rules::severity::warning && settings.strict);
    std::vector<text::source_location> where = sites.resolve(finding.origin);
    return {std::move(finding), std::move(where), is_allowed, is_serious && !is_allowed};
  }

  const board_spec board;
  const run_settings settings;
  std::map<std::string, rule_target> allowed;
  site_book sites;
  bool applying_stimulus = false;
  bool replaying = false;
  bool clock_assumed = !board.bus.clock_hz;
  std::function<void(const rules::rule&, picoseconds)> on_finding;
  std::set<const rules::rule*> marked;  // the rules that on_finding has heard of
  std::vector<run_observer*> run_observers;

  kernel systemc;
  circuit parts{board, settings};
  transaction_log log;
  board_link link{parts.initiator(), log, parts.chips(), board.bus.devices};
  bus_controller bus{systemc, link, sites, board.bus, settings.on_pins};
  timeline time{systemc, bus, parts.chips(), settings.time_limit};
  meters::supply_meter supply{parts.chips()};
  meters::traffic_meter traffic{parts.chips()};
  rules::checker checker{rule_context()};
  capture_player player{time, parts.initiator(), link, log, checker};
};

simulation::simulation(board_spec board, const run_settings& settings)
    : state_(std::make_unique<state>(std::move(board), settings)) {}

simulation::~simulation() = default;

const board_spec& simulation::board() const { return state_->board; }
const run_settings& simulation::settings() const { return state_->settings; }

void simulation::watch(run_observer& observer) {
  state_->parts.watch(observer);
  state_->log.watch(observer);
  state_->bus.watch(observer);
  state_->run_observers.push_back(&observer);
}

void simulation::watch(model::chip_observer& observer) { state_->parts.watch(observer); }

void simulation::watch_lines(model::line_observer& observer) {
  state_->bus.watch_lines(observer);
  state_->player.watch_lines(observer);
}

void simulation::on_finding(std::function<void(const rules::rule&, picoseconds)> occurred) {
  state_->on_finding = std::move(occurred);
}

site_finder* simulation::use_sites(site_finder* finder) { return state_->sites.use(finder); }

picoseconds simulation::now() const { return state_->systemc.now(); }

void simulation::run_for(picoseconds span) {
  run_until(model::saturating_add(now(), std::max(span, picoseconds{0})));
}

void simulation::run_until(picoseconds time) { state_->time.run_until(time); }

bool simulation::run_until(const std::function<bool()>& done, picoseconds deadline) {
  return state_->time.run_until(done, deadline);
}

void simulation::at(picoseconds time, std::function<void()> action) {
  state_->time.at(time, std::move(action));
}

void simulation::request_stop() { timeline::request_stop(); }
bool simulation::stop_is_requested() { return timeline::stop_is_requested(); }

transfer_status simulation::transfer(const transfer_request& request) {
  std::optional<transfer_status> outcome;
  state_->bus.submit(request, outcome);
  try {
    state_->time.run_until_set(outcome);
  } catch (...) {
    state_->bus.abandon();  // the queue points into the stack that is being unwound
    throw;
  }
  return *outcome;
}

void simulation::begin_transfer(const transfer_request& request,
                                std::function<void(transfer_status)> done) {
  state_->bus.submit(request, std::move(done));
}

bool simulation::bus_is_busy() const { return state_->bus.is_busy(); }
double simulation::clock_hz() const { return state_->bus.clock_hz(); }

replay_port& simulation::replay() {
  state_->replaying = true;
  return state_->player;
}

sc_core::sc_signal_resolved& simulation::scl() { return state_->pins().scl_signal(); }
sc_core::sc_signal_resolved& simulation::sda() { return state_->pins().sda_signal(); }

void simulation::drive(bus_line line, bool released) {
  state_->systemc.elaborate();
  state_->pins().drive_gpio(line == bus_line::scl, released);
  state_->systemc.run_to(now());
}

bool simulation::level(bus_line line) {
  state_->systemc.elaborate();
  state_->systemc.run_to(now());
  return line == bus_line::scl ? state_->pins().scl() : state_->pins().sda();
}

void simulation::apply(const stimulus& change) {
  for (run_observer* observer : state_->run_observers) {
    observer->on_stimulus(now(), change);
  }
  state_->applying_stimulus = true;
  std::visit([this](const auto& one) { state_->apply(one); }, change);
  state_->applying_stimulus = false;
}

void simulation::on_intb(std::function<void(int chip, bool level)> changed) {
  state_->time.on_intb(std::move(changed));
}

void simulation::report(std::string_view rule_name, int address, std::string what) {
  state_->checker.report(rule_name, address, now(), std::move(what));
}

void simulation::allow(const std::string& entry) { state_->allow(entry); }

const model::chip_list& simulation::chips() {
  state_->catch_up();
  return state_->parts.chips();
}

supply_current simulation::supply() {
  state_->catch_up();
  return state_->supply.total(now());
}

meters::traffic_figures simulation::traffic() {
  state_->catch_up();
  return state_->traffic.figures();
}

std::vector<rules::finding> simulation::findings(run_ending ending) {
  state_->catch_up();
  return state_->checker.findings(now(), ending != run_ending::completed);
}

run_result simulation::result(run_ending ending) {
  run_result result;
  result.board = board();
  result.corner = settings().corner;
  result.current = settings().current;
  result.on_pins = settings().on_pins;
  result.from_capture = state_->replaying;
  result.ending = ending;
  result.time = now();
  result.traffic = traffic();
  result.clock_hz = clock_hz();
  result.clock_assumed = state_->clock_assumed;
  if (!settings().from_power_on && !board().chips.empty()) {
    result.assumptions.emplace_back(
        "registers that the traffic never showed have the chip running, GCC 255 and every LED on");
  }
  result.supply = supply();
  for (const model::chip_core* chip : chips()) {
    result.chips.push_back(describe_chip(*chip));
  }
  for (rules::finding& finding : findings(ending)) {
    result.findings.push_back(state_->judged(std::move(finding)));
  }
  result.judge();
  return result;
}

run_result simulation::finish(run_ending ending) {
  state_->catch_up();
  state_->bus.abandon();
  state_->log.stop(now(), {}, false);
  run_result ended = result(ending);
  state_->mark_unmarked(ended.findings);
  for (run_observer* observer : state_->run_observers) {
    observer->on_end(now());
  }
  return ended;
}

}  // namespace is31sim
