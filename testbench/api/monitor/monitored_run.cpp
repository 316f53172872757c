#include "testbench/api/monitor/monitored_run.h"

#include <algorithm>
#include <utility>

#include "models/systemc/chip_shell.h"
#include "models/systemc/process.h"
#include "testbench/api/rerun.h"
#include "testbench/session/session.h"
#include "testbench/support/text/strings.h"

namespace is31sim::detail {
namespace {

session::common_options monitor_options(const std::string& text) {
  session::common_options options = api::parse_options(text);
  const bool describes = options.board || !options.devices.empty() || options.bus_hz ||
                         options.on_pins || options.overhead ||
                         options.current != current_corner::typical ||
                         options.corners != std::vector{timing_corner::typical};
  if (describes || options.run_for || !options.timed_steps.empty() || options.sweep) {
    throw text::input_error(
        "your platform has its own chips, traffic and length; leave out --chip, --device, --board, "
        "--bus, --pins, --overhead, --corner, --current, --for, --at and --sweep");
  }
  return options;
}

bool is_live_thread(const sc_core::sc_process_handle& process) {
  return process.valid() && process.proc_kind() != sc_core::SC_METHOD_PROC_ &&
         !process.terminated();
}

bool has_users_live_thread(const std::vector<sc_core::sc_object*>& objects) {
  return std::any_of(objects.begin(), objects.end(), [](sc_core::sc_object* object) {
    return !text::starts_with(object->basename(), model::own_thread_prefix) &&
           (is_live_thread(sc_core::sc_process_handle(object)) ||
            has_users_live_thread(object->get_child_objects()));
  });
}

}  // namespace

template <typename Work>
void monitored_run::guarded(Work work) {
  if (status_) {
    return;
  }
  bool succeeded = false;
  const int status = session::exit_status_of([&] {
    work();
    succeeded = true;
    return 0;
  });
  if (!succeeded) {
    status_ = status;
  }
}

// A bus keeps its tap, and may outlive the monitor.
class monitored_run::tap final : public model::bus_tap {
 public:
  tap(std::weak_ptr<monitored_run> owner, int bus_index)
      : owner_(std::move(owner)), bus_index_(bus_index) {}

  void on_message(const model::tlm_message& message) override {
    if (const auto owner = owner_.lock()) {
      owner->guarded([&] { owner->repeat_message(bus_index_, message); });
    }
  }
  void on_start(picoseconds time) override { replay(time, &bus_listener::on_start); }
  void on_address(picoseconds time, int address, bool is_read, bool acknowledged) override {
    replay(time, &bus_listener::on_address, address, is_read, acknowledged);
  }
  void on_data(picoseconds time, std::uint8_t byte, bool acknowledged) override {
    replay(time, &bus_listener::on_data, byte, acknowledged);
  }
  void on_stop(picoseconds time, const model::measured_timing& timing) override {
    replay(time, &bus_listener::on_stop, timing);
  }
  bool wants_lines() const override { return true; }
  void on_lines(picoseconds time, bool scl, bool sda) override {
    replay(time, &bus_listener::on_lines, scl, sda);
  }

 private:
  template <typename Call, typename... Values>
  void replay(picoseconds time, Call call, const Values&... values) {
    if (const auto owner = owner_.lock()) {
      owner->guarded([&] {
        simulation& board = owner->run_->board();
        owner->on_pins_ = true;
        (board.replay(bus_index_).*call)(std::max(time, board.now()), values...);
      });
    }
  }

  std::weak_ptr<monitored_run> owner_;
  int bus_index_;
};

monitored_run::monitored_run(std::string name, std::vector<i2c_bus*> buses,
                             const std::string& options)
    : name_(std::move(name)), buses_(std::move(buses)) {
  guarded([&] { options_ = text::located({name_}, [&] { return monitor_options(options); }); });
}

void monitored_run::start() {
  guarded([this] {
    clock_.emplace();
    inventory found;
    for (int index = 0; index < static_cast<int>(buses_.size()); ++index) {
      model::bus_router& router = model::bus_router::of(*buses_[index]);
      if (router.is_tapped()) {
        throw text::input_error({name_},
                                std::string(buses_[index]->name()) + " has a monitor already");
      }
      router.tap(std::make_shared<tap>(weak_from_this(), index));
      found.add_bus(router, mirrors_.emplace_back(index, sites_));
    }
    if (found.chips().empty()) {
      throw text::input_error({name_}, "its bus has no chip; add one with bus.attach(chip)");
    }

    session::traffic_source source;
    source.name = name_;
    source.board = found.board();
    source.whole_program = true;
    source.is_capture = true;
    source.inside_users_kernel = true;
    run_ = batch_.emplace(options_, std::vector{source}).begin();
    run_->board().use_sites(&sites_);
    run_->notes().amend = [this](run_result& result) {
      result.corner = result.board.chips[0].corner.value_or(result.corner);
      result.current = result.board.chips[0].current.value_or(result.current);
      result.from_capture = false;
      result.from_monitor = true;
      result.on_pins = on_pins_;
    };
    watch_chips(found.chips());
  });
}

void monitored_run::watch_chips(const std::vector<chip_model*>& chips) {
  inputs_.resize(chips.size());
  for (int index = 0; index < static_cast<int>(chips.size()); ++index) {
    model::chip_shell& shell = model::chip_shell::of(*chips[index]);
    const model::chip_core& real = shell.core();
    inputs_[index].faults.resize(real.part().led_count(), led_fault::none);
    repeat_inputs(index, real, picoseconds{0});
    shell.on_input([weak = weak_from_this(), index, &real](picoseconds time) {
      if (const auto self = weak.lock()) {
        self->guarded([&] { self->repeat_inputs(index, real, time); });
      }
    });
  }
}

void monitored_run::repeat_inputs(int chip, const model::chip_core& real, picoseconds time) {
  simulation& board = run_->board();
  const auto follow = [&](auto& last, auto present, const stimulus& change) {
    if (std::exchange(last, present) != present) {
      board.at(time, [&board, change] { board.apply(change); });
    }
  };
  chip_inputs& last = inputs_[chip];
  const model::chip_status& status = real.status();
  follow(last.sdb, status.sdb, stimuli::set_pin{chip, chip_pin::sdb, status.sdb});
  follow(last.iicrst, status.iicrst, stimuli::set_pin{chip, chip_pin::iicrst, status.iicrst});
  for (int led = 0; led < real.part().led_count(); ++led) {
    const led_fault fault = real.load(led).fault;
    follow(last.faults[led], fault, stimuli::break_led{chip, led, fault});
  }
  board.run_until(clock_->now());
}

void monitored_run::repeat_message(int bus_index, const model::tlm_message& message) {
  note_master();
  mirrors_[bus_index].repeat(message, run_->board());
  run_->board().run_until(clock_->now());
}

void monitored_run::note_master() {
  const sc_core::sc_process_handle caller = sc_core::sc_get_current_process_handle();
  if (sc_core::sc_get_status() == sc_core::SC_RUNNING && is_live_thread(caller) &&
      !text::starts_with(caller.get_process_object()->basename(), model::own_thread_prefix) &&
      std::find(masters_.begin(), masters_.end(), caller) == masters_.end()) {
    masters_.push_back(caller);
  }
}

// Rules about how a run ends hold for firmware that has finished, and not for a moment that
// sc_start() happened to stop at. Where no thread is known to be the master, any may be.
bool monitored_run::firmware_would_go_on() const {
  if (sc_core::sc_get_status() == sc_core::SC_STOPPED || !sc_core::sc_pending_activity()) {
    return false;
  }
  return masters_.empty() ? has_users_live_thread(sc_core::sc_get_top_level_objects())
                          : std::any_of(masters_.begin(), masters_.end(), is_live_thread);
}

int monitored_run::finish() {
  guarded([this] {
    if (!run_) {
      throw text::input_error({name_}, "finish() comes before sc_start(), so nothing has run");
    }
    simulation& board = run_->board();
    board.run_until(clock_->now());
    // The real chips have had the messages that ran ahead.
    board.run_until(
        [this] {
          return std::all_of(mirrors_.begin(), mirrors_.end(),
                             [](const bus_mirror& each) { return each.is_idle(); });
        },
        model::never);
    if (firmware_would_go_on()) {
      run_->notes().ending = run_ending::time_limit;
    }
    batch_->take(run_->finish());
    status_ = batch_->close();
  });
  return status_.value_or(session::exit_status::unfinished);
}

}  // namespace is31sim::detail
