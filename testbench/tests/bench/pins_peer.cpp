// The least SystemC that puts a list of I2C writes on two resolved signals: a master that makes
// each edge, and a target that is woken by the lines and acknowledges. It keeps no byte.
//
// PROGRAM MESSAGES CLOCK_NS [VCD]
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <string>
#include <systemc>
#include <utility>
#include <vector>

namespace is31sim::bench {
namespace {

using sc_core::sc_signal_resolved;
using sc_core::sc_time;

// The address and the data of a write, or with no bytes a wait.
struct message {
  std::int64_t wait_ns = 0;
  std::vector<char> bytes;
};

// As packed by traffic.py.
std::vector<message> read_messages(const char* path) {
  std::vector<message> messages;
  std::ifstream file{path, std::ios::binary};
  for (std::int64_t head[2]; file.read(reinterpret_cast<char*>(head), sizeof head);) {
    messages.push_back({head[0], std::vector<char>(head[1])});
    file.read(messages.back().bytes.data(), head[1]);
  }
  return messages;
}

bool is_high(const sc_signal_resolved& line) { return line.read().value() != sc_dt::Log_0; }

void drive(sc_signal_resolved& line, bool released) {
  line.write(released ? sc_dt::SC_LOGIC_Z : sc_dt::SC_LOGIC_0);
}

class bare_bus : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(bare_bus);

  bare_bus(const sc_core::sc_module_name& name, std::vector<message> messages, double clock_ns)
      : sc_module(name), messages_(std::move(messages)), clock_(clock_ns, sc_core::SC_NS) {
    SC_METHOD(master);
    sensitive << master_due_;
    SC_METHOD(target);
    sensitive << scl << sda;
    dont_initialize();
  }

  bool all_acknowledged() const {
    return !messages_.empty() && next_ == messages_.end() && nacks_ == 0;
  }

  sc_signal_resolved scl{"SCL", sc_dt::SC_LOGIC_Z};
  sc_signal_resolved sda{"SDA", sc_dt::SC_LOGIC_Z};

 private:
  enum class edge { none, start, clock_fall, data, clock_rise, stop };

  void schedule(edge next, const sc_time& delay) {
    edge_ = next;
    master_due_.notify(delay);
  }

  void master() {
    switch (edge_) {
      case edge::none:
        return begin_message(sc_core::SC_ZERO_TIME);
      case edge::start:
        drive(sda, master_sda_ = false);
        return schedule(edge::clock_fall, high_);
      case edge::clock_fall:
        drive(scl, false);
        return next_level() != master_sda_ ? schedule(edge::data, half_low_)
                                           : schedule(edge::clock_rise, low_);
      case edge::data:
        drive(sda, master_sda_ = !master_sda_);
        return schedule(edge::clock_rise, half_low_);
      case edge::clock_rise:
        drive(scl, true);
        return schedule(byte_ == next_->bytes.size() ? edge::stop : edge::clock_fall, high_);
      case edge::stop:
        drive(sda, master_sda_ = true);
        ++next_;
        return begin_message(clock_);
    }
  }

  void begin_message(sc_time idle) {
    for (; next_ != messages_.end() && next_->bytes.empty(); ++next_) {
      idle += sc_time{static_cast<double>(next_->wait_ns), sc_core::SC_NS};
    }
    if (next_ != messages_.end()) {
      byte_ = 0;
      bit_ = 0;
      schedule(edge::start, idle + low_);
    }
  }

  // Eight bits, a release for the acknowledge, and after the last byte a low for the STOP.
  bool next_level() {
    if (bit_ == 9) {
      nacks_ += is_high(sda) ? 1 : 0;
      bit_ = 0;
      if (++byte_ == next_->bytes.size()) {
        return false;
      }
    }
    const int bit = bit_++;
    return bit == 8 || (next_->bytes[byte_] & 0x80 >> bit) != 0;
  }

  void target() {
    const bool was_high = std::exchange(scl_is_high_, is_high(scl));
    if (was_high && scl_is_high_) {
      falls_ = 0;  // a START or a STOP
    } else if (was_high && ++falls_ == 9) {
      drive(sda, false);
    } else if (was_high && falls_ == 10) {
      drive(sda, true);
      falls_ = 1;
    }
  }

  const std::vector<message> messages_;
  const sc_time clock_;
  const sc_time low_ = clock_ * 0.55;
  const sc_time high_ = clock_ - low_;
  const sc_time half_low_ = low_ / 2;

  sc_core::sc_event master_due_;
  std::vector<message>::const_iterator next_ = messages_.begin();
  edge edge_ = edge::none;
  std::size_t byte_ = 0;
  int bit_ = 0;
  int nacks_ = 0;
  bool master_sda_ = true;

  bool scl_is_high_ = true;
  int falls_ = 0;
};

}  // namespace
}  // namespace is31sim::bench

int sc_main(int argc, char** argv) {
  using namespace is31sim::bench;
  if (argc != 3 && argc != 4) {
    std::fprintf(stderr, "%s is run by scripts/bench\n", argv[0]);
    return 2;
  }
  bare_bus bus{"bus", read_messages(argv[1]), std::stod(argv[2])};
  sc_core::sc_trace_file* vcd = nullptr;
  if (argc == 4) {
    const std::string path = argv[3];
    vcd = sc_core::sc_create_vcd_trace_file(path.substr(0, path.rfind('.')).c_str());
    vcd->set_time_unit(1, sc_core::SC_NS);
    sc_trace(vcd, bus.scl, "SCL");
    sc_trace(vcd, bus.sda, "SDA");
  }
  sc_core::sc_start();
  if (vcd != nullptr) {
    sc_core::sc_start(1, sc_core::SC_NS);  // a change is written only once time has moved on
    sc_core::sc_close_vcd_trace_file(vcd);
  }
  return bus.all_acknowledged() ? 0 : 1;
}
