#include "testbench/tests/equivalence/random_traffic.h"

#include <fmt/format.h>

#include <array>
#include <random>

#include "models/chips/common/parts.h"
#include "testbench/tests/reference/datasheet.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;
using reference::design;
using byte_list = std::vector<std::uint8_t>;

class gesture_maker {
 public:
  gesture_maker(std::uint32_t seed, const std::vector<part>& chips, std::vector<action>& out)
      : random_(seed), chips_(chips), out_(out) {
    chip_ = below(static_cast<int>(chips.size()));
    period_ = std::array<picoseconds, 4>{9us, 22500ns, 90us, 1ns}[below(4)];
  }

  void light_up_all() {
    for (chip_ = 0; chip_ < static_cast<int>(chips_.size()); ++chip_) {
      light_up();
    }
  }

  void make() {
    const int choice = below(100);
    if (choice < 30) {
      pass_time();
    } else if (choice < 42) {
      disturb();
    } else {
      constexpr std::array by_design{&gesture_maker::use_matrix, &gesture_maker::use_outputs,
                                     &gesture_maker::use_frames, &gesture_maker::use_scaled,
                                     &gesture_maker::use_tuned};
      (this->*by_design[static_cast<int>(kind())])();
    }
  }

 private:
  // The standard's distributions differ between libraries, and a seed must mean one thing.
  int below(int limit) { return static_cast<int>(random_() % limit); }
  std::uint8_t byte(int limit) { return static_cast<std::uint8_t>(below(limit)); }
  design kind() const { return reference::design_of(chips_[chip_]); }

  byte_list noise(int size) {
    byte_list bytes(size);
    for (std::uint8_t& each : bytes) {
      each = below(8) == 0 ? 255 * byte(2) : byte(256);
    }
    return bytes;
  }

  void add(action::kind what, int number = 0, picoseconds span = {}, byte_list bytes = {}) {
    out_.push_back({what, chip_, number, span, std::move(bytes)});
  }

  void write(int reg, byte_list bytes) {
    bytes.insert(bytes.begin(), reg);
    add(action::write, 0, period_, std::move(bytes));
  }

  void write_page(std::uint8_t page, int reg, byte_list bytes) {
    if (kind() == design::matrix || kind() == design::scaled) {
      write(0xfe, {0xc5});
    }
    write(0xfd, {page});
    write(reg, std::move(bytes));
  }

  void read_page(std::uint8_t page, int reg, int count) {
    write_page(page, reg, {});
    add(action::read, count, period_);
  }

  // Mostly running, and on a pair mostly with a master and a slave.
  std::uint8_t configuration() {
    const int usual_role = chips_.size() == 1 ? 0 : 1 + chip_;
    const int role = below(4) == 0 ? below(4) : usual_role;
    const int frequency = below(2) == 0 ? below(8) : 2 * below(2);
    return role << 6 | frequency << 3 | below(4) << 1 | (below(8) == 0 ? 0 : 1);
  }

  void light_up() {
    switch (kind()) {
      case design::matrix:
        write_page(0, 0, below(2) == 0 ? byte_list(24, 0xff) : noise(24));
        write_page(1, 0, noise(192));
        write(0xf0, {byte(16)});
        return write_page(3, 0, {configuration(), byte(256)});
      case design::outputs:
        write(0x01, noise(0x49));
        write(0x25, {0});
        return write(0x00, {1});
      case design::frames:
        for (std::uint8_t frame = 0; frame < 8; frame += 1 + byte(2)) {
          write_page(frame, 0, noise(180));
        }
        return write_page(0x0b, 0x0a, {1});
      case design::scaled:
        for (std::uint8_t page = 0; page < 4; ++page) {
          write_page(page, 0, noise(180));
        }
        write(0xf0, {byte(32)});
        return write_page(4, 0, {scaled_configuration(), byte(256)});
      case design::tuned:
        write_page(0, 0, below(2) == 0 ? byte_list(24, 0xff) : noise(24));
        write_page(1, 0, noise(192));
        return write_page(3, 0, {1});
    }
  }

  void pass_time() {
    switch (below(8)) {
      case 0:
      case 1:
        return add(action::wait, 0, picoseconds{below(300'000'000)});
      case 2:
        return add(action::wait, 0, longest_wait(chips_[chip_]) / 100'000 * below(12'000));
      case 3:
        return add(action::wait, 0, longest_wait(chips_[chip_]) / 100 * below(100));
      case 4:
        return add(action::wait_for_event, 0, 9 * longest_wait(chips_[chip_]));
      case 5:
        return add(action::measure, 1 + below(3));
      default:
        return add(action::wait_for_slot);
    }
  }

  void disturb() {
    const int choice = below(12);
    if (choice < 6) {
      for (int count = 1 + below(6); count > 0; --count) {
        add(action::fault, below(model::info(chips_[chip_]).led_count()));
        out_.back().new_fault = static_cast<led_fault>(below(3));
      }
    } else if (choice < 10) {
      const action::kind pin = choice < 9 ? action::sdb : action::iicrst;
      add(pin, pin == action::sdb ? 0 : 1);
      make();
      add(pin, pin == action::sdb ? 1 : 0);
    } else {
      reset(choice == 10);
    }
  }

  void reset(bool by_power) {
    if (by_power) {
      add(action::power_cycle);
    } else if (kind() == design::matrix) {
      read_page(3, 0x11, 1);
    } else if (kind() == design::scaled) {
      write_page(4, 0x3f, {below(4) == 0 ? byte(256) : std::uint8_t{0xae}});
    } else if (kind() == design::outputs) {
      write(0x4f, {byte(256)});
    }
    write(below(256), noise(2));
    add(action::wait, 0, 1us * below(3000));
    light_up();
  }

  void use_matrix() {
    switch (below(14)) {
      case 0:
      case 1:
      case 2:
        return write_page(3, 0, {configuration()});
      case 3:
      case 4:
        return write_page(byte(3), below(192), noise(1 + below(60)));
      case 5:
        return write_page(3, 1, {byte(256)});
      case 6:
      case 7:
        return start_breathing();
      case 8:
        return detect();
      case 9:
        return write(0xf0, {byte(16)});
      case 10:
        write(0xf1, {});
        return add(action::read, 1, period_);
      case 11:
        return read_page(byte(4), below(2) == 0 ? 0x18 : below(256), 1 + below(48));
      case 12:
        return write_page(byte(6), below(256), noise(below(20)));
      default:
        write(0xfd + below(2), {below(2) == 0 ? std::uint8_t{0xc5} : byte(4)});
        return write(below(2) == 0 ? 0xfd : 0x0e, {byte(4)});
    }
  }

  // Mostly programs short enough to end within a test.
  void start_breathing() {
    byte_list programs = noise(12);
    for (int first = 0; first < 12; first += 4) {
      if (below(4) != 0) {
        programs[first] &= below(4) == 0 ? 0x23 : 0x01;
        programs[first + 1] &= below(4) == 0 ? 0x23 : 0x01;
        programs[first + 2] &= 0xf0;
        programs[first + 3] = below(4) == 0 ? byte(3) : 1;
      }
    }
    write_page(2, below(160), noise(32));
    write_page(3, 2, programs);
    write(0, {static_cast<std::uint8_t>(configuration() | 0x02)});
    write(0x0e, {byte(2)});
    if (below(3) == 0) {
      add(action::wait_for_event, 0, 900ms);
    }
  }

  void detect() {
    const std::uint8_t base = configuration() & ~0x04;
    write_page(3, 0, {base});
    write(0, {static_cast<std::uint8_t>(base | 0x04)});
    make();
    add(action::wait_for_event, 0, 30ms);
    read_page(0, 0x18, 48);
  }

  void use_outputs() {
    switch (below(8)) {
      case 0:
      case 1:
        return write(0x25, {byte(256)});
      case 2:
        return write(0x4b, noise(1));
      case 3:
        return write(0x4a, {static_cast<std::uint8_t>(below(4) == 0 ? 1 : 2)});
      case 4:
        return write(0x00, {static_cast<std::uint8_t>(below(4) == 0 ? 2 : 1)});
      case 5:
        return add(action::read, 1, period_);
      default:
        return write(below(8) == 0 ? below(256) : below(0x4a), noise(1 + below(30)));
    }
  }

  std::uint8_t mostly(std::uint8_t usual) { return below(4) == 0 ? byte(256) : usual; }

  // Mostly effects that are quick enough to go round within a test.
  void use_frames() {
    switch (below(10)) {
      case 0:
      case 1:
        write_page(0x0b, 0x02, {mostly(byte(3) << 4 | byte(4)), mostly(1 + byte(2))});
        write(0x00, {mostly(0x08 | byte(8))});
        return below(2) == 0 ? add(action::wait_for_event, 0, 300ms) : add(action::wait, 0, 150ms);
      case 2:
        write_page(0x0b, 0x08, {mostly(byte(2) << 4), mostly(byte(2) << 4 | byte(2))});
        return add(action::wait, 0, 1ms * below(200));
      case 3:
        write_page(0x0b, 0x05, {mostly(0x09)});
        return add(action::wait, 0, 1ms * below(300));
      case 4:
        return write_page(0x0b, 0x00, {byte(8), byte(8)});
      case 5:
        write_page(0x0b, 0x0a, {0});
        make();
        return write_page(0x0b, 0x0a, {1});
      case 6:
        return read_page(0x0b, below(8), 1 + below(8));
      case 7:
        return read_page(byte(13), below(256), 1 + below(8));
      default:
        return write_page(byte(13), below(256), noise(1 + below(60)));
    }
  }

  std::uint8_t scaled_configuration() {
    return (below(2) == 0 ? below(10) << 4 : 0) | (below(8) == 0 ? 0 : 1);
  }

  void use_scaled() {
    switch (below(9)) {
      case 0:
        return write_page(4, 0x00, {scaled_configuration(), byte(256)});
      case 1:
        return write_page(4, 0x36, {mostly(below(2) == 0 ? 0 : 3 + 4 * byte(3))});
      case 2:
      case 3: {
        const std::uint8_t base = scaled_configuration();
        disturb();
        write_page(4, 0x00, {base});
        write(0x00, {static_cast<std::uint8_t>(base | (1 + below(3)) << 1)});
        add(action::wait_for_event, 0, 30ms);
        return read_page(4, 0x00, 48);
      }
      case 4:
        write(0xf0, {byte(32)});
        write(0xf1, {});
        return add(action::read, 1 + below(15), period_);
      case 5:
        return read_page(byte(6), below(256), 1 + below(48));
      case 6:  // pulses that end before the last column's begins
        return write_page(byte(2), below(180), byte_list(below(60), byte(18)));
      default:
        return write_page(byte(6), below(256), noise(1 + below(60)));
    }
  }

  void use_tuned() {
    switch (below(9)) {
      case 0:
        return write_page(3, 0x14, {byte(14)});
      case 1:
        return write_page(4, below(12), {byte(5), byte(256)});
      case 2:
      case 3:
        disturb();
        write_page(3, 0x17, {static_cast<std::uint8_t>(byte(4) << 6), byte(256), byte(256)});
        add(action::wait_for_event, 0, 30ms);
        read_page(0, 0x18, 48);
        return read_page(3, 0x11, 10);
      case 4:
        write_page(3, 0x00, {0});
        write(0x1a, {2});
        make();
        write(0xfd, {3});
        add(action::wait, 0, 1us * below(300));
        return write_page(3, 0x00, {1});
      case 5:
        return read_page(byte(6), below(256), 1 + below(48));
      default:
        return write_page(byte(6), below(256), noise(1 + below(60)));
    }
  }

  std::mt19937 random_;
  const std::vector<part>& chips_;
  std::vector<action>& out_;
  int chip_ = 0;
  picoseconds period_{0};
};

}  // namespace

std::vector<action> make_traffic(const std::vector<part>& chips, std::uint32_t setup_seed,
                                 const std::vector<std::uint32_t>& gesture_seeds) {
  std::vector<action> traffic;
  gesture_maker(setup_seed, chips, traffic).light_up_all();
  for (const std::uint32_t seed : gesture_seeds) {
    gesture_maker(seed, chips, traffic).make();
  }
  traffic.push_back({action::wait, 0, 0, 12ms, {}});
  return traffic;
}

picoseconds longest_wait(part id) {
  const design kind = reference::design_of(id);
  return kind == design::scaled || kind == design::tuned ? 10ms : 100ms;
}

std::string to_string(const action& step) {
  constexpr std::array names = {"write",   "read", "wait",   "wait for slot", "wait for event",
                                "measure", "SDB",  "IICRST", "fault",         "power cycle"};
  std::string text = fmt::format("chip {} {} {} ({} ps)", step.chip, names[step.what], step.number,
                                 step.span.count());
  for (const int each : step.bytes) {
    text += fmt::format(" {:02x}", each);
  }
  return text;
}

}  // namespace is31sim::tests
