// is31sim-avr: runs an AVR's flash on simavr, as a client of is31sim's bus protocol.
#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <stdexcept>

#include "testbench/platforms/avr_runner/machine.h"

namespace avr_runner {
namespace {

constexpr const char* usage =
    R"(is31sim firmware starts this program. Its arguments are MCU HERTZ FLASH.bin EEPROM.bin, then:
  --output PB2=NAME, --input PB2=NAME, --line PB2=NAME   a pin, and the board's name for it
  --sites      give the call stack of the traffic
  --stay       go on when the firmware halts
  --alone PS   run so long with no simulator, and acknowledge everything)";

std::string contents_of(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw std::runtime_error("cannot read " + path);
  }
  return {std::istreambuf_iterator<char>(file), {}};
}

wire parse_wire(wire::role use, const std::string& word) {
  if (word.size() < 5 || word[0] != 'P' || word[3] != '=') {
    throw std::runtime_error(usage);
  }
  return {use, word[1], static_cast<unsigned>(word[2] - '0'), word.substr(4)};
}

[[noreturn]] void run(const std::vector<std::string>& words) {
  std::vector<wire> wires;
  ps alone_until = 0;
  bool names_sites = false;
  bool stays = false;
  for (std::size_t at = 4; at < words.size(); ++at) {
    const std::string& option = words[at];
    const std::string value = at + 1 < words.size() ? words[at + 1] : "";
    if (option == "--sites" || option == "--stay") {
      (option == "--sites" ? names_sites : stays) = true;
      continue;
    }
    ++at;
    if (option == "--alone") {
      alone_until = std::stoll(value);
    } else if (option == "--output" || option == "--input") {
      wires.push_back(
          parse_wire(option == "--input" ? wire::role::input : wire::role::output, value));
    } else if (option == "--line") {
      wires.push_back(parse_wire(wire::role::bus_line, value));
    } else {
      throw std::runtime_error(usage);
    }
  }
  const char* socket = std::getenv("IS31SIM_FD");
  if (words.size() < 4 || (socket == nullptr && alone_until == 0)) {
    throw std::runtime_error(usage);
  }

  bus_client bus(alone_until > 0 || socket == nullptr ? -1 : std::atoi(socket), alone_until);
  processor cpu(words[0], std::max(std::stoul(words[1]), 1UL), contents_of(words[2]),
                contents_of(words[3]), bus);
  if (names_sites) {
    cpu.enable_sites();
  }
  machine(cpu, bus, wires, stays).run();
}

}  // namespace
}  // namespace avr_runner

int main(int argc, char** argv) try {
  if (argc == 2 && std::string(argv[1]) == "--help") {
    std::puts(avr_runner::usage);
    return 0;
  }
  std::signal(SIGPIPE, SIG_IGN);  // the run goes on if nobody reads the UART
  avr_runner::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::fprintf(stderr, "is31sim-avr: %s\n", error.what());
  return 2;
}
