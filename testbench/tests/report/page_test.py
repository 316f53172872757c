"""Drives the HTML report in headless Chromium."""

import json
import os
import shutil
import sys
import unittest

from runs import HOSTILE, LIT, RunTest, select_page

SKIPPED = 77
try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    from selenium.webdriver.common.by import By
    from selenium.webdriver.common.keys import Keys
    from selenium.webdriver.support.ui import WebDriverWait
except ImportError:
    print("skipped: needs python3-selenium")
    sys.exit(SKIPPED)

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
CHROMEDRIVER = shutil.which("chromedriver")

# Lit until 1 s, when a page select is ignored and the byte meant for GCC lands in SW1.CS2's PWM.
FAILING = LIT + """
wait 1s
w2@0x50 0xfd 0x03
w2@0x50 0x01 0x10
wait 1s
pin u1 SDB 0
wait 2s
"""

RGB_BOARD = f"""
budget = "5mA"
[colours]
red = {{ rgb = "#ff0000" }}
green = {{ rgb = "#00ff00" }}
[[chip]]
part = "3733"
address = 0x50
leds = {{ red = ["SW1.CS1"], green = ["SW1.CS3"] }}
[[pixel]]
label = {json.dumps(HOSTILE)}
at = [0, 0]
leds = ["u1.SW1.CS1", "u1.SW1.CS3"]
"""


def start_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    for flag in ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 "--disable-dev-shm-usage", "--window-size=1200,1400"]:
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=Service(CHROMEDRIVER), options=options)


class Page(RunTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        requests = [event["params"] for event in events
                    if event["method"] == "Network.requestWillBeSent"]
        self.assertEqual({request["request"]["url"] for request in requests
                          if request["documentURL"] == self.url} - {"data:,"}, {self.url})

    def open(self, steps, *options, **keywords):
        self.run_steps(steps, "--html", "run.html", *options, **keywords)
        self.load()

    def load(self):
        self.url = (self.folder / "run.html").as_uri()
        self.browser.get(self.url)

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.find(selector).get_attribute("textContent")

    def led(self, name):
        return self.find(f'.lamp[aria-label="{name}"]')

    def point_at(self, name):
        webdriver.ActionChains(self.browser, duration=0).move_to_element(self.led(name)).perform()
        return self.text("#inspector")

    def go_to(self, seconds):
        """Sets the slider, which has a thousand steps over the run."""
        self.browser.execute_script(
            """const [slider, seconds] = arguments;
               slider.value = 1000 * seconds / JSON.parse(byId("run-data").textContent).end;
               slider.dispatchEvent(new Event("input"));""", self.find("#slider"), seconds)

    def test_slider_finding_and_led(self):
        self.open(FAILING, status=1)
        self.assertEqual(self.text("#verdict"), "Failed")
        self.assertIn("C5h", self.text(".finding.error .fix"))

        self.find("#slider").send_keys(Keys.END)
        self.assertEqual(self.text("#clock"), "4.001 s")
        self.assertIn("Dark: the chip is in hardware shutdown", self.point_at("u1 SW1.CS1"))
        dark = self.led("u1 SW1.CS1").value_of_css_property("background-color")

        self.find(".finding.error .jump").click()
        self.assertEqual(self.text("#clock"), "1.001 s")
        self.assertIn("ignored: locked", self.text("#transactions .current"))
        self.assertEqual(self.text("#supply-now"), "4.32 mA")
        self.assertRegex(self.point_at("u1 SW1.CS1"), r"2\.32 mA.*PWM \(page 1, 0x00\)181")
        self.assertNotEqual(self.led("u1 SW1.CS1").value_of_css_property("background-color"), dark)

        self.find(".finding.warning .jump").click()
        self.assertRegex(self.text("#inspector"), r"^u1 SW1.CS2.*on/off bit is 0.*0x01\)16")

    def test_names_the_page_of_the_frame_on_show(self):
        frames = "".join(f"w2@0x74 0xfd {frame}\nw181@0x74 0 0=\nw2@0x74 0 1\nw2@0x74 0x24 {pwm}\n"
                         for frame, pwm in [(2, 20), (5, 50)])
        self.open(frames + "w2@0x74 0xfd 0x0b\nw2@0x74 1 2\nw2@0x74 0x0a 1\nwait 1s\n"
                  "w2@0x74 1 5\nwait 1s\n", "--chip", "3731@0x74")
        for seconds, row in [(0.5, "PWM (page 2, 0x24)20"), (1.5, "PWM (page 5, 0x24)50")]:
            self.go_to(seconds)
            self.assertIn(row, self.point_at("u1 C1_1"))

    def test_jumps_to_a_failed_expectation(self):
        self.open(LIT + "wait 2s\nexpect u1 SW1.CS1 off\nwait 1s\n", status=1)
        self.find(".finding.failed .jump").click()
        self.assertEqual(self.text("#clock"), "2.001 s")

    def test_keyboard_and_themes(self):
        self.open(FAILING, status=1)
        self.find("#slider").send_keys(Keys.HOME)
        self.led("u1 SW1.CS1").send_keys(Keys.ARROW_RIGHT)
        self.browser.switch_to.active_element.send_keys(Keys.ARROW_DOWN)
        self.assertRegex(self.text("#inspector"), "u1 SW2.CS2.*software shutdown")

        self.find("#play").send_keys(Keys.ENTER)
        WebDriverWait(self.browser, 30, 0.05).until(lambda _: self.text("#clock") != "0 s")
        self.find("#slider").send_keys(Keys.END, "j")
        self.assertEqual((self.text("#play"), self.text("#clock")), ("Play", "2.001 s"))

        self.find("#filter").send_keys("pwm of sw1.cs2")
        self.find("#transactions details:not([hidden]) summary").send_keys(Keys.ENTER)
        self.assertIn("0x10 PWM of SW1.CS2", self.text("#transactions .bytes"))

        before = self.find("body").value_of_css_property("background-color")
        self.find("#theme").send_keys(Keys.ENTER)
        self.assertNotEqual(self.find("body").value_of_css_property("background-color"), before)

    def test_a_breath_follows_its_program(self):
        # Every phase takes 0.84 s, and after two loops the LED stays dark.
        self.open(LIT + select_page(2) + "w2@0x50 0 1\n" + select_page(3) +
                  "w5@0x50 0x02 0x46 0x46 0x00 0x02\nw2@0x50 0 3\nw2@0x50 0x0e 0\nwait 8s\n")
        self.point_at("u1 SW1.CS1")
        for seconds, expected in [(0.4, "rise"), (1.2, "3.268 mA.*hold, level 255"),
                                  (2.9, "Dark: .*off, level 0"), (4.6, "hold, level 255"),
                                  (7.9, "ended dark")]:
            self.go_to(seconds)
            self.assertRegex(self.text("#inspector"), expected)

    def test_any_moment_is_as_a_run_that_ends_there(self):
        self.is31sim("demo", "breathe", "--html", "run.html", "--json", "whole.json")
        self.load()
        length = json.loads((self.folder / "whole.json").read_text())["time_s"]
        for share in (0.13, 0.37, 0.61, 0.83):
            seconds = round(share * length, 6)
            output = self.is31sim("demo", "breathe", "--for", f"{seconds}s", "--json", "-")
            report = json.loads(output)
            shown = self.browser.execute_script(
                """const run = new Run(JSON.parse(byId("run-data").textContent));
                   const [moment] = run.at(arguments[0]);
                   return moment.chip.leds.map((_, led) => moment.milliamps(led));""", seconds)
            for led, milliamps in zip(report["chips"][0]["leds"], shown, strict=True):
                self.assertAlmostEqual(milliamps, led["final_ma"], 5, (seconds, led["name"]))

    def test_each_kind_of_part_shows_its_worked_value(self):
        self.open("w2@0x3c 0 1\nw2@0x3c 0x05 128\nw2@0x3c 0x2a 0x05\nw2@0x3c 0x25 0\n"
                  "w2@0x3c 0x05 7\n" + LIT + "w2@0x50 0 128\nw2@0x50 1 128\nw2@0x50 0x10 128\n" +
                  select_page(0) + "w25@0x50 0 0xff=\n",
                  "--chip", "3738@0x50", "--chip", "3235a@0x3c")
        self.assertIn("4.922 mA", self.point_at("u1 SW1.CS1"))
        self.assertRegex(self.point_at("u2 OUT1"), r"3\.841 mA.*128 \(buffered: 7\).*1/3")

    def test_a_layout_mixes_colours_and_users_text_stays_text(self):
        (self.folder / "board.toml").write_text(RGB_BOARD)
        name = HOSTILE.replace("/", "")
        self.open(LIT + "w2@0x50 0x02 181\n", "--board", "board.toml", name=name, status=1)
        key = self.find(".lamp.key")
        self.assertEqual(key.value_of_css_property("background-color"), "rgba(255, 255, 0, 1)")
        self.assertTrue(self.text(".lamp.key").startswith("</script><img"))
        self.assertEqual(self.text("h1"), name)
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "img"), [])
        self.assertEqual(self.text(".budget-label"), "budget 5 mA")
        self.find('[data-view="chips"]').click()
        self.assertIn("2.32 mA", self.point_at("u1 SW1.CS3"))

    def test_a_long_run_is_thinned_but_keeps_its_finding(self):
        addresses = range(0x50, 0x60)
        chips = [word for address in addresses for word in ("--chip", f"3733@{address:#x}")]
        set_up = "".join(LIT.replace("0x50", hex(address)) for address in addresses)
        frames = "".join(f"w193@{address} 0 {seed}p\n" for seed in (1, 2) for address in addresses)
        busy = f"repeat 300\n{frames}end\n"
        moment = "w2@0x53 0 181\nw2@0x53 0xfd 0\nw2@0x53 0 9\n"
        self.open(set_up + busy + moment + busy, *chips, status=1)

        self.assertLess((self.folder / "run.html").stat().st_size, 5_000_000)
        self.assertRegex(self.text("#thinning"), r"LEDs are thinned[^\0]*transactions are thinned")
        self.find(".finding.error .jump").click()
        self.assertIn("2.32 mA", self.point_at("u4 SW1.CS1"))
        self.assertIn("ignored: locked", self.text("#transactions .current"))


if __name__ == "__main__":
    if not CHROMIUM or not CHROMEDRIVER:
        print("skipped: needs chromium and chromedriver on PATH")
        sys.exit(SKIPPED)
    unittest.main()
