#include "testbench/cli/clients/firmware_source.h"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <map>
#include <memory>

#include "testbench/cli/clients/client_source.h"
#include "testbench/platforms/avr/image.h"
#include "testbench/session/installation.h"
#include "testbench/support/os/files.h"
#include "testbench/support/os/process.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::clients {
namespace {

// A simulated second takes about a third of a real one, and a sweep has thousands of runs.
constexpr picoseconds firmware_time_limit = std::chrono::seconds{10};
constexpr picoseconds swept_time_limit = std::chrono::seconds{1};

// A file with no name, which the runner inherits.
class memory_file {
 public:
  explicit memory_file(std::string_view contents) : file_(memfd_create("is31sim-firmware", 0)) {
    if (!file_.write_all(contents)) {
      throw text::output_error("there is no memory to hand the firmware over in");
    }
  }
  std::string path() const { return fmt::format("/proc/self/fd/{}", file_.number()); }

 private:
  os::descriptor file_;
};

std::vector<std::string> pin_options(const simulation& board, const avr::mcu& mcu) {
  std::vector<std::string> words;
  std::map<std::string, std::string> given;
  const auto add = [&](const char* option, const std::string& name) {
    if (!name.empty() && given.emplace(text::lower_case(name), option).second) {
      words.insert(words.end(), {option, mcu.port_pin(name) + "=" + name});
    }
  };
  for (const chip_spec& chip : board.board().chips) {
    add("--output", chip.sdb_gpio);
    add("--output", chip.iicrst_gpio);
    add("--input", chip.intb_gpio);
  }
  for (const bus_spec& bus : board.buses()) {
    add("--line", bus.scl_gpio);
    add("--line", bus.sda_gpio);
  }
  return words;
}

std::string working_runner() {
  std::string runner = session::installed_library("is31sim-avr");
  if (access(runner.c_str(), X_OK) != 0) {
    throw text::output_error(
        fmt::format("{} is missing; install the package is31sim-avr, or build is31sim again with "
                    "libsimavr-dev installed",
                    text::quote(runner)));
  }
  // The archive has the runner, but not the library that it loads.
  if (os::output_of({runner, "--help"}).empty()) {
    throw text::output_error(
        "the AVR runner cannot load simavr; install it (on Debian and Ubuntu, libsimavr2). For "
        "another simavr, see share/doc/is31sim-avr/copyright");
  }
  return runner;
}

std::string share(std::size_t used, std::size_t size) {
  return fmt::format("{} of {} bytes ({} %)", used, size, used * 100 / size);
}

std::string describe_use(const avr::image& firmware, const avr::mcu& mcu, double hertz) {
  return fmt::format(
      "On an {} at {}: flash {}{}.", mcu.name, text::format_hertz(hertz),
      share(firmware.flash.size(), mcu.flash_bytes),
      firmware.static_ram_bytes
          ? ", RAM " + share(*firmware.static_ram_bytes, mcu.ram_bytes()) + " before the stack"
          : "");
}

}  // namespace

void declare_processor(session::command_line& line, firmware_request& wanted,
                       const std::string& mcu_help) {
  line.option(
      "--mcu", "NAME", [&wanted](const std::string& word) { wanted.mcu = &avr::mcu_named(word); },
      mcu_help);
  line.option(
      "--cpu-clock", "HZ",
      [&wanted](const std::string& word) {
        wanted.cpu_hz = text::parse_hertz(word);
        if (wanted.cpu_hz < 32e3 || wanted.cpu_hz > 32e6) {
          throw text::input_error("an AVR's clock is from 32kHz to 32MHz");
        }
      },
      "The microcontroller's clock (default 16MHz)");
}

session::traffic_source firmware_source(const firmware_request& wanted,
                                        const session::common_options& options) {
  serve::client client;
  client.name = wanted.name.empty() ? wanted.path : wanted.name;
  const avr::image firmware = avr::read_image(wanted.path);
  const avr::mcu& mcu =
      *text::located({client.name}, [&] { return &avr::mcu_for(firmware, wanted.mcu); });
  const std::string runner = working_runner();

  const auto flash = std::make_shared<memory_file>(firmware.flash);
  const auto eeprom = std::make_shared<memory_file>(firmware.eeprom);
  std::vector<std::string> words{runner, std::string(mcu.name),
                                 fmt::format("{:.0f}", wanted.cpu_hz), flash->path(),
                                 eeprom->path()};
  if (firmware.dwarf_line_bytes + firmware.stabs_bytes > 0) {
    words.emplace_back("--sites");
  }
  if (resets_mcu(options)) {
    words.emplace_back("--stay");
  }
  client.command = [words, &mcu, flash, eeprom](const simulation& board) {
    std::vector<std::string> all = pin_options(board, mcu);
    all.insert(all.begin(), words.begin(), words.end());
    return all;
  };
  client.has_gpio = true;
  client.patience.reset();  // its time always moves, unless its output is held up
  // Debian's avr-gcc takes -g for stabs, which only its own binutils read.
  const char* reader =
      firmware.stabs_bytes > firmware.dwarf_line_bytes ? "avr-addr2line" : "addr2line";
  client.resolve = [path = wanted.path, reader](const serve::place_list& places) {
    std::vector<session::code_address> stack;
    for (const std::string& place : places) {
      stack.push_back({path, std::stoul(place), reader});
    }
    return session::users_lines(stack);
  };

  session::traffic_source source = client_source(client, options);
  source.inputs = {wanted.path};
  source.reach = session::run_reach::prints;
  source.default_limit = options.sweep ? swept_time_limit : firmware_time_limit;
  const bool has_unused_option = options.bus_hz || options.overhead;
  amend_results(source, [&mcu, has_unused_option,
                         use = describe_use(firmware, mcu, wanted.cpu_hz)](run_result& result) {
    result.cpu = mcu.name;
    result.from_monitor = true;
    result.remarks.insert(result.remarks.begin(), use);
    if (has_unused_option) {
      result.remarks.emplace_back(
          "The firmware sets its own pace, whatever --bus and --overhead say.");
    }
    if (mcu.has_usb && result.traffic.transactions == 0) {
      result.remarks.emplace_back(
          "No USB host is simulated, so firmware that waits for one, as `while (!Serial)` does, "
          "waits for ever.");
    }
  });
  return source;
}

}  // namespace is31sim::clients
