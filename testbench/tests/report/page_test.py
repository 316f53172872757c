"""Drives the HTML report in headless Chromium."""

import json
import os
import re
import shutil
import subprocess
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

AFTER_GO_TO = """
const [jump] = arguments;
jump.click();
const card = jump.closest(".finding");
const isOffScreen = (selector) => {
  const box = document.querySelector(selector).getBoundingClientRect();
  return box.height === 0 || box.top < 0 || box.bottom > innerHeight;
};
const run = new Run(JSON.parse(byId("run-data").textContent));
const rows = [...document.querySelectorAll("#transactions details")];
return {
  end: run.transactions[rows.findIndex((row) => row.matches(".current"))].end,
  card: card.querySelector("p").textContent,
  where: card.querySelector(".about code").textContent,
  wire: document.querySelector("#transactions .current:not([hidden]) .wire").textContent,
  chosen: document.querySelector("#inspector h3").textContent,
  lit: Array.from(document.querySelectorAll(".lamp"),
                  (lamp) => lamp.style.getPropertyValue("--light") !== `rgb(${UNLIT})`),
  supplyMa: parseFloat(byId("supply-now").textContent),
  offScreen: ["#chosen-card", ".lamp.chosen", "#inspector .reading-head", "#slider",
              "#last-transaction"].filter(isOffScreen),
};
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
        self.assertEqual(self.text("#clock"), "1.00076 s")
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

    def test_every_go_to_shows_its_line_and_its_state(self):
        set_up = select_page(0) + "w25@0x50 0 0xff=\n" + select_page(1)
        runs = [LIT + "w2@0x50 0x10 200\nexpect u1 SW3.CS5 on\nw2@0x50 0x24 255\nwait 1ms\n",
                LIT + "w2@0x51 0x24 255\nw2@0x50 0 200\nwait 1ms\n",
                LIT + set_up + "w193@0x50 0 0xff=\nw193@0x50 0 0=\nwait 1ms\n",
                LIT + set_up + "w2@0x50 0xfd 3\nw2@0x50 5 9\nexpect u1 SW1.CS6 off\n"
                "w2@0x50 5 0\nexpect u1 SW12.CS16 on\nw2@0x50 0xbf 1\n"]
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        for steps in runs:
            self.open(steps, "--budget", "50mA", status=1)
            self.find("#filter").send_keys("zz")
            jumps = self.browser.find_elements(By.CSS_SELECTOR, ".jump")
            self.assertTrue(jumps)
            for jump in jumps:
                for width, height in [(1366, 650), (375, 667)]:
                    self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
                        "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
                    shown = self.browser.execute_script(AFTER_GO_TO, jump)
                    self.assertEqual(shown["offScreen"], [], (width, shown["card"]))
                lines = steps.splitlines()[:int(shown["where"].rpartition(":")[2])]
                sent = next(line for line in reversed(lines) if re.match(r"w\d", line)).split()
                wire = shown["wire"].split()
                self.assertEqual(wire[0][-4:], sent[0][-4:], shown["card"])
                if "0x51" not in sent[0]:  # no byte follows a NACKed address
                    self.assertEqual([int(word, 0) for word in wire[1:3]],
                                     [int(word.rstrip("="), 0) for word in sent[1:3]])
                if named := re.search(r"SW\d+\.CS\d+", shown["card"]):
                    self.assertEqual(shown["chosen"], f"u1 {named[0]}")
                seconds = max(float(jump.get_attribute("data-time")), shown["end"])
                done = subprocess.run(
                    [os.environ["IS31SIM"], "run", "run.i2c", "--chip", "3733@0x50", "--for",
                     f"{round(seconds * 1e9)}ns", "--json", "-"],
                    cwd=self.folder, capture_output=True, check=False)
                leds = json.loads(done.stdout)["chips"][0]["leds"]
                self.assertEqual(shown["lit"], [led["final_ma"] > 0 for led in leds], shown["card"])
                supply_ma = json.loads(done.stdout)["supply"]["final_ma"]
                self.assertAlmostEqual(shown["supplyMa"], supply_ma, delta=supply_ma / 1000)

    def test_an_expectation_shows_what_it_saw_before_a_pin_changed(self):
        self.open(LIT + "expect u1 SW1.CS1 off\npin u1 SDB 0\nwait 1ms\n", status=1)
        self.find(".finding.failed .jump").click()
        self.assertEqual(self.text("#inspector .current"), "2.32 mA")

    def test_search_hold_and_typed_time(self):
        self.open(LIT + "wait 1s\nw193@0x50 0 1+\nwait 1s\n")
        for words, expected in [("SW3.CS5", "192 bytes"), ("0x24", "192 bytes"),
                                ("GCC", "(?i)global current|GCC"), ("FDh", "0xfd")]:
            self.find("#filter").clear()
            self.find("#filter").send_keys(words)
            self.assertRegex(self.find("#transactions").text, expected)
            self.assertNotIn("0xfe 0xc5", self.find("#transactions").text)
        self.find("#filter").send_keys("zz")
        self.assertIn("No listed transaction matches", self.text("#no-match"))

        self.led("u1 SW3.CS5").click()
        self.assertRegex(self.point_at("u1 SW1.CS1"), "^u1 SW3.CS5.*0x24 ← 0x25")
        self.find("#typed-time").send_keys("500 ms", Keys.ENTER)
        self.assertEqual(self.text("#clock"), "500 ms")
        self.assertNotIn("0x24 ← 0x25", self.text("#inspector"))

    def test_a_breath_over_budget_is_stepped_through(self):
        self.open(LIT + select_page(0) + "w25@0x50 0 0xff=\n" + select_page(2) +
                  "w193@0x50 0 1=\n" + select_page(3) + "w5@0x50 2 0x46 0x46 0x30 0\n"
                  "w3@0x50 0 3 128\nw2@0x50 0x0e 0\nwait 7s\n", "--budget", "200mA", status=1)
        self.find(".finding.error .jump").click()
        self.assertIn("over", self.find("#supply-now").get_attribute("class"))
        self.go_to(1.05)
        self.find("#next").click()
        clock = self.text("#clock")
        self.assertRegex(clock, r"^1\.05\d* s")
        self.find("#next").click()
        self.assertNotEqual(self.text("#clock"), clock)
        self.find("#previous").click()
        self.assertEqual(self.text("#clock"), clock)

    def test_long_names_stay_distinct(self):
        names = [f"the_driver_under_the_keys_on_the_{side}" for side in ("left", "right")]
        (self.folder / "board.toml").write_text("".join(
            f'[[chip]]\nname = "{name}"\npart = "3733"\naddress = {address}\n'
            for name, address in zip(names, (0x50, 0x53))))
        self.open("w2@0x50 0xfe 0xc5 w2@0x53 0xfe 0xc5\n", "--board", "board.toml")
        self.assertIn(", ".join(names), self.text("#transactions"))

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
        self.led("u1 SW1.CS3").click()
        for view in ("layout", "chips"):
            self.find(f'[data-view="{view}"]').click()
            self.assertIn("Held", self.text("#inspector"))
        self.assertEqual(self.text("#inspector h3"), "u1 SW1.CS3")

    def test_a_long_run_keeps_its_highest_supply(self):
        busy = "repeat 6000\nw193@0x50 0 1p\nw193@0x50 0 2p\nend\n"
        self.open(LIT + busy + "w193@0x50 0 0xff=\n" + busy, "--json", "run.json")
        self.assertIn("LEDs are thinned", self.text("#thinning"))
        highest = self.browser.execute_script(
            """const run = new Run(JSON.parse(byId("run-data").textContent));
               return Math.max(...run.chips[0].frames.map(
                   (frame) => run.at(frame.time)[0].supplyMa()));""")
        report = json.loads((self.folder / "run.json").read_text())
        self.assertAlmostEqual(highest, report["supply"]["max_ma"], 3)

    def test_a_long_run_is_thinned_but_keeps_its_finding(self):
        addresses = range(0x50, 0x60)
        chips = [word for address in addresses for word in ("--chip", f"3733@{address:#x}")]
        set_up = "".join(LIT.replace("0x50", hex(address)) for address in addresses)
        frames = "".join(f"w193@{address} 0 {seed}p\n" for seed in (1, 2) for address in addresses)
        busy = f"repeat 300\n{frames}end\n"
        moment = "w2@0x53 0 181\nw2@0x53 0xfd 0\nw2@0x53 0 9\n"
        failure = "w2@0x55 0 0\nexpect u6 SW1.CS1 on\n"
        self.open(set_up + busy + moment + frames * 50 + failure + busy, *chips, status=1)

        self.assertLess((self.folder / "run.html").stat().st_size, 5_000_000)
        self.assertRegex(self.text("#thinning"), r"LEDs are thinned[^\0]*transactions are thinned")
        self.find(".finding.error .jump").click()
        self.assertIn("ignored: locked", self.text("#transactions .current"))
        self.browser.execute_script("arguments[0].click()", self.led("u4 SW1.CS1"))
        self.assertIn("2.32 mA", self.text("#inspector"))
        self.find(".finding.failed .jump").click()
        self.assertRegex(self.text("#inspector"), "^u6 SW1.CS1.*Dark: the PWM value is 0")
        self.assertIn("w2@0x55 0x00 0x00", self.text("#transactions .current"))
        self.assertEqual(self.text("#outdated"), "")
        self.go_to(20)
        self.assertIn("thinned", self.text("#outdated"))


if __name__ == "__main__":
    if not CHROMIUM or not CHROMEDRIVER:
        print("skipped: needs chromium and chromedriver on PATH")
        sys.exit(SKIPPED)
    unittest.main()
