"""Reads the JSON and JUnit reports with parsers that are not ours."""

import json
import os
import unittest
from xml.etree import ElementTree

from runs import HOSTILE, LIT, RunTest

LOCKED = LIT + "w2@0x50 0xfd 0x00\n"
LOCKED_LINE = LOCKED.count("\n")
BAD_NAME = os.fsdecode(HOSTILE.replace("/", "").encode() + b"\x1b\x01\xff\xef\xbf\xbf\n.i2c")


class Json(RunTest):
    def report(self, steps, *options, **keywords):
        output = self.run_steps(steps, "--json", "-", *options, **keywords).decode()
        self.assertEqual(output.count("\n"), 1)
        return json.loads(output)

    def test_has_the_promised_fields(self):
        report = self.report(LOCKED + "expect u1 SW1.CS1 on\n", status=1)
        supply = "final_ma mean_ma max_ma peak_ma"
        bus = "transactions bytes nacks busy_s load other_transactions unapplied_bytes"
        for value, names in [
            (report, "format version name corner passed ending ending_detail time_s bus buses "
                     "timing supply chips findings expectations assumptions remarks"),
            (report["bus"], bus),
            (report["buses"][0], "number " + bus),
            (report["timing"], "first_light_s updates longest_update_s updates_per_s torn_frames cpu"),
            (report["supply"], supply + " max_is_bound peak_is_bound"),
            (report["chips"][0], "name part address bus via state supply final_power_mw "
                                 "final_junction_c max_junction_c leds"),
            (report["chips"][0]["supply"], supply),
            (report["chips"][0]["leds"][0], "name final_ma mean_ma"),
            (report["findings"][0], "rule severity count chip address bus time_s file line "
                                    "message mend allowed"),
            (report["expectations"][0], "file line passed time_s message"),
        ]:
            self.assertEqual(list(value), names.split())

    def test_gives_figures_in_the_units_of_their_names(self):
        report = self.report(LIT, "--for", "250ms")
        chip = report["chips"][0]
        self.assertEqual((report["format"], report["version"]), ("is31sim-report", 1))
        self.assertEqual((report["time_s"], report["timing"]["updates_per_s"]), (0.25, 4))
        self.assertEqual((chip["part"], chip["address"], chip["state"]),
                         ("IS31FL3733", 80, "running"))
        self.assertEqual(len(chip["leds"]), 192)
        self.assertAlmostEqual(chip["leds"][0]["final_ma"], 2.320, places=3)
        self.assertAlmostEqual(report["supply"]["final_ma"], 2 + 2.320, places=3)
        self.assertAlmostEqual(chip["final_power_mw"], 4.320 * 5 - 2.320 * 3, places=2)
        self.assertEqual(report["bus"]["bytes"], 28)
        self.assertAlmostEqual(report["bus"]["busy_s"], (28 * 9 + 9 * 3) / 400e3)

    def test_has_null_where_a_field_does_not_apply(self):
        report = self.report("w1@0x51 0\n", "--expect", "u1 SW1.CS1 off", status=1)
        self.assertIsNone(report["timing"]["first_light_s"])
        self.assertIsNone(report["timing"]["longest_update_s"])
        self.assertIsNone(report["expectations"][0]["line"])
        no_ack = next(one for one in report["findings"] if one["rule"] == "no-ack")
        self.assertEqual((no_ack["chip"], no_ack["address"], no_ack["line"]), (None, 0x51, 1))

    def test_is_the_same_for_the_recording_of_a_run_that_was_cut_short(self):
        waiting = "w2@0x3c 0x05 0x80\nwait 1s\n"
        first = self.report(waiting, "--chip", "3235a@0x3c", "--for", "50ms", "--record", "again.i2c")
        again = json.loads(self.is31sim("run", "again.i2c", "--json", "-"))
        self.assertEqual(again["findings"], [])
        self.assertEqual(again, first | {"name": "again.i2c"})

    def test_lists_an_allowed_finding_with_its_fix(self):
        report = self.report(LOCKED, "--allow", "page-locked")
        found = next(one for one in report["findings"] if one["rule"] == "page-locked")
        self.assertEqual((found["allowed"], found["line"]), (True, LOCKED_LINE))
        self.assertTrue(found["mend"] and found["message"].endswith(found["mend"]))

    def test_has_the_remarks_of_the_summary(self):
        self.assertEqual(self.report(LIT)["remarks"], [])
        remarks = self.report(LIT, "--for", "1s", "--at", "2s pin u1 SDB 0")["remarks"]
        self.assertRegex(" ".join(remarks), "--at")

    def test_takes_any_file_name(self):
        self.assertIn("\x1b\x01\ufffd", self.report(LIT, name=BAD_NAME)["name"])


class Summary(RunTest):
    def test_keeps_suggested_options_on_one_line(self):
        addresses = ["0x50", "0x53", "0x5c", "0x5f"]
        self.run_steps("".join(LIT.replace("@0x50", "@" + one) for one in addresses),
                       *(f"--chip=3733@{one}" for one in addresses[1:]), "--bus-vcd", "bus.vcd")
        lines = self.is31sim("replay", "bus.vcd").decode().splitlines()
        suggestion = next(line for line in lines if ", add:" in line)
        self.assertEqual([word[-4:] for word in suggestion.split() if "@" in word], addresses)


class JUnit(RunTest):
    def suites(self, steps, *options, **keywords):
        root = ElementTree.fromstring(self.run_steps(steps, "--junit", "-", *options, **keywords))
        self.assertEqual(root.tag, "testsuites")
        for suite in root:
            for count, path in [("tests", "testcase"), ("failures", "testcase/failure"),
                                ("errors", "testcase/error")]:
                self.assertEqual(int(suite.get(count)), len(suite.findall(path)))
        names = [(case.get("classname"), case.get("name")) for case in root.iter("testcase")]
        self.assertEqual(len(names), len(set(names)))
        return list(root)

    def test_has_a_passing_suite_for_each_corner(self):
        suites = self.suites(LIT, "--corner", "all")
        self.assertEqual([suite.get("failures") for suite in suites], ["0", "0", "0"])

    def test_has_a_failure_for_each_error_and_expectation(self):
        [suite] = self.suites(LOCKED, "--expect", "u1 SW1.CS1 off", "--expect", "u1 SW1.CS1 on",
                              status=1)
        failures = suite.findall("testcase/failure")
        self.assertEqual([one.get("type") for one in failures], ["page-locked", "expectation"])
        self.assertIn(f"run.i2c:{LOCKED_LINE}: error: page-locked", failures[0].text)
        self.assertIn("Fix:", failures[0].text)

    def test_fails_a_warning_only_when_strict(self):
        steps = LIT + "w2@0x50 0x01 9\n"
        self.assertEqual(self.suites(steps)[0].get("failures"), "0")
        self.assertEqual(self.suites(steps, "--strict", status=1)[0].get("failures"), "1")

    def test_takes_any_file_name(self):
        [suite] = self.suites(LOCKED, name=BAD_NAME, status=1)
        self.assertIn(HOSTILE.replace("/", "") + r"\x1b\x01\xff", suite.get("name"))


class Html(RunTest):
    def test_stays_small_when_every_failure_saw_other_pictures(self):
        def each_chip(steps):
            return "".join(f"on bus {bus}\n" + steps.replace("0x50", hex(address))
                           for bus in range(4) for address in range(0x50, 0x60))

        chips = [word for bus in range(4) for address in range(0x50, 0x60)
                 for word in ("--chip", f"3733@{address:#x},bus={bus}")]
        failures = "".join(each_chip(f"w2@0x50 0 {pwm}\n") + "expect u1 INTB 0\n"
                           for pwm in range(250))
        self.run_steps(each_chip(LIT) + failures, *chips, "--html", "run.html", status=1)
        self.assertLess((self.folder / "run.html").stat().st_size, 5_000_000)


if __name__ == "__main__":
    unittest.main()
