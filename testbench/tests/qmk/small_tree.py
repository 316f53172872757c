"""A small tree with the names of QMK's, and drivers written from the datasheets."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

HEADER = """#pragma once
#include "progmem.h"
#define {CHIP}_LED_COUNT {MATRIX}_LED_COUNT
typedef struct {{ uint8_t driver : 2; uint8_t {fields}; }} {chip}_led_t;
extern const {chip}_led_t PROGMEM g_{chip}_leds[{CHIP}_LED_COUNT];
"""

DRIVER = """#include "{file}.h"
#include "i2c_master.h"
#ifndef {CHIP}_I2C_TIMEOUT
#define {CHIP}_I2C_TIMEOUT 100
#endif
static const uint8_t chips[] = {{
    {CHIP}_I2C_ADDRESS_1,
#ifdef {CHIP}_I2C_ADDRESS_2
    {CHIP}_I2C_ADDRESS_2,
#endif
}};
static uint8_t picture[sizeof chips][{cells}];

static void send(int chip, uint8_t reg, const uint8_t* data, int size) {{
  i2c_write_register(chips[chip] << 1, reg, data, size, {CHIP}_I2C_TIMEOUT);
}}
static void put(int chip, uint8_t reg, uint8_t value) {{ send(chip, reg, &value, 1); }}
static void page(int chip, uint8_t number) {{ {unlock} put(chip, 0xfd, number); }}

void {chip}_flush(void) {{
  for (int chip = 0; chip < sizeof chips; ++chip) {{
    page(chip, {pwm_page});
    send(chip, {first_pwm}, picture[chip], {cells});
  }}
}}
void {chip}_init_drivers(void) {{
  i2c_init();
  {chip}_flush();
  for (int chip = 0; chip < sizeof chips; ++chip) {{
    page(chip, 0);
    for (int reg = 0; reg < {cells} / 8; ++reg) {{ put(chip, reg, 0xff); {no_blink} }}
    {wake}
  }}
}}
#define SET(field, value) picture[g_{chip}_leds[led].driver][g_{chip}_leds[led].field] = value
{setter}
"""

CHIPS = {
    "is31fl3733": dict(
        cells=192, pwm_page=1, first_pwm=0, unlock="put(chip, 0xfe, 0xc5);", no_blink="",
        wake="page(chip, 3); put(chip, 15, 7); put(chip, 16, 7); put(chip, 1, 255); put(chip, 0, 1);",
        name="SW{}_CS{}", rows=12),
    "is31fl3731": dict(
        cells=144, pwm_page=0, first_pwm=0x24, unlock="", no_blink="put(chip, 0x12 + reg, 0);",
        wake="page(chip, 11); put(chip, 10, 1);", name="C{}_{}", rows=9),
}

LABELS = ["Esc", "Q", "W", "E", "A", "S", "D", "Enter"]
# Four keys on each chip, at the same LEDs. Green is on the first line.
ROWS = [f"{{{key // 4}, SW2_CS{key % 4 + 1}, SW1_CS{key % 4 + 1}, SW3_CS{key % 4 + 1}}}"
        for key in range(8)]
FIRST_ROW_LINE = 4
CONFIG = "#define IS31FL3733_I2C_ADDRESS_1 0x50\n#define IS31FL3733_I2C_ADDRESS_2 0x53\n"


def curve(value):
    return value * value // 255


def keyboard_json(count=8, feature="rgb_matrix", driver="is31fl3733", **matrix):
    places = [{"matrix": [key // 4, key % 4], "x": key % 4, "y": key // 4} for key in range(count)]
    keys = [dict(place, label=label) for place, label in zip(places, LABELS)]
    keys[-1]["w"] = 2.25
    leds = [dict(place, x=50 * place["x"], y=20 * place["y"], flags=4) for place in places]
    return {"processor": "atmega32u4", "features": {feature: True},
            "layouts": {"LAYOUT": {"layout": keys}},
            feature: {"driver": driver, "layout": leds, **matrix}}


class TreeTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        values = ", ".join(str(curve(value)) for value in range(256))
        self.write("quantum/led_tables.c", f"const uint8_t CIE1931_CURVE[256] = {{{values}}};\n")
        for chip in CHIPS:
            self.write_driver(chip, chip)
        self.write_driver("is31fl3733", "is31fl3733-mono")

    def write(self, name, text):
        path = self.folder / "qmk" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def write_driver(self, chip, file, name_of=None):
        facts = CHIPS[chip]
        mono = file != chip
        setter = (f"void {chip}_set_value(int led, uint8_t v) {{ SET(v, v); }}" if mono else
                  f"void {chip}_set_color(int led, uint8_t r, uint8_t g, uint8_t b) "
                  "{ SET(r, r); SET(g, g); SET(b, b); }")
        words = dict(facts, chip=chip, CHIP=chip.upper(), file=file, setter=setter,
                     MATRIX="LED_MATRIX" if mono else "RGB_MATRIX", fields="v" if mono else "r, g, b")
        name_of = name_of or facts["name"].format
        names = "".join(f"#define {name_of(led // 16 + 1, led % 16 + 1)} {led}\n"
                        for led in range(facts["cells"]))
        self.write(f"drivers/led/issi/{file}.h", HEADER.format(**words) + names)
        self.write(f"drivers/led/issi/{file}.c", DRIVER.format(**words))

    def write_keyboard(self, rows=ROWS, settings=None, config=CONFIG, name="maker/pad", before="",
                       after="", chip="is31fl3733"):
        self.write(f"keyboards/{name}/keyboard.json", json.dumps(settings or keyboard_json()))
        self.write(f"keyboards/{name}/config.h", config)
        table = "".join(f"    {row},\n" for row in rows)
        return self.write(
            f"keyboards/{name}/{Path(name).name}.c",
            f'#include "quantum.h"\n{before}\n'
            f"const {chip}_led_t PROGMEM g_{chip}_leds[{chip.upper()}_LED_COUNT] = {{\n"
            f"{table}}};\n{after}")

    def is31sim(self, *arguments, status=0, **variables):
        done = subprocess.run(
            [os.environ["IS31SIM"], *arguments], cwd=self.folder, capture_output=True, text=True,
            env={**os.environ, "XDG_CACHE_HOME": str(self.folder / "cache"), **variables}, check=False)
        self.assertEqual(done.returncode, status, done.stdout[-3000:] + done.stderr)
        return done

    def check(self, *options, status=0, name="maker/pad", **variables):
        """Returns the JSON report, with the summary on one line as its "summary"."""
        done = self.is31sim("qmk", f"qmk/keyboards/{name}", "--strict", "--json", "-", *options,
                            status=status, **variables)
        return dict(json.loads(done.stdout), summary=" ".join(done.stderr.split()))

    def refusal(self, *options, name="maker/pad"):
        return self.is31sim("qmk", f"qmk/keyboards/{name}", *options, status=2).stderr
