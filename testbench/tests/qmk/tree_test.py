"""Many keyboards in one run."""

import json
import unittest
from xml.etree import ElementTree

from small_tree import ROWS, TreeTest, keyboard_json


class ManyKeyboardsTest(TreeTest):
    def setUp(self):
        super().setUp()
        self.write_keyboard(name="a/good")
        self.write_keyboard(["{0, 1, 2, nonsense}"], name="a/<broken&>")
        self.write_keyboard(ROWS[:-1], name="b/short")
        for driver in ("ws2812", "custom"):
            self.write_keyboard(settings=keyboard_json(driver=driver), name=f"c/{driver}")

    def test_one_line_and_one_suite_for_each(self):
        self.write_keyboard(name="a/crash")
        self.write("keyboards/a/crash/is31fl3733.c",
                   "void is31fl3733_init_drivers(void) { __builtin_trap(); }\n"
                   "void is31fl3733_flush(void) {}\nvoid is31fl3733_set_color() {}\n")
        out = self.is31sim("qmk", "qmk", "--junit", "all.xml", "--json", "all.json", status=1).stdout
        expected = [("skipped", "a/<broken&>", "does not compile"),
                    ("skipped", "a/crash", "killed by signal"), ("PASSED", "a/good", "8 LEDs"),
                    ("FAILED", "b/short", "led-table-count"),
                    ("skipped", "c/custom", "its own lighting code"), ("skipped", "c/ws2812", "'ws2812'")]
        for line, (verdict, name, words) in zip(out.splitlines(), expected):
            self.assertEqual(line.split()[:2], [verdict, name])
            self.assertIn(words, line)
        self.assertIn("short.c:10: error: led-table-count", out)
        self.assertIn("2 of 6 keyboards checked: 1 passed, 1 failed", out)

        suites = ElementTree.parse(self.folder / "all.xml").getroot()
        self.assertEqual(
            [(suite.get("name"), len(suite.findall("*/skipped")), len(suite.findall("*/failure")))
             for suite in suites],
            [(name, verdict == "skipped", verdict == "FAILED") for verdict, name, _ in expected])
        lines = (self.folder / "all.json").read_text().splitlines()
        self.assertEqual([json.loads(line).get("passed") for line in lines],
                         [None, None, True, False, None, None])
        for jobs in ("1", "5"):
            self.assertEqual(self.is31sim("qmk", "qmk", "--jobs", jobs, status=1).stdout, out)

    def test_skipping_fails_nothing_unless_nothing_is_checked(self):
        self.is31sim("qmk", "qmk/keyboards/a", "qmk/keyboards/c")
        self.assertIn("none of these", self.refusal(name="c"))
        self.assertIn("c/custom: it has its own lighting code", self.refusal(name="c/custom"))

    def test_files_of_one_run_are_refused(self):
        for option in ("--html", "--write-board", "--firmware"):
            self.assertIn("for one keyboard", self.refusal(option, "file", name="a"))

    def test_missing_compiler_stops_the_run(self):
        done = self.is31sim("qmk", "qmk", "--junit", "all.xml", status=3, IS31SIM_CXX="absent")
        self.assertIn("cannot run the compiler", done.stderr)
        self.assertFalse((self.folder / "all.xml").exists())


if __name__ == "__main__":
    unittest.main()
