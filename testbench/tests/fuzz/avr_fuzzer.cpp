// An AVR's firmware file, as ELF or Intel HEX.
#include <cstdint>
#include <cstdlib>

#include "testbench/platforms/avr/image.h"
#include "testbench/support/text/errors.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace avr = is31sim::avr;
  try {
    const avr::image firmware = avr::parse_image("fuzz", {data, data + size});
    const avr::mcu& target = avr::mcu_for(firmware, &avr::all_mcus().front());
    if (firmware.flash.empty() || firmware.flash.size() > target.flash_bytes) {
      std::abort();
    }
  } catch (const is31sim::text::input_error&) {
  }
  return 0;
}
