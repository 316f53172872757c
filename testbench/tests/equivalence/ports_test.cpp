// The same comparison from outside: SystemC modules, plain payloads and bound pins.
#include <gtest/gtest.h>
#include <is31sim/chip_model.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>

#include "models/chips/common/parts.h"
#include "testbench/tests/equivalence/pin_history.h"
#include "testbench/tests/equivalence/random_traffic.h"

// SystemC's library names it, though GoogleTest's main() is the one that runs.
int sc_main(int /*argc*/, char** /*argv*/) { return 1; }

namespace is31sim::tests {
namespace {

using namespace sc_core;

picoseconds kernel_now() { return picoseconds{sc_time_stamp().value()}; }

chip_config with_clear_frames() {
  chip_config config;
  config.frames_start_random = false;
  return config;
}

// Its two-level ports are bound in the typical corner, if it has any, and else its pins by name.
class wired_chip : public sc_module {
 public:
  wired_chip(const sc_module_name& name, part id, timing_corner corner, int nth, sync_wire& wire)
      : sc_module(name),
        chip("chip", id, model::address_options(model::info(id))[nth].address, with_clear_frames(),
             corner),
        id_(id),
        sw_("sw", chip.sw.size()),
        cs_("cs", chip.cs.size() + chip.out.size()) {
    socket_.bind(chip.socket);
    chip.sdb(sdb);
    chip.iicrst(iicrst);
    chip.intb(intb_);
    chip.sync(wire);

    SC_METHOD(look);
    sensitive << intb_;
    if (corner != timing_corner::typical || cs_.size() == 0) {
      bind_by_name();
      return;
    }
    if (sw_.size() > 0) {
      chip.sw.bind(sw_);
    }
    (chip.out.size() > 0 ? chip.out : chip.cs).bind(cs_);
    for (auto* pins : {&sw_, &cs_}) {
      for (const sc_signal<bool>& pin : *pins) {
        sensitive << pin;
      }
    }
  }

  bool transfer(tlm::tlm_command command, std::vector<std::uint8_t>& bytes) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(chip.address());
    payload.set_data_ptr(bytes.data());
    payload.set_data_length(bytes.size());
    payload.set_streaming_width(bytes.size());
    sc_time delay;
    socket_->b_transport(payload, delay);
    return payload.is_response_ok();
  }

  chip_model chip;
  sc_signal<bool> sdb{"sdb", true};
  sc_signal<bool> iicrst{"iicrst", false};
  pin_history history;

 private:
  SC_HAS_PROCESS(wired_chip);

  using logic_signal = sc_signal<sc_dt::sc_logic>;

  void bind_by_name() {
    const auto signal_of = [&](const std::string& name) {
      const auto [entry, is_new] = named_.try_emplace(name, name.c_str());
      if (is_new) {
        chip.pin(name)(entry->second);
        sensitive << entry->second;
      }
      return &entry->second;
    };
    for (int pin = 0; pin < reference::sw_pin_count(id_); ++pin) {
      named_sw_.push_back(signal_of(reference::sw_pin_name(id_, pin)));
    }
    for (int pin = 0; pin < reference::cs_pin_count(id_); ++pin) {
      named_cs_.push_back(signal_of(reference::cs_pin_name(id_, pin)));
    }
  }

  std::uint64_t mask(const sc_vector<sc_signal<bool>>& pins,
                     const std::vector<const logic_signal*>& named, bool level) const {
    std::uint64_t bits = 0;
    for (std::size_t pin = 0; pin < (named_.empty() ? pins.size() : named.size()); ++pin) {
      const bool conducts =
          named_.empty() ? pins[pin].read() == level : named[pin]->read() == sc_dt::sc_logic{level};
      bits |= std::uint64_t{conducts ? 1U : 0U} << pin;
    }
    return bits;
  }

  void look() {
    const bool sinks = reference::cs_pins_sink(id_);
    history.note({kernel_now(), mask(sw_, named_sw_, sinks), mask(cs_, named_cs_, !sinks),
                  intb_.read() != sc_dt::SC_LOGIC_0});
  }

  part id_;
  std::map<std::string, logic_signal> named_;
  std::vector<const logic_signal*> named_sw_, named_cs_;
  tlm_utils::simple_initiator_socket<wired_chip> socket_{"socket"};
  sc_vector<sc_signal<bool>> sw_;
  sc_vector<sc_signal<bool>> cs_;
  sc_signal_resolved intb_{"intb"};
};

// Two chips of one part on a SYNC wire, and their reference.
class wired_pair {
 public:
  wired_pair(part id, timing_corner corner) : id_(id) {
    for (int nth = 0; nth < 2; ++nth) {
      wired_.emplace_back(sc_gen_unique_name("chip"), id, corner, nth, wire_);
      plain_.push_back(
          &board_.add({id, {}, corner, current_corner::typical, wired_.back().chip.address()}));
    }
  }

  void play_and_compare(std::uint32_t seed) {
    std::vector<std::uint32_t> gestures(25);
    std::iota(gestures.begin(), gestures.end(), 100 * seed);
    board_.advance_to(kernel_now());
    for (const action& step : make_traffic({id_, id_}, seed, gestures)) {
      play(step, wired_[step.chip], *plain_[step.chip]);
    }
    for (int nth = 0; nth < 2; ++nth) {
      play({action::sdb, nth, 0, std::chrono::microseconds{1}, {}}, wired_[nth], *plain_[nth]);
    }
    EXPECT_GT(histories_[0].size() + histories_[1].size(), 1000);
    for (int nth = 0; nth < 2; ++nth) {
      EXPECT_EQ(wired_[nth].history.difference_from(histories_[nth]), "")
          << model::info(id_).name << ", seed " << seed << ", chip " << nth;
    }
  }

 private:
  void play(const action& step, wired_chip& wired, reference::chip& plain) {
    if (step.what == action::write) {
      std::vector<std::uint8_t> bytes = step.bytes;
      bool acknowledged = plain.start(false);
      for (const std::uint8_t byte : bytes) {
        acknowledged = acknowledged && plain.write(byte);
      }
      plain.stop();
      EXPECT_EQ(wired.transfer(tlm::TLM_WRITE_COMMAND, bytes), acknowledged);
    } else if (step.what == action::read) {
      read(wired, plain, step.number);
    } else if (step.what == action::sdb) {
      wired.sdb.write(step.number != 0);
      plain.set_sdb(step.number != 0);
    } else if (step.what == action::iicrst) {
      wired.iicrst.write(step.number != 0);
      plain.set_iicrst(step.number != 0);
    } else if (step.what == action::fault) {
      const int columns = model::info(id_).leds.columns.count;
      wired.chip.set_led_fault(step.number / columns + 1, step.number % columns + 1,
                               step.new_fault);
      plain.set_fault(step.number, step.new_fault);
    }
    // Some time always passes, so that a signal's new value is seen before the next payload.
    wait(std::clamp<picoseconds>(step.span, picoseconds{1}, longest_wait(id_) / 8));
  }

  static void read(wired_chip& wired, reference::chip& plain, int count) {
    std::vector<std::uint8_t> bytes(count);
    const bool acknowledged = plain.start(true);
    EXPECT_EQ(wired.transfer(tlm::TLM_READ_COMMAND, bytes), acknowledged);
    for (int index = 0; acknowledged && index < count; ++index) {
      EXPECT_EQ(bytes[index], plain.read());
    }
    plain.stop();
  }

  void wait(picoseconds span) {
    sc_start(sc_time::from_value(span.count()));
    advance_and_look(board_, kernel_now(), plain_, histories_);
  }

  part id_;
  sync_wire wire_;
  std::deque<wired_chip> wired_;
  reference::board board_;
  std::vector<reference::chip*> plain_;
  std::vector<pin_history> histories_{2};
};

// A kernel is elaborated once, so this is one test.
TEST(Ports, CarryTheReferencesEdgesOnEveryPartAndCorner) {
  std::deque<wired_pair> pairs;
  for (const model::part_info& each : model::all_parts()) {
    for (const auto corner : {timing_corner::typical, timing_corner::fast, timing_corner::slow}) {
      pairs.emplace_back(each.id, corner);
    }
  }
  sc_start(SC_ZERO_TIME);
  std::uint32_t seed = 0;
  for (wired_pair& pair : pairs) {
    pair.play_and_compare(++seed);
  }
}

}  // namespace
}  // namespace is31sim::tests
