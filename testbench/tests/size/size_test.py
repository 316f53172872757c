"""`is31sim size` against the datasheets' worked values, and its suggestions against real runs."""

import json
import re
import unittest
from pathlib import Path

from runs import RunTest, select_page

KEYBOARD = str(Path(__file__).parents[3] / "examples/keyboard/keyboard.toml")
TWO_CHIPS = ("--chip", "3733@0x50", "--chip", "3733@0x53")


def burst(address, register, count, value):
    return f"w{count + 1}@{address} {register} {value}=\n"


def light_matrix(address, gcc, pwm):
    return (select_page(0, address) + burst(address, 0, 24, 255) + select_page(1, address) +
            burst(address, 0, 192, pwm) + select_page(3, address) + f"w3@{address} 0 1 {gcc}\n")


def light_outputs(address, _gcc, pwm):
    return (burst(address, 0x05, 28, pwm) + burst(address, 0x2a, 28, 1) +
            f"w2@{address} 0x25 0\nw2@{address} 0 1\n")


def light_frame(address, _gcc, pwm):
    return (f"w2@{address} 0xfd 0\n" + burst(address, 0, 18, 255) + burst(address, 0x12, 18, 0) +
            burst(address, 0x24, 144, pwm) + f"w2@{address} 0xfd 11\nw2@{address} 0x0a 1\n")


def light_scaled(address, gcc, pwm):
    pages = zip((180, 171, 180, 171), (pwm, pwm, 255, 255))
    return ("".join(select_page(page, address) + burst(address, 0, count, value)
                    for page, (count, value) in enumerate(pages)) +
            select_page(4, address) + f"w3@{address} 0 1 {gcc}\n")


def light_tuned(address, _gcc, pwm):
    return "".join(f"w2@{address} 0xfd {page}\n" + burst(address, 0, count, value)
                   for page, count, value in ((0, 24, 255), (1, 192, pwm), (4, 12, 255), (3, 1, 1)))


MATRICES = {0x50: light_matrix, 0x53: light_matrix}


class SizeTest(RunTest):
    def size(self, *options, status=0):
        self.is31sim("size", *options, "--json", "size.json", status=status)
        return json.loads((self.folder / "size.json").read_text())

    def findings(self, chips, *options, gcc=255, pwm=255):
        """The warnings and errors of a run with every LED lit, as their fixes by rule."""
        steps = "".join(light(address, gcc, pwm) for address, light in chips.items())
        (self.folder / "lit.i2c").write_text(steps + "wait 2s\n")
        allowed = [word for rule in ("over-budget", "over-temperature", "bus-timing")
                   for word in ("--allow", rule)]
        self.is31sim("run", "lit.i2c", *options, *allowed, "--json", "run.json")
        report = json.loads((self.folder / "run.json").read_text())
        return {found["rule"]: found["mend"] for found in report["findings"]
                if found["severity"] != "note"}

    def assert_just_inside(self, rule, chips, *board, corner="typ"):
        """Each suggestion passes, and one step further breaks `rule`."""
        sized = self.size(*board)
        pick = (lambda fields: fields) if corner == "typ" else (lambda fields: fields["worst_case"])
        options = (*board, "--current", corner)

        def rexts(field, factor=1):
            return [word for chip in sized["chips"] if pick(chip)[field]
                    for word in ("--set", f"{chip['name']}.rext={pick(chip)[field] * factor:.1f}")]

        if rexts("min_rext_ohms"):
            self.assertEqual(self.findings(chips, *options, *rexts("min_rext_ohms")), {})
            self.assertIn(rule, self.findings(chips, *options, *rexts("min_rext_ohms", 0.999)))
            self.assertEqual(self.findings(chips, *options, *rexts("e96_rext_ohms")), {})
        for setting, value in (("gcc", pick(sized["chips"][0])["max_gcc"]),
                               ("pwm", pick(sized)["max_pwm"])):
            if value is not None:
                self.assertEqual(self.findings(chips, *options, **{setting: value}), {})
                self.assertIn(rule, self.findings(chips, *options, **{setting: value + 1}))
        self.assertIsNotNone(pick(sized)["max_pwm"])


class Power(SizeTest):
    def test_full_load_is_the_datasheets(self):
        chip = self.size("--chip", "3733b@0x50,vf=3.5V")["chips"][0]
        for field, value in (("average_ma", 629.5), ("peak_ma", 671.4), ("power_mw", 951.3),
                             ("junction_celsius", 60.7), ("min_vcc_volts", 3.95)):
            self.assertAlmostEqual(chip[field], value, delta=0.051, msg=field)
        self.assertAlmostEqual(chip["worst_case"]["average_ma"], 627.5 * 46 / 42 + 3, delta=0.1)
        self.assertAlmostEqual(chip["worst_case"]["min_vcc_volts"], 4.1)

    def test_two_chips_on_usb(self):
        # 496 mA is left of the 1255.1 mA that the LEDs want.
        sized = self.size(*TWO_CHIPS, "--budget", "500mA")
        self.assertAlmostEqual(sized["chips"][1]["min_rext_ohms"], 20000 * 1255.08 / 496, delta=2)
        self.assertEqual(sized["chips"][1]["e96_rext_ohms"], 51100)
        self.assertEqual((sized["chips"][0]["max_gcc"], sized["max_pwm"]), (100, 100))
        self.assertFalse(sized["fits_as_given"])

    def test_suggestions_are_just_inside_the_budget(self):
        for corner in ("typ", "max"):
            self.assert_just_inside("over-budget", MATRICES, *TWO_CHIPS, "--budget", "500mA",
                                    corner=corner)

    def test_suggestions_are_just_inside_the_junction_limit(self):
        self.assert_just_inside("over-temperature", {0x50: light_matrix}, "--chip",
                                "3733b@0x50,vf=2V,ambient=85")

    def test_suggestions_for_mixed_parts_and_for_a_board_file(self):
        self.assert_just_inside("over-budget", {0x50: light_matrix, 0x3c: light_outputs}, "--chip",
                                "3738@0x50,rext=27k", "--chip", "3235a@0x3c", "--budget", "900mA")
        self.assert_just_inside("over-budget", MATRICES, "--board", KEYBOARD)

    def test_suggestions_for_parts_with_no_gcc_with_scaling_and_with_no_rext(self):
        for chip, light, average_ma, peak_ma, has_rext, has_gcc in (
                ("3731@0x74", light_frame, 466.2, 545.7, True, False),
                ("3741a@0x30", light_scaled, 1316.2, 1486.1, True, True),
                ("snled27351@0x74", light_tuned, 640.2, 642.7, False, False)):
            sized = self.size("--chip", chip)["chips"][0]
            self.assertAlmostEqual(sized["average_ma"], average_ma, delta=0.1)
            self.assertAlmostEqual(sized["peak_ma"], peak_ma, delta=0.1)
            self.assertEqual((sized["min_rext_ohms"] is not None, sized["max_gcc"] is not None),
                             (has_rext, has_gcc))
            self.assert_just_inside("over-budget", {int(chip[-4:], 16): light}, "--chip", chip,
                                    "--budget", "300mA")

    def test_with_no_budget_the_datasheets_range_binds(self):
        matrix, outputs = self.size("--chip", "3733@0x50", "--chip", "3235a@0x3c")["chips"]
        self.assertAlmostEqual(matrix["min_rext_ohms"], 840 / 0.046 * 255 / 256, delta=1)
        self.assertEqual((outputs["min_rext_ohms"], outputs["max_gcc"]), (2000, None))
        self.assertEqual((matrix["rext_limit"], matrix["max_gcc"]), ("current", 255))

    def test_every_part_is_sized(self):
        parts = re.findall(r"^(\w+) .*?(0x\w\w)", self.is31sim("parts").decode(), re.MULTILINE)
        self.assertGreaterEqual(len(parts), 6)
        for part, address in parts:
            sized = self.size("--chip", f"{part}@{address}", "--budget", "100mA")
            self.assertGreater(sized["average_ma"], 300, part)
            self.assertLess(sized["max_pwm"], 85, part)


class Fixes(SizeTest):
    def assert_fix_is_just_enough(self, rule, chips, *board):
        fix = self.findings(chips, *board, gcc=240)[rule]
        gcc, pwm, kilohms = re.search(r"from 240 to (\d+).* (\d+)/255.* to (\S+) kΩ", fix).groups()
        for step, rules in ((0, []), (1, [rule])):
            for changed in (self.findings(chips, *board, gcc=int(gcc) + step),
                            self.findings(chips, *board, gcc=240, pwm=int(pwm) + step),
                            self.findings(chips, *board, "--set",
                                          f"*.rext={float(kilohms) / 1.03**step:.2f}k", gcc=240)):
                self.assertEqual(list(changed), rules, fix)

    def test_over_budget_gives_values_that_just_do(self):
        self.assert_fix_is_just_enough("over-budget", MATRICES, *TWO_CHIPS, "--budget", "100mA")

    def test_over_temperature_gives_values_that_just_do(self):
        self.assert_fix_is_just_enough("over-temperature", {0x50: light_matrix}, "--chip",
                                       "3733b@0x50,vf=2V,ambient=85")

    def test_a_fix_names_only_what_the_parts_have(self):
        mixed = self.findings({0x50: light_matrix, 0x3c: light_outputs}, "--chip", "3733@0x50",
                              "--chip", "3235a@0x3c", "--budget", "500mA")["over-budget"]
        # 489 mA is left for LEDs that want 627.5 and 642.7.
        self.assertIn(": scale the PWM values by 98/255, or multiply each REXT by 2.6,", mixed)
        tuned = self.findings({0x74: light_tuned}, "--chip", "snled27351@0x74", "--budget", "100mA")
        self.assertNotRegex(tuned["over-budget"], "REXT|global")
        starved = self.findings(MATRICES, *TWO_CHIPS, "--budget", "3mA")
        self.assertIn("4 mA with every LED off", starved["over-budget"])


class Bus(SizeTest):
    def test_a_frame_takes_nine_clocks_a_byte_and_three_a_transaction(self):
        bus = self.size(*TWO_CHIPS, "--fps", "60")["buses"][0]
        self.assertAlmostEqual(bus["max_frames_per_s"], 400e3 / (2 * (194 * 9 + 3)), places=3)
        self.assertEqual((bus["min_clock_hz"], bus["max_pull_up_ohms"]), (400e3, None))
        for rate, clock in ((28, 100e3), (29, 400e3), (115, 1e6)):
            self.assertEqual(self.size(*TWO_CHIPS, f"--fps={rate}")["buses"][0]["min_clock_hz"], clock)

    def test_each_bus_has_its_own_figures_and_a_switch_costs_time(self):
        plain, switched = self.size(
            "--chip", "3235a@0x3c,bus=1", "--device", "TCA9548A@0x70,bus=2", "--chip",
            "3733@0x50,via=mux.0", "--chip", "3733@0x50,via=mux.1", "--overhead", "10us")["buses"]
        self.assertAlmostEqual(1 / plain["max_frames_per_s"], (33 * 9 + 6) / 400e3 + 20e-6)
        self.assertAlmostEqual(1 / switched["max_frames_per_s"], 2 * (196 * 9 + 6) / 400e3 + 40e-6)
        self.assertEqual((switched["number"], switched["max_clock_hz"]), (2, 400e3))

    def test_a_picture_on_two_pages_needs_their_selects(self):
        bus = self.size("--chip", "3741@0x30")["buses"][0]
        self.assertAlmostEqual(400e3 / bus["max_frames_per_s"], (182 + 173 + 4 * 3) * 9 + 6 * 3)

    def test_the_pull_ups_are_just_inside(self):
        for clock, least, most in (("100kHz", 1533.3, 11802.2), ("400kHz", 1533.3, 3540.7),
                                   ("1MHz", 230, 1416.3)):
            board = (*TWO_CHIPS, "--bus", clock, "--set", "bus.capacitance=100pF")
            bus = self.size(*board)["buses"][0]
            self.assertAlmostEqual(bus["min_pull_up_ohms"], least, delta=0.1)
            self.assertAlmostEqual(bus["max_pull_up_ohms"], most, delta=0.1)
            for ohms, rules in ((most - 1, []), (most + 1, ["bus-timing"]), (least + 1, []),
                                (least - 1, ["electrical-limit"])):
                found = self.findings(MATRICES, *board, "--set", f"bus.pull_up={ohms:.1f}")
                self.assertEqual(list(found), rules, ohms)

    def test_the_fix_of_a_slow_rise_gives_values(self):
        def fix(*keys):
            options = [word for key in keys for word in ("--set", "bus." + key)]
            return self.findings(MATRICES, *TWO_CHIPS, *options).get("bus-timing")

        self.assertIn("1.54 kΩ to 3.54 kΩ, or cut the bus capacitance by at least 24.7 %",
                      fix("pull_up=4.7k", "capacitance=100pF"))
        self.assertIsNone(fix("pull_up=4.7k", "capacitance=75.3pF"))
        self.assertRegex(fix("pull_up=4.7k", "capacitance=400pF"), "1.54 kΩ, the least.* 42.6 %")
        self.assertIsNone(fix("pull_up=1.54k", "capacitance=229.6pF"))
        self.assertIn("at least 25.0 %", fix("rise=400ns"))


class Scan(SizeTest):
    def test_flash_rates_exposure_and_capacitance(self):
        settings = self.size("--chip", "3733b@0x50", "--ripple", "100mV")["chips"][0]["pwm_settings"]
        self.assertEqual([each["audible"] for each in settings], [True, True, False, True, True])
        self.assertAlmostEqual(settings[0]["flash_hz"], 1e6 / (12 * 116.875))
        self.assertAlmostEqual(settings[2]["min_exposure_s"], 120 * 37.43e-6)
        self.assertAlmostEqual(settings[0]["min_capacitance_farads"] * 1e6,
                               0.6694 * 116.875 / 4 / 0.1, delta=0.1)


class Answers(SizeTest):
    def test_a_wish_that_cannot_be_met_names_its_limit(self):
        behind_switch = ("--device", "TCA9548A@0x70", "--chip", "3733@0x50,via=mux.0")
        for options, limit, words in (
                ((*TWO_CHIPS, "--budget", "3mA"), "budget", "4 mA with every LED off"),
                (("--chip", "3733@0x50,ambient=125"), "temperature", "125 °C"),
                (("--chip", "3733@0x50,vcc=3.3V,vf=3.1V"), "headroom", "3.55 V"),
                ((*TWO_CHIPS, "--fps", "300"), "frame-rate", "1 MHz, which gives 285"),
                ((*TWO_CHIPS, "--fps", "60", "--bus", "100kHz"), "frame-rate", "400 kHz would"),
                ((*behind_switch, "--fps", "240"), "frame-rate", "mux (TCA9548A)"),
                ((*behind_switch, "--bus", "1MHz"), "bus-clock", "mux (TCA9548A)"),
                ((*TWO_CHIPS, "--set", "bus.capacitance=400pF"), "pull-up", "230 pF")):
            (unmet,) = self.size(*options, status=1)["unmet"]
            self.assertEqual(unmet["limit"], limit)
            self.assertIn(words, unmet["why"])
        self.assertIn(b"NOT MET", self.is31sim("size", *TWO_CHIPS, "--budget", "3mA", status=1))

    def test_the_screen_rounds_to_the_safe_side_and_stays_short_for_a_wall(self):
        wall = [word for index in range(16) for word in ("--chip", f"3733@{0x50 + index}")]
        lines = self.is31sim("size", *wall, "--budget", "4000mA").decode().splitlines()
        self.assertLess(len(lines), 30)
        self.assertLessEqual(max(map(len, lines)), 100)
        self.assertIn("50.7 kΩ: buy 51.1 kΩ", "".join(lines))
        self.assertIn("1.54 kΩ to 3.54 kΩ", "".join(lines))

    def test_asks_for_a_change_only_if_a_limit_is_passed(self):
        self.assertIn(b"Set one of these", self.is31sim("size", *TWO_CHIPS, "--budget", "500mA"))
        self.assertNotIn(b"Set one of these", self.is31sim("size", *TWO_CHIPS, "--budget", "2A"))

    def test_json_has_standard_output_to_itself(self):
        printed = self.is31sim("size", *TWO_CHIPS, "--budget", "3mA", "--json", "-", status=1)
        self.assertEqual(json.loads(printed)["format"], "is31sim-sizing")

    def test_bad_input_is_refused_and_the_board_file_is_kept(self):
        board = self.folder / "board.toml"
        board.write_text(Path(KEYBOARD).read_text())
        for options in ((), (*TWO_CHIPS, "--fps", "0"), (*TWO_CHIPS, "--ripple", "0V"),
                        ("--board", "board.toml", "--json", "board.toml")):
            self.assertEqual(self.is31sim("size", *options, status=2), b"")
        self.assertEqual(board.read_text(), Path(KEYBOARD).read_text())


if __name__ == "__main__":
    unittest.main()
