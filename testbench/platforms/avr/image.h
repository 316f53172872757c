// An AVR's firmware, from an ELF or an Intel HEX file. simavr's own loaders trust their input.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "testbench/platforms/avr/mcu.h"

namespace is31sim::avr {

struct image {
  std::string flash, eeprom;  // from address 0, with FFh in the gaps
  // Only an ELF has these.
  std::string device;
  std::optional<std::size_t> static_ram_bytes;
  std::size_t dwarf_line_bytes = 0, stabs_bytes = 0;

  // At an address of avr-gcc's, which has the EEPROM and the fuses above the flash.
  void place(std::size_t address, std::string_view bytes);
};

// All of these throw text::input_error; only read_image() always gives a location.
image read_image(const std::string& path);
image parse_image(const std::string& name, std::string contents);
image parse_elf(std::string_view contents);
image parse_hex(const std::string& name, std::string contents);

// `chosen`, if the image suits it; with none, the one that the image was built for.
const mcu& mcu_for(const image& firmware, const mcu* chosen);

[[noreturn]] void refuse_processor(std::string_view kind);  // "an ARM"

}  // namespace is31sim::avr
