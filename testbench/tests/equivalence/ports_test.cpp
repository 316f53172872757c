// The same comparison from outside: SystemC modules, plain payloads and bound pins.
#include <gtest/gtest.h>
#include <is31sim/chip_model.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <algorithm>
#include <deque>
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

class wired_chip : public sc_module {
 public:
  wired_chip(const sc_module_name& name, part id, timing_corner corner, int nth, sync_wire& wire)
      : sc_module(name),
        chip("chip", id, model::address_options(model::info(id))[nth].address, {}, corner),
        sw_("sw", chip.sw.size()),
        cs_("cs", chip.cs.size() + chip.out.size()) {
    socket_.bind(chip.socket);
    chip.sdb(sdb);
    chip.iicrst(iicrst);
    chip.intb(intb_);
    chip.sync(wire);
    if (id == part::is31fl3235a) {
      chip.out.bind(cs_);
    } else {
      chip.sw.bind(sw_);
      chip.cs.bind(cs_);
    }

    SC_METHOD(look);
    sensitive << intb_;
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

  static std::uint32_t mask(const sc_vector<sc_signal<bool>>& pins, bool active_level) {
    std::uint32_t bits = 0;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
      bits |= (pins[pin].read() == active_level ? 1U : 0U) << pin;
    }
    return bits;
  }

  void look() {
    history.note({kernel_now(), mask(sw_, false), mask(cs_, chip.out.size() == 0),
                  intb_.read() != sc_dt::SC_LOGIC_0});
  }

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
      plain_.push_back(&board_.add({id, {}, corner}));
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
    wait(std::clamp<picoseconds>(step.span, picoseconds{1}, std::chrono::milliseconds{12}));
  }

  static void read(wired_chip& wired, reference::chip& plain, int count) {
    std::vector<std::uint8_t> bytes(count);
    const bool acknowledged = plain.start(true);
    EXPECT_EQ(wired.transfer(tlm::TLM_READ_COMMAND, bytes), acknowledged);
    for (int index = 0; acknowledged && index < count; ++index) {
      EXPECT_EQ(bytes[index], plain.read());
    }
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
