#include "testbench/engine/simulation/simulation.h"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <stdexcept>

#include "testbench/engine/rules/checker.h"
#include "testbench/engine/simulation/board_bus.h"
#include "testbench/engine/simulation/bus_remarks.h"
#include "testbench/engine/simulation/circuit.h"
#include "testbench/engine/simulation/live_master.h"
#include "testbench/engine/simulation/rule_target.h"
#include "testbench/engine/simulation/timeline.h"
#include "testbench/engine/simulation/wiring_for_rules.h"

namespace is31sim {
namespace {

// An address and its NACK, at the default clock.
constexpr picoseconds unanswered_transfer = std::chrono::microseconds{30};

run_settings fitted_to(const board_spec& board, run_settings settings) {
  for (const bus_spec& bus : board.buses()) {
    settings.on_pins |= !bus.scl_gpio.empty() || !bus.sda_gpio.empty();
  }
  return settings;
}

}  // namespace

struct simulation::state {
  state(board_spec described, const run_settings& given)
      : board(std::move(described)), settings(fitted_to(board, given)) {
    for (int index = 0; index < static_cast<int>(parts.bus_specs().size()); ++index) {
      buses.emplace_back(index, board_bus::surroundings{*engine, parts, time, checker, sites,
                                                        losses, settings.on_pins});
    }
    default_bus = find_bus(board.default_bus());
    parts.watch(supply);
    parts.watch(traffic);
    watch_buses(traffic);
    for (model::chip_observer* observer : checker.chip_observers()) {
      parts.watch(*observer);
    }
    for (model::bus_observer* observer : checker.bus_observers()) {
      watch_buses(*observer);
    }
    parts.watch(time);
    for (const std::string& entry : board.allow) {
      allow(entry);
    }
  }

  void watch_buses(model::bus_observer& observer) {
    for (board_bus& bus : buses) {
      bus.log.watch(observer);
    }
  }

  board_bus* find_bus(std::optional<int> number) {
    if (!number) {
      return default_bus;
    }
    for (board_bus& bus : buses) {
      if (bus.number == *number || buses.size() == 1) {
        return &bus;
      }
    }
    return nullptr;
  }

  // Null if the board lacks it, and the transfer has then been reported as unanswered.
  bus_controller* controller_for(const transfer_request& request) {
    if (request.bus && request.bus != last_controller) {
      last_controller = request.bus;
      controllers_used.insert(*request.bus);
    }
    if (board_bus* bus = find_bus(request.bus)) {
      return &bus->controller;
    }
    if (request.count > 0 && request.messages[0].size > 0 && !request.nack_expected) {
      checker.report_missing_bus(request.bus.value_or(0), request.messages[0].address,
                                 engine->now());
    }
    for (run_observer* observer : run_observers) {
      observer->on_lost_transfer({{}, engine->now(), engine->now(), &request});
    }
    return nullptr;
  }

  void allow(const std::string& entry) { allowed.emplace(entry, parse_rule_target(entry, board)); }

  rules::rule_context rule_context() {
    rules::rule_context context;
    context.chips = parts.chips();
    context.supply = &supply;
    context.budget_ma = board.budget_ma;
    describe_wiring(board, parts, context);
    context.whole_program = settings.whole_program;
    context.current_site = [this](std::optional<int> bus_index) {
      return applying_stimulus || !bus_index ? sites.site_from(sites.finder())
                                             : buses[*bus_index].controller.current_site();
    };
    context.on_occurrence = [this](const rules::rule& broken, picoseconds when) {
      if (on_finding) {
        marked.insert(&broken);
        on_finding(broken, when);
      }
    };
    return context;
  }

  void catch_up() { parts.advance_to(engine->now()); }

  bus_pins& pins(int bus_index) const {
    bus_pins* const found = buses.at(bus_index).controller.pins();
    if (found == nullptr) {
      throw std::logic_error("SCL and SDA exist only on a board that runs on pins");
    }
    return *found;
  }

  void apply(const stimuli::set_clock& change) {
    for (board_bus& bus : buses) {
      if (!change.bus || &bus == find_bus(change.bus)) {
        bus.controller.set_clock(change.hertz);
      }
    }
  }
  void apply(const stimuli::set_pin& change) {
    if (change.pin == chip_pin::sdb) {
      parts.chip(change.chip).set_sdb(engine->now(), change.level);
    } else if (change.pin == chip_pin::iicrst) {
      parts.chip(change.chip).set_iicrst(engine->now(), change.level);
    }
  }

  void apply(const stimuli::break_led& change) {
    parts.chip(change.chip).set_led_fault(engine->now(), change.led, change.fault);
  }

  void apply(const stimuli::lose_byte& change) {
    if (!change.bus) {
      losses.lose(change.nth);
    } else if (board_bus* bus = find_bus(change.bus)) {
      bus->link.lose_byte(change.nth);
    }
  }
  void apply(const stimuli::flip_bit& change) {
    if (!change.bus) {
      losses.flip(change.nth, change.bit);
    } else if (board_bus* bus = find_bus(change.bus)) {
      bus->link.flip_bit(change.nth, change.bit);
    }
  }
  void apply(const stimuli::stick_bus& change) {
    if (board_bus* bus = find_bus(change.bus)) {
      bus->controller.stick(change.duration);
      time.at(model::saturating_add(engine->now(), change.duration),
              [bus] { bus->controller.follow_stuck_fault(); });
    }
  }
  void apply(const stimuli::power_cycle& change) {
    faulted(change.chip).power_cycle(engine->now());
  }

  void apply(const stimuli::go_absent& change) {
    faulted(change.chip).set_absent(engine->now(), change.duration);
  }

  void apply(const stimuli::reset_mcu& /*change*/) {
    if (!restart_mcu) {
      throw text::input_error(
          "no microcontroller is simulated here, so none can be reset; use is31sim firmware, "
          "sketch --mcu or python");
    }
    outside.let_go();
    restart_mcu();
  }

  // A chip that a fault is about to hit, perhaps in the middle of a message.
  model::chip_core& faulted(int chip) {
    transaction_log& log = buses[parts.chip(chip).setup().bus_index].log;
    if (log.is_talking_to(chip)) {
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
          on_finding(*broken, engine->now());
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
  std::set<int> controllers_used;
  std::optional<int> last_controller;
  byte_losses losses;  // counted on all buses together
  std::function<void(const rules::rule&, picoseconds)> on_finding;
  std::set<const rules::rule*> marked;  // the rules that on_finding has heard of
  std::vector<run_observer*> run_observers;

  std::unique_ptr<kernel> engine =
      settings.inside_users_kernel ? make_plain_kernel() : make_systemc_kernel();
  circuit parts{board, settings, *engine};
  timeline time{*engine, parts.chips(), settings.time_limit};
  meters::supply_meter supply{parts.chips()};
  meters::traffic_meter traffic{parts.chips(), parts.bus_specs().size()};
  rules::checker checker{rule_context()};
  std::deque<board_bus> buses;
  board_bus* default_bus = nullptr;
  live_master outside{time, parts, buses};
  std::function<void()> restart_mcu;
};

simulation::simulation(board_spec board, const run_settings& settings)
    : state_(std::make_unique<state>(std::move(board), settings)) {}

simulation::~simulation() = default;

const board_spec& simulation::board() const { return state_->board; }
const run_settings& simulation::settings() const { return state_->settings; }

const std::vector<bus_spec>& simulation::buses() const { return state_->parts.bus_specs(); }

std::optional<int> simulation::bus_index(std::optional<int> bus) const {
  const board_bus* found = state_->find_bus(bus);
  return found != nullptr ? std::optional{found->index} : std::nullopt;
}

void simulation::watch(run_observer& observer) {
  state_->parts.watch(observer);
  state_->watch_buses(observer);
  for (board_bus& bus : state_->buses) {
    bus.controller.watch(observer);
  }
  state_->run_observers.push_back(&observer);
}

void simulation::watch(model::chip_observer& observer) { state_->parts.watch(observer); }

void simulation::watch_lines(model::line_observer& observer, int bus_index) {
  board_bus& bus = state_->buses.at(bus_index);
  bus.controller.watch_lines(observer);
  bus.player.watch_lines(observer);
  state_->outside.watch_lines(observer, bus_index);
}

void simulation::on_finding(std::function<void(const rules::rule&, picoseconds)> occurred) {
  state_->on_finding = std::move(occurred);
}

void simulation::use_bookmarks(rules::bookmark_maker make) {
  state_->checker.use_bookmarks(std::move(make));
}

site_finder* simulation::use_sites(site_finder* finder) { return state_->sites.use(finder); }

picoseconds simulation::now() const { return state_->engine->now(); }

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

void simulation::at_free_bus(picoseconds time, std::function<void()> action) {
  at(time, [this, action = std::move(action)] { state_->outside.when_free(action); });
}

void simulation::look_at(picoseconds time, std::function<void()> look) {
  state_->time.look_at(time, std::move(look));
}

picoseconds simulation::quiet_until() const { return state_->time.quiet_until(); }
picoseconds simulation::next_visible_change() const { return state_->time.next_visible_change(); }
picoseconds simulation::waits_until() const { return state_->time.waits_until(); }

void simulation::request_stop() { timeline::request_stop(); }
bool simulation::stop_is_requested() { return timeline::stop_is_requested(); }

[[gnu::flatten]] transfer_status simulation::transfer(const transfer_request& request) {
  bus_controller* const bus = state_->controller_for(request);
  if (bus == nullptr) {
    run_for(unanswered_transfer);
    return transfer_status::address_nack;
  }
  std::optional<transfer_status> outcome;
  bus->submit(request, outcome);
  try {
    state_->time.run_until_set(outcome);
  } catch (...) {
    bus->abandon();  // the queue points into the stack that is being unwound
    throw;
  }
  return *outcome;
}

void simulation::begin_transfer(const transfer_request& request,
                                std::function<void(transfer_status)> done) {
  if (bus_controller* bus = state_->controller_for(request)) {
    bus->submit(request, std::move(done));
  } else if (done) {
    at(now() + unanswered_transfer,
       [done = std::move(done)] { done(transfer_status::address_nack); });
  }
}

bool simulation::bus_is_busy(std::optional<int> bus) const {
  const board_bus* found = state_->find_bus(bus);
  return found != nullptr && found->controller.is_busy();
}

double simulation::clock_hz(std::optional<int> bus) const {
  const board_bus* found = state_->find_bus(bus);
  return found != nullptr ? found->controller.clock_hz() : model::default_bus_hz;
}

model::bus_listener& simulation::replay(int bus_index) {
  state_->replaying = true;
  return state_->buses.at(bus_index).player;
}

live_master& simulation::outside_master() { return state_->outside; }

sc_core::sc_signal_resolved& simulation::signal(bus_line line, int bus_index) {
  bus_pins& pins = state_->pins(bus_index);
  state_->buses[bus_index].link.expect_users_modules();
  return line == bus_line::scl ? pins.scl_signal() : pins.sda_signal();
}

void simulation::drive(bus_line line, bool released, int bus_index) {
  state_->engine->elaborate();
  state_->pins(bus_index).drive_gpio(line == bus_line::scl, released);
  state_->engine->run_to(now());
}

bool simulation::level(bus_line line, int bus_index) {
  state_->engine->elaborate();
  state_->engine->run_to(now());
  const bus_pins& pins = state_->pins(bus_index);
  return line == bus_line::scl ? pins.scl() : pins.sda();
}

void simulation::apply(const stimulus& change) {
  for (run_observer* observer : state_->run_observers) {
    observer->on_stimulus(now(), change);
  }
  state_->applying_stimulus = true;
  std::visit([this](const auto& one) { state_->apply(one); }, change);
  state_->applying_stimulus = false;
}

void simulation::on_mcu_reset(std::function<void()> restart) {
  state_->restart_mcu = std::move(restart);
}

void simulation::on_intb(std::function<void(int chip, bool level)> changed) {
  state_->time.on_intb(std::move(changed));
}

void simulation::report(std::string_view rule_name, int address, std::string what,
                        std::optional<int> bus, bool is_of_next_transfer) {
  const board_bus* found = state_->find_bus(bus);
  rules::bus_address about{(found != nullptr ? found : state_->default_bus)->index, address};
  if (found != nullptr && address >= 0 && address < model::address_count) {
    about.chips = model::chips_among(state_->parts.bus(found->index).members_at(address));
  }
  state_->checker.report(rule_name, about, now(), std::move(what), is_of_next_transfer);
}

rules::firmware_facts& simulation::firmware() { return state_->checker.firmware(); }

void simulation::allow(const std::string& entry) { state_->allow(entry); }

const model::chip_list& simulation::chips() {
  state_->catch_up();
  return state_->parts.chips();
}

meters::board_supply simulation::supply() { return supply_by(now()); }

meters::board_supply simulation::supply_by(picoseconds time) {
  state_->catch_up();
  return state_->supply.total(time);
}

meters::traffic_figures simulation::traffic() {
  state_->catch_up();
  return state_->traffic.figures();
}

const meters::bus_figures& simulation::traffic_of_bus(int bus_index) const {
  return state_->traffic.figures_of_bus(bus_index);
}

std::vector<rules::finding> simulation::findings(run_ending ending) {
  return findings_by(now(), ending);
}

std::vector<rules::finding> simulation::findings_by(picoseconds time, run_ending ending) {
  state_->catch_up();
  return state_->checker.findings(time, ending != run_ending::completed);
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
  for (const board_bus& bus : state_->buses) {
    result.buses.push_back({buses()[bus.index], traffic_of_bus(bus.index),
                            bus.controller.clock_hz(), bus.controller.clock_is_assumed()});
  }
  remark_on_shared_bus(result, state_->controllers_used);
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
  remark_on_slow_rises(result);
  result.judge();
  return result;
}

run_result simulation::finish(run_ending ending) {
  state_->catch_up();
  for (board_bus& bus : state_->buses) {
    bus.controller.abandon();
    bus.log.stop(now(), {}, false);
  }
  run_result ended = result(ending);
  state_->mark_unmarked(ended.findings);
  for (run_observer* observer : state_->run_observers) {
    observer->on_end(now());
  }
  return ended;
}

}  // namespace is31sim
