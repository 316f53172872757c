#include <elf.h>

#include <algorithm>
#include <cstring>

#include "testbench/platforms/avr/image.h"
#include "testbench/support/text/errors.h"

namespace is31sim::avr {
namespace {

std::string_view slice(std::string_view file, std::size_t offset, std::size_t size) {
  if (offset > file.size() || size > file.size() - offset) {
    throw text::input_error("this ELF file is cut short or damaged");
  }
  return file.substr(offset, size);
}

template <typename Structure>
Structure structure_at(std::string_view file, std::size_t offset) {
  Structure read;
  std::memcpy(&read, slice(file, offset, sizeof read).data(), sizeof read);
  return read;
}

std::string_view string_at(std::string_view table, std::size_t offset) {
  const std::string_view rest = slice(table, offset, table.size() - std::min(offset, table.size()));
  return rest.substr(0, rest.find('\0'));
}

void require_avr(const Elf32_Ehdr& header) {
  switch (header.e_machine) {
    case EM_AVR:
      break;
    case EM_ARM:
      refuse_processor("an ARM");
    case EM_XTENSA:
      refuse_processor("an Xtensa");
    case EM_RISCV:
      refuse_processor("a RISC-V");
    case EM_386:
    case EM_X86_64:
    case EM_AARCH64:
      throw text::input_error(
          "this is a computer's program, not firmware; is31sim exec runs those");
    default:
      refuse_processor("another kind of");
  }
  if (header.e_type != ET_EXEC) {
    throw text::input_error("this is an object file; link it first");
  }
}

// After the note's header and its name, avr-libc has six sizes, then a table that leads to the
// name.
std::string_view device_in(std::string_view note) {
  constexpr std::size_t table = sizeof(Elf32_Nhdr) + 4 + 6 * sizeof(Elf32_Word);
  return string_at(note, table + structure_at<Elf32_Word>(note, table) +
                             structure_at<Elf32_Word>(note, table + sizeof(Elf32_Word)));
}

}  // namespace

image parse_elf(std::string_view contents) {
  constexpr Elf32_Addr ram_page = 0x80;
  const auto header = structure_at<Elf32_Ehdr>(contents, 0);
  require_avr(header);
  image firmware;
  for (std::size_t index = 0; index < header.e_phnum; ++index) {
    const auto segment =
        structure_at<Elf32_Phdr>(contents, header.e_phoff + index * sizeof(Elf32_Phdr));
    if (segment.p_type == PT_LOAD) {
      firmware.place(segment.p_paddr, slice(contents, segment.p_offset, segment.p_filesz));
    }
  }

  const auto section = [&](std::size_t index) {
    return structure_at<Elf32_Shdr>(contents, header.e_shoff + index * sizeof(Elf32_Shdr));
  };
  const auto bytes_of = [&](const Elf32_Shdr& each) {
    return slice(contents, each.sh_offset, each.sh_size);
  };
  std::size_t ram_bytes = 0;
  for (std::size_t index = 0; index < header.e_shnum; ++index) {
    const Elf32_Shdr each = section(index);
    const std::string_view name = string_at(bytes_of(section(header.e_shstrndx)), each.sh_name);
    if (name == ".note.gnu.avr.deviceinfo") {
      firmware.device = device_in(bytes_of(each));
    }
    firmware.dwarf_line_bytes += name == ".debug_line" ? each.sh_size : 0;
    firmware.stabs_bytes += name == ".stab" ? each.sh_size : 0;
    if ((each.sh_flags & SHF_ALLOC) != 0 && each.sh_addr >> 16U == ram_page) {
      ram_bytes += each.sh_size;
    }
  }
  firmware.static_ram_bytes = ram_bytes;
  return firmware;
}

}  // namespace is31sim::avr
