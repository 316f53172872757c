// A simulated board for C++ tests. Needs no SystemC header.
//
// Describe the board first. It starts when it is first driven or asked something, and a call that
// describes it then throws std::logic_error. Bad values throw std::runtime_error.
#pragma once

#include <is31sim/driver/bus.h>
#include <is31sim/i2c_device.h>
#include <is31sim/types.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sc_core {
class sc_signal_resolved;
}

namespace is31sim {

namespace detail {
struct board_state;
}

// Handles are valid while their board is.
class led_handle {
 public:
  std::string name() const;  // "u1.SW3.CS5"

  double milliamps() const;       // the present average current
  double mean_milliamps() const;  // over the run so far
  bool is_on() const;             // it gives light now
  bool is_breathing() const;      // an engine that is still running drives it
  std::string why_dark() const;   // the first condition that fails; empty if it is on

  void set_fault(led_fault fault) const;

 private:
  friend class chip_handle;
  led_handle(detail::board_state& board, int chip, int led)
      : board_(&board), chip_(chip), led_(led) {}

  detail::board_state* board_;
  int chip_;
  int led_;
};

class chip_handle {
 public:
  std::string name() const;
  int address() const;

  // Pins count from 1, as in the datasheets. Others throw std::out_of_range.
  led_handle led(int sw, int cs) const;
  led_handle out(int output) const;  // on a part with no matrix
  std::vector<led_handle> leds() const;

  power_state state() const;
  supply_current supply() const;
  double junction_celsius() const;
  // With no bus traffic, and write-only registers too. A part with no pages has page 0.
  std::uint8_t peek(int page, std::uint8_t address) const;

  // Describes the board: wires "SDB", "IICRST" or "INTB" to a pin of the firmware, "4" or "PB5".
  void wire(const std::string& pin, const std::string& gpio);

  void set_sdb(bool level);
  void set_iicrst(bool level);
  bool intb() const;  // false while the chip pulls it low

  void power_cycle();
  void go_absent(picoseconds duration);

 private:
  friend struct detail::board_state;
  chip_handle(detail::board_state& board, int chip) : board_(&board), chip_(chip) {}

  detail::board_state* board_;
  int chip_;
};

struct finding {
  std::string rule;      // "page-locked"
  std::string severity;  // "error", "warning" or "note"
  std::string chip;      // empty if it concerns none
  picoseconds time{0};   // of the first occurrence
  std::int64_t count = 0;
  std::string file;  // the user's own line, where the test has debug information
  int line = 0;
  bool allowed = false;
  std::string message;  // place, rule, cause and fix, ready to print
};

struct timing_figures {
  std::int64_t transactions = 0;
  std::int64_t bytes = 0;  // addresses included
  std::int64_t nacks = 0;
  picoseconds bus_busy{0};
  std::optional<picoseconds> first_light;
  std::int64_t updates = 0;
  std::optional<picoseconds> longest_update;
  std::int64_t torn_frames = 0;  // scan frames that showed a half-written picture
};

enum class i2c_line { scl, sda };

// One of a board's buses. Its calls are those of `board`, for this bus alone.
class bus_handle {
 public:
  void set_clock(double hertz) const;
  is31::bus& i2c() const;

  bool write(int address, const std::vector<std::uint8_t>& bytes) const;
  std::optional<std::vector<std::uint8_t>> read(int address, std::size_t count,
                                                const std::vector<std::uint8_t>& first = {}) const;
  // Returns at once, as DMA does. `done` is told whether every byte was acknowledged.
  void start_write(int address, std::vector<std::uint8_t> bytes,
                   std::function<void(bool)> done = {}) const;
  bool is_busy() const;

  void lose_byte(std::int64_t nth) const;
  void flip_bit(std::int64_t nth, int bit) const;
  void stick_bus(picoseconds duration) const;

  void drive(i2c_line line, bool released) const;
  bool level(i2c_line line) const;
  sc_core::sc_signal_resolved& signal(i2c_line line) const;

  timing_figures timing() const;  // from first_light on, they are the whole board's

 private:
  friend class board;
  bus_handle(detail::board_state& board, std::optional<int> number)
      : board_(&board), number_(number) {}
  int index() const;

  detail::board_state* board_;
  std::optional<int> number_;
};

// Only one may be alive at a time; a second throws std::logic_error. The adapters (is31sim/sim.h,
// Wire and the others) drive the one that is.
class board {
 public:
  board();
  explicit board(const std::string& board_file);
  board(const board&) = delete;
  board& operator=(const board&) = delete;
  ~board();

  // Describing the board.
  chip_handle& add(part id, int address, const chip_config& config = {});
  chip_handle& add(const std::string& chip);   // as for --chip: "PART@0x50,name=left"
  void add_device(int address);                // something else that acknowledges
  void add_device(const std::string& device);  // as for --device: "TCA9548A@0x70,name=mux"
  // Your own model, which outlives the board. `keys` are a device's: "bus=1" or "via=mux.3".
  void attach(int address, i2c_device& device, const std::string& keys = "");
  void set(const std::string& key_and_value);  // as for --set: "bus1.pull_up=2.2k"
  void set_budget_ma(double milliamps);
  void set_corner(timing_corner corner);
  void set_corner(current_corner corner);
  void set_bus_timing(const std::string& keys);  // as for --timing: "low=1.3us,high=600ns"
  void set_overhead(picoseconds before_each_transaction);
  void use_pins();  // the bus runs bit by bit
  // The same, for firmware that bit-bangs the bus through an adapter's pin calls.
  void use_pins(const std::string& scl_gpio, const std::string& sda_gpio);

  // These may come at any time.
  chip_handle& chip(const std::string& name);  // "u1", "u2"... unless it was given a name
  // Throws std::runtime_error if the board has several buses, and none has this number. The calls
  // below use the default bus, but set_clock() sets all, and lose_byte() counts the bytes of all.
  bus_handle bus(int number);
  void set_clock(double hertz);
  void set_buffer_size(std::size_t bytes);  // of i2c(); 256 at first
  void allow(const std::string& rule);      // as for --allow: "no-ack@0x28"
  is31::bus& i2c();                         // for a driver
  picoseconds now() const;

  void run_for(picoseconds span);
  // Stops as soon as `done` holds, and says whether it did in time.
  bool run_until(const std::function<bool()>& done, picoseconds timeout);
  // Calls `action` at that time, even in the middle of a transfer.
  void at(picoseconds time, std::function<void()> action);

  // One transaction each. False, or nothing, unless every byte was acknowledged.
  bool write(int address, const std::vector<std::uint8_t>& bytes);
  // Sends `first`, if there is any, and reads after a repeated START.
  std::optional<std::vector<std::uint8_t>> read(int address, std::size_t count,
                                                const std::vector<std::uint8_t>& first = {});

  void lose_byte(std::int64_t nth);          // from now, from 1, addresses included
  void flip_bit(std::int64_t nth, int bit);  // that byte arrives with the bit inverted
  void stick_bus(picoseconds duration);

  // After use_pins(). The lines are open-drain: false pulls one low, and true lets it go.
  void drive(i2c_line line, bool released);
  bool level(i2c_line line);
  // For a SystemC master that drives '0' and 'Z'. Make and bind it before time moves.
  sc_core::sc_signal_resolved& signal(i2c_line line);

  // As if the run ended now. It may go on afterwards.
  std::vector<finding> findings() const;
  std::vector<std::string> broken_rules() const;  // errors and warnings that are not allowed
  timing_figures timing() const;
  supply_current supply() const;
  std::string summary() const;  // as the command line prints it

 private:
  friend struct detail::board_state;
  bus_handle default_bus() const { return {*state_, std::nullopt}; }

  std::unique_ptr<detail::board_state> state_;
};

std::ostream& operator<<(std::ostream& stream, const led_handle& led);
std::ostream& operator<<(std::ostream& stream, const chip_handle& chip);
std::ostream& operator<<(std::ostream& stream, const finding& found);
std::ostream& operator<<(std::ostream& stream, const board& simulated);

namespace detail {

// For is31sim/gtest.h.
using test_namer = std::string (*)();  // the running test's name if it has failed, else empty
bool explain_failures(test_namer failed_test);
std::string duration_text(picoseconds time);
void check_rule_name(const std::string& rule);  // throws std::invalid_argument

}  // namespace detail

}  // namespace is31sim
