"""What is read from one keyboard's files, and what is made of it."""

import json
import tomllib
import unittest

from small_tree import CONFIG, ROWS, TreeTest, curve, keyboard_json

# The datasheet's average current of one LED at PWM 255: 840 V / REXT, times GCC / 256, PWM / 256
# and a duty of 1 / 12.75.
FULL_LED_MA = 840 / 20 * (255 / 256) ** 2 / 12.75


def lit_leds(report):
    return {f"{chip['name']}.{led['name']}": led["final_ma"]
            for chip in report["chips"] for led in chip["leds"] if led["final_ma"] > 0}


class KeyboardTest(TreeTest):
    def written_board(self, *options):
        self.check("--write-board", "board.toml", *options)
        return tomllib.loads((self.folder / "board.toml").read_text())

    def test_ends_in_white_at_max_brightness_through_the_curve(self):
        self.write_keyboard(settings=keyboard_json(max_brightness=180))
        before = sorted((self.folder / "qmk").rglob("*"))
        report = self.check("--record", "run.i2c")
        self.assertEqual(report["qmk"]["max_brightness"], 180)
        self.assertEqual(len(lit_leds(report)), 24)
        for milliamps in lit_leds(report).values():
            self.assertAlmostEqual(milliamps, FULL_LED_MA * curve(180) / 255, delta=0.01)
        self.assertIn("--set '*.rext=20k'", report["summary"])
        self.assertEqual(sorted((self.folder / "qmk").rglob("*")), before)

    def test_lights_red_then_green_then_blue(self):
        self.write_keyboard()
        for time, line in (("400ms", "SW2"), ("900ms", "SW1"), ("1400ms", "SW3")):
            lit = lit_leds(self.check("--for", time))
            self.assertEqual((len(lit), {name.split(".")[1] for name in lit}), (8, {line}))

    def test_safe_brightness_is_the_highest_that_passes_the_budget(self):
        self.write_keyboard()
        self.check("--set", "*.rext=20k")
        report = self.check("--budget", "40mA", status=1)
        self.assertEqual([each["rule"] for each in report["findings"]], ["over-budget"])
        safe = report["qmk"]["safe_max_brightness"]
        for value, status in ((safe, 0), (safe + 1, 1)):
            self.write_keyboard(config=f"{CONFIG}#define RGB_MATRIX_MAXIMUM_BRIGHTNESS {value}\n")
            self.check("--budget", "40mA", status=status)
        self.assertIsNone(self.check("--budget", "1mA", status=1)["qmk"]["safe_max_brightness"])

    def test_heat_fails_only_once_the_values_are_given(self):
        self.write_keyboard()
        hot = ("--set", "*.theta_ja=400", "--set", "*.ambient=110")
        self.assertIn("would be too hot", self.check(*hot)["summary"])
        report = self.check(*hot, "--set", "*.rext=20k", "--set", "*.vcc=5V", status=1)
        self.assertEqual({each["rule"] for each in report["findings"]}, {"over-temperature"})

    def test_board_file_has_parts_pins_clock_and_keys(self):
        settings = dict(keyboard_json(), processor="STM32F411")
        self.write_keyboard(settings=settings)
        self.write("keyboards/maker/config.h", "#define IS31FL3733_SDB_PIN B5\n"
                   "#define IS31FL3733_PWM_FREQUENCY 0\n#define EEPROM_I2C_24LC256\n"
                   "#define EXTERNAL_EEPROM_I2C_BASE_ADDRESS 0xA8\n")
        board = self.written_board("--set", "u2.rext=27k", "--record", "run.i2c")
        self.assertEqual([(chip["part"], chip["address"], chip["gpio"], chip.get("rext"))
                          for chip in board["chip"]],
                         [("IS31FL3733B", 0x50, {"SDB": "B5"}, None),
                          ("IS31FL3733B", 0x53, {"SDB": "B5"}, "27k")])
        self.assertEqual(board["chip"][0]["leds"]["red"], ["SW2.CS1-4"])
        self.assertEqual(board["bus"]["clock"], "100kHz")
        self.assertEqual(board["device"][0]["address"], 0x54)
        self.assertEqual(board["pixel"][7], {"label": "Enter", "at": [3, 1], "size": [2.25, 1],
                                             "leds": ["u2.SW2.CS4", "u2.SW1.CS4", "u2.SW3.CS4"]})
        again = json.loads(self.is31sim("run", "run.i2c", "--board", "board.toml", "--json", "-").stdout)
        self.assertEqual(lit_leds(again), lit_leds(self.check("--set", "u2.rext=27k")))

    def test_board_file_replaces_no_input(self):
        source = self.write_keyboard()
        text = source.read_text()
        self.assertIn("choose another name", self.refusal("--write-board", str(source)))
        self.assertEqual(source.read_text(), text)

    def test_board_file_replaces_only_its_own_kind(self):
        self.write_keyboard()
        for name, text in [("leds.c", "int lit;\n"), ("lit.i2c", "wait 1s\n"),
                           ("mine.toml", '[[chip]]\npart = "3733"\naddress = 0x50\n')]:
            (self.folder / name).write_text(text)
            self.assertIn("would be lost", self.refusal("--write-board", name))
            self.assertEqual((self.folder / name).read_text(), text)
        self.check("--write-board", "board.toml")
        self.check("--write-board", "board.toml", "--budget", "2A")
        self.assertIn("budget", (self.folder / "board.toml").read_text())

    def test_terminal_shows_the_keys_with_underglow_around_them(self):
        settings = keyboard_json()
        settings["rgb_matrix"]["layout"].append({"x": 50, "y": 30, "flags": 2})
        self.write_keyboard([*ROWS, "{1, SW2_CS5, SW1_CS5, SW3_CS5}"], settings)
        lines = self.is31sim("qmk", "qmk/keyboards/maker/pad").stdout.splitlines()
        self.assertEqual([line.split() for line in lines[2:5]],
                         [["@@@"] * 4, ["@@@"] * 3 + ["@" * 8], ["@"]])

    def test_single_colour(self):
        rows = [f"{{0, SW1_CS{key + 1}}}" for key in range(8)]
        self.write_keyboard(rows, keyboard_json(feature="led_matrix"), CONFIG.splitlines()[0])
        self.assertEqual(set(lit_leds(self.check())), {f"u1.SW1.CS{key + 1}" for key in range(8)})

    def test_older_tree_with_its_layout_in_c(self):
        self.write_driver("is31fl3733", "is31fl3733", lambda row, column: f"{chr(64 + row)}_{column}")
        settings = keyboard_json()
        del settings["rgb_matrix"], settings["features"]
        for key in settings["layouts"]["LAYOUT"]["layout"]:
            del key["label"]
        self.write_keyboard(
            ["{0, B_1, A_1, C_1}", "{0, B_2, A_2, C_2}", "{1, B_1, A_1, C_1}"], settings,
            after="#define __ NO_LED\nled_config_t g_led_config = {{{1, __, __, 0}},\n"
                  "{{224 / 2, 0}, {0, 0}, {56.5, 64}}, {4, LED_FLAG_KEYLIGHT, 2}};\n")
        folder = self.folder / "qmk/keyboards/maker/pad"
        (folder / "keyboard.json").rename(folder / "info.json")
        self.write("keyboards/maker/pad/rules.mk", "RGB_MATRIX_ENABLE = yes # on\n"
                   "RGB_MATRIX_DRIVER = IS31FL3733\n")
        self.write("keyboards/maker/keymaps/default/keymap.c",
                   "keymaps[] = {LAYOUT(KC_ESC, KC_1, KC_2, LT(1, KC_SPC), KC_A, KC_B, KC_C, MO(1))};")
        pixels = self.written_board()["pixel"]
        self.assertEqual([(pixel.get("label"), pixel["at"][0]) for pixel in pixels[:2]],
                         [("Space", 3), ("Esc", 0)])
        self.assertGreater(pixels[2]["at"][1], 1)  # underglow, below the keys

    def test_table_among_things_that_we_lack(self):
        self.write("keyboards/maker/lib/chips.h", "#include <hal.h>\nenum chips { LEFT, RIGHT };\n")
        rows = [row.replace("{1,", "{RIGHT,") for row in ROWS]
        rows[0] = "KEY(1)"
        rows[1] = "{.driver = 0, .g = SW1_CS2, .r = SW2_CS2, .b = SW3_CS2}"
        rows[2] = f"\n#ifdef RGB_MATRIX_ENABLE\n{rows[2]}\n#else\n{{3, 0, 0, 0}}\n#endif\n"
        self.write_keyboard(
            rows, before='#include <ch.h> /* of\nChibiOS */\n#include "../lib/chips.h"\n'
            '#include "../../nowhere.h"\n#if !PAL_HAS(1)\n#error no PAL\n#endif\n'
            "#define KEY(n) {LEFT, SW2_CS##n, SW1_CS##n, SW3_CS##n}\nunknown_t thing = {1};",
            after="void f(void) { palSetLine(LINE_X); }\n")
        self.assertEqual(len(lit_leds(self.check())), 24)

    def test_files_as_people_save_them(self):
        source = self.write_keyboard()
        clean = self.check()
        loose = json.dumps(keyboard_json(), indent=1).replace('"\n', '", // x\n').replace("},\n", "}\n")
        self.write("keyboards/maker/pad/keyboard.json", ("/* pad */" + loose).encode("utf-16"))
        source.write_bytes(b"\xef\xbb\xbf" + source.read_bytes().replace(b"\n", b"\r\n"))
        self.assertEqual(self.check(), clean)

    def test_compiles_again_only_after_a_change(self):
        compiler = self.write("compiler", '#!/bin/sh\necho >> "$0.log"\nexec c++ "$@"\n')
        compiler.chmod(0o755)
        self.write_keyboard()

        def calls():
            self.check(IS31SIM_CXX=str(compiler))
            return len(compiler.with_suffix(".log").read_text())

        first = calls()
        self.assertEqual(calls(), first)
        self.write("keyboards/maker/config.h", "#define RGB_MATRIX_MAXIMUM_BRIGHTNESS 99\n")
        self.assertEqual(calls(), 2 * first)

    def test_led_that_the_driver_leaves_dark_fails(self):
        self.write_keyboard()
        driver = self.folder / "qmk/drivers/led/issi/is31fl3733.c"
        driver.write_text(driver.read_text().replace("reg, 0xff", "reg, 0xfd"))
        self.assertIn("SW2.CS2, the red of key 'Q' (LED 1), stays dark", self.check(status=1)["summary"])

    def test_timeout_too_short_for_the_clock_fails(self):
        config = CONFIG + "#define IS31FL3733_I2C_TIMEOUT 10\n"  # 194 bytes take 17.5 ms at 100 kHz
        self.write_keyboard(settings=dict(keyboard_json(), processor="STM32F411"), config=config)
        self.assertIn("timeout of 10 ms", self.check(status=1)["summary"])
        self.check("--bus", "400kHz")

    def test_what_cannot_be_checked_is_refused_with_its_cause(self):
        self.write_keyboard([*ROWS[:7], "{0, 1, 2, nonsense}"])
        self.assertRegex(self.refusal(), r"maker/pad: it does not compile: \S*pad\.c:11:.*nonsense")
        self.write_keyboard([ROWS[0] + ROWS[1]])
        self.assertIn("pad.c:4: this row", self.refusal())
        self.write_keyboard(config="")
        self.assertIn("defines IS31FL3733_I2C_ADDRESS_1", self.refusal())
        self.write_keyboard(settings=dict(keyboard_json(), processor="RP2040"))
        self.assertIn("'RP2040'", self.refusal("--firmware", "pad.hex"))
        self.write("keyboards/maker/pad/keyboard.json", '{\n"rgb_matrix" {}}')
        self.assertIn("keyboard.json:2: expected :", self.refusal())
        self.assertIn("No such file", self.refusal(name="maker/absent"))
        self.assertIn("QMK tree", self.refusal(name="../drivers"))


if __name__ == "__main__":
    unittest.main()
