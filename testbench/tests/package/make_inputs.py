"""make_inputs.py FOLDER: the files for use_archive.sh that a bare system cannot make."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from small_tree import TreeTest

# Register and value: these light SW1.CS1 of an IS31FL3733.
WRITES = [(0xFE, 0xC5), (0xFD, 0), (0, 1), (0xFE, 0xC5), (0xFD, 1), (0, 255),
          (0xFE, 0xC5), (0xFD, 3), (1, 255), (0, 1)]

FIRMWARE = """#include <avr/io.h>
static const uint8_t writes[] = {%s};
static void go(uint8_t more) { TWCR = 0x84 | more; while (!(TWCR & 0x80)) {} }
int main(void) {
  TWBR = 72;
  for (uint8_t at = 0; at < sizeof writes; at += 2) {
    go(0x20); TWDR = 0xa0; go(0); TWDR = writes[at]; go(0); TWDR = writes[at + 1]; go(0);
    TWCR = 0x94; while (TWCR & 0x10) {}
  }
}
"""


def write_keyboard(folder):
    tree = TreeTest()
    tree.setUp()
    tree.write_keyboard()
    shutil.copytree(tree.folder / "qmk", folder / "qmk")
    tree.doCleanups()


def write_capture(folder):
    """A sigrok session, which is a zip file. SCL is bit 0 and SDA is bit 1."""
    levels = []
    for write in WRITES:
        levels += [3, 3, 1, 0]
        for byte in (0xA0, *write):
            for bit in f"{byte:08b}0":
                levels += [2 * int(bit) + clock for clock in (0, 1, 1, 0)]
        levels += [0, 1, 3, 3]
    with zipfile.ZipFile(folder / "light.sr", "w", zipfile.ZIP_DEFLATED) as capture:
        capture.writestr("version", "2")
        capture.writestr("metadata", "[device 1]\ncapturefile=logic-1\ntotal probes=2\n"
                         "samplerate=4 MHz\nprobe1=SCL\nprobe2=SDA\nunitsize=1\n")
        capture.writestr("logic-1-1", bytes(level for level in levels for _ in range(10)))


def write_firmware(folder):
    source = FIRMWARE % ", ".join(str(byte) for write in WRITES for byte in write)
    subprocess.run(["avr-gcc", "-Os", "-mmcu=atmega328p", "-xc", "-", "-o", folder / "light.elf"],
                   input=source, text=True, check=True)


inputs = Path(sys.argv[1])
inputs.mkdir()
(inputs / "writes.txt").write_text("".join(f"{register} {value}\n" for register, value in WRITES))
write_keyboard(inputs)
write_capture(inputs)
if shutil.which("avr-gcc"):
    write_firmware(inputs)
