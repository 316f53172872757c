#include "testbench/platforms/avr/image.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>

#include "testbench/support/os/files.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::avr {
namespace {

constexpr std::size_t largest_file = 64 << 20;
constexpr std::size_t ram_base = 0x800000;
constexpr std::size_t eeprom_base = 0x810000;
constexpr std::size_t fuses_base = 0x820000;
constexpr std::size_t end_of_addresses = 0x860000;

unsigned word_at(std::string_view bytes, std::size_t at) {
  return at + 2 > bytes.size() ? 0xffffU
                               : static_cast<std::uint8_t>(bytes[at]) |
                                     static_cast<std::uint8_t>(bytes[at + 1]) << 8U;
}

// A Cortex-M's begin with a stack pointer in its RAM, and the odd addresses of handlers.
bool has_arm_vectors(std::string_view bytes, std::size_t at) {
  const unsigned ram_page = word_at(bytes, at + 2);
  return ram_page >= 0x1000 && ram_page <= 0x3fff && word_at(bytes, at) % 4 == 0 &&
         word_at(bytes, at + 4) % 2 == 1 && word_at(bytes, at + 8) % 2 == 1 &&
         word_at(bytes, at + 6) <= 0x1100;
}

bool is_jmp(unsigned opcode) { return (opcode & 0xfe0eU) == 0x940c; }
bool is_rjmp(unsigned opcode) { return (opcode & 0xf000U) == 0xc000; }

// avr-libc's start-up code loads the end of the RAM into r28 and r29, and those into SPH and SPL.
std::optional<unsigned> first_stack_pointer(std::string_view flash) {
  constexpr unsigned words_searched = 8;
  const unsigned reset = word_at(flash, 0);
  const std::size_t start =
      is_jmp(reset) ? 2 * ((reset & 1U) << 16U | word_at(flash, 2)) : 2 * ((reset & 0xfffU) + 1);
  const auto constant = [](unsigned ldi) { return (ldi >> 4U & 0xf0U) | (ldi & 0x0fU); };
  for (std::size_t at = start; at < start + 2 * words_searched; at += 2) {
    const unsigned low = word_at(flash, at);
    const unsigned high = word_at(flash, at + 2);
    if ((low & 0xf0f0U) == 0xe0c0 && (high & 0xf0f0U) == 0xe0d0 &&
        word_at(flash, at + 4) == 0xbfde) {
      return constant(high) << 8U | constant(low);
    }
  }
  return std::nullopt;
}

// Null if the image does not say. Throws for a processor that is not simulated.
const mcu* built_for(const image& firmware) {
  if (!firmware.device.empty()) {
    if (const mcu* named = find_mcu(firmware.device)) {
      return named;
    }
    throw text::input_error(fmt::format("it is built for {}; build it for {}",
                                        text::quote(firmware.device), mcu_names()));
  }
  // Any other value is a stack that the firmware has moved.
  const std::optional<unsigned> stack = first_stack_pointer(firmware.flash);
  if (!stack || (*stack % 0x100 != 0xff && *stack != 0x45f && *stack != 0x85f)) {
    return nullptr;
  }
  for (const mcu& each : all_mcus()) {
    if (each.ram_end == *stack) {
      return &each;
    }
  }
  throw text::input_error(fmt::format(
      "it is built for an AVR whose RAM ends at 0x{:04x}; build it for {}", *stack, mcu_names()));
}

void require_room(const char* memory, std::size_t used, std::size_t size, const mcu& target) {
  if (used > size) {
    throw text::input_error(
        fmt::format("it is too large: it needs {} bytes of {}, and an {} has {}", used, memory,
                    target.name, size));
  }
}

}  // namespace

void refuse_processor(std::string_view kind) {
  throw text::input_error(fmt::format(
      "this is firmware for {} processor, and only AVR is simulated. Run its source on the host "
      "(is31sim sketch, qmk or python, or a platform of docs/reference/platforms.md), let a "
      "simulator such "
      "as "
      "Renode or rp2040js be the bus master (is31sim serve), or capture the real bus (is31sim "
      "replay)",
      kind));
}

void image::place(std::size_t address, std::string_view bytes) {
  if (address >= end_of_addresses) {
    refuse_processor("an ARM or another 32-bit");
  }
  if (bytes.empty() || address >= fuses_base || (address >= ram_base && address < eeprom_base)) {
    return;
  }
  std::string& memory = address < ram_base ? flash : eeprom;
  address -= address < ram_base ? 0 : eeprom_base;
  memory.resize(std::max(memory.size(), address + bytes.size()), '\xff');
  memory.replace(address, bytes.size(), bytes);
}

image parse_image(const std::string& name, std::string contents) {
  constexpr std::size_t after_rp2040_boot_code = 256;
  if (contents.empty()) {
    throw text::input_error("the file is empty");
  }
  if (text::starts_with(contents, "UF2\n")) {
    refuse_processor("an ARM or another 32-bit");
  }
  const bool is_elf = text::starts_with(contents, "\177ELF");
  if (!is_elf &&
      (has_arm_vectors(contents, 0) || has_arm_vectors(contents, after_rp2040_boot_code) ||
       text::starts_with(contents, "DfuSe"))) {
    refuse_processor("an ARM");
  }
  if (is_jmp(word_at(contents, 0)) && is_jmp(word_at(contents, 4))) {
    throw text::input_error(
        "this is an AVR's raw flash, which cannot be checked; give the .elf or the .hex, or make "
        "one "
        "with avr-objcopy -I binary -O ihex");
  }
  image firmware = is_elf ? parse_elf(contents) : parse_hex(name, std::move(contents));
  if (has_arm_vectors(firmware.flash, 0)) {
    refuse_processor("an ARM");
  }
  if (word_at(firmware.flash, 0) == 0xffff) {
    throw text::input_error(
        "it has no code at address 0, where an AVR starts; give the program, not a bootloader or "
        "the "
        "EEPROM's contents");
  }
  if (!is_elf && !is_jmp(word_at(firmware.flash, 0)) && !is_rjmp(word_at(firmware.flash, 0))) {
    throw text::input_error("this is no AVR's firmware: it does not begin with a reset vector");
  }
  return firmware;
}

image read_image(const std::string& path) {
  const os::descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string contents;
  std::array<char, 65536> block;
  ssize_t count = -1;
  while (file.is_open() && (count = read(file.number(), block.data(), block.size())) > 0) {
    if (contents.append(block.data(), count).size() > largest_file) {
      throw text::input_error({path}, "at over 64 MB, this is too large to be an AVR's firmware");
    }
  }
  if (count < 0) {
    throw text::input_error({path}, fmt::format("cannot read it: {}", std::strerror(errno)));
  }
  return text::located({path}, [&] { return parse_image(path, std::move(contents)); });
}

const mcu& mcu_for(const image& firmware, const mcu* chosen) {
  const mcu* own = built_for(firmware);
  if (own == nullptr && chosen == nullptr) {
    throw text::input_error("it does not say what it is built for; give --mcu " + mcu_names());
  }
  if (own != nullptr && chosen != nullptr && own != chosen) {
    throw text::input_error(fmt::format(
        "it is built for another processor than an {}; it fits --mcu {}", chosen->name, own->name));
  }
  const mcu& target = own != nullptr ? *own : *chosen;
  require_room("flash", firmware.flash.size(), target.flash_bytes, target);
  require_room("EEPROM", firmware.eeprom.size(), target.eeprom_bytes, target);
  require_room("RAM", firmware.static_ram_bytes.value_or(0), target.ram_bytes(), target);
  return target;
}

}  // namespace is31sim::avr
