"""is31sim qmk --firmware."""

import os
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from keyboard_test import lit_leds
from small_tree import CONFIG, ROWS, TreeTest, keyboard_json


class FirmwareTest(TreeTest):
    def test_firmware_runs_on_the_keyboards_board(self):
        self.write_keyboard(ROWS[:4], keyboard_json(4), CONFIG.splitlines()[0])
        source = self.write("main.c", """#include <avr/io.h>
            static void go(uint8_t more) { TWCR = 0x84 | more; while (!(TWCR & 0x80)) {} }
            static void put(uint8_t reg, uint8_t value) {
              go(0x20); TWDR = 0xa0; go(0); TWDR = reg; go(0); TWDR = value; go(0);
              TWCR = 0x94; while (TWCR & 0x10) {}
            }
            static void page(uint8_t number) { put(0xfe, 0xc5); put(0xfd, number); }
            int main(void) {
              TWBR = 72; page(0); put(2, 1); page(1); put(16, 255); page(3); put(1, 255); put(0, 1);
            }""")
        subprocess.run(["avr-gcc", "-Os", "-mmcu=atmega32u4", source, "-o", self.folder / "pad.elf"],
                       check=True)
        report = self.check("--firmware", "pad.elf", "--for", "20ms")
        self.assertEqual(set(lit_leds(report)), {"u1.SW2.CS1"})
        self.assertIn("atmega32u4 at 16 MHz", report["summary"])


if __name__ == "__main__":
    runner = Path(os.environ["IS31SIM"]).parents[1] / "lib/is31sim/is31sim-avr"
    if not shutil.which("avr-gcc") or not runner.exists():
        print("needs avr-gcc and simavr")
        sys.exit(77)
    unittest.main()
