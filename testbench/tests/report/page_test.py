"""Uses the HTML report as a person would, with a real pointer and keys."""

import json

from browser import DOWN, END, ENTER, HOME, RIGHT
from page_case import LAPTOP, PHONE, PageTest, lamp, main
from runs import HOSTILE, LIT, select_page

# Lit until 1 s, when a page select is ignored and the byte meant for GCC lands in SW1.CS2's PWM.
FAILING = LIT + """
wait 1s
w2@0x50 0xfd 0x03
w2@0x50 0x01 0x10
wait 1s
pin u1 SDB 0
wait 2s
"""

ALL_ON = select_page(0) + "w25@0x50 0 0xff=\n" + select_page(1)

# Every phase takes 0.84 s.
BREATH = (select_page(2) + "w193@0x50 0 1=\n" + select_page(3) +
          "w5@0x50 2 0x46 0x46 0 {loops}\nw2@0x50 0 3\nw2@0x50 0x0e 0\n")

RGB_BOARD = f"""
budget = "5mA"
[colours]
red = {{ rgb = "#ff0000" }}
green = {{ rgb = "#00ff00" }}
[[chip]]
name = "<img src=x>(["
part = "3733"
address = 0x50
leds = {{ red = ["SW1.CS1"], green = ["SW1.CS3"] }}
[[pixel]]
label = {json.dumps(HOSTILE)}
at = [0, 0]
leds = ["<img src=x>([.SW1.CS1", "<img src=x>([.SW1.CS3"]
"""


class Page(PageTest):
    def point_at(self, name):
        self.browser.point(lamp(name))
        return self.text("#inspector")

    def type_time(self, time):
        self.press("#typed-time", time + ENTER)

    def colour_of(self, selector):
        return self.browser.run("return getComputedStyle(one(arguments[0])).backgroundColor",
                                selector)

    def rows(self):
        return self.browser.run("""return all("#transactions details:not([hidden]) summary").map(
            (row) => Array.from(row.children, (cell) => cell.textContent.trim()).join(" | "))""")

    def test_slider_finding_and_led(self):
        self.open(FAILING, status=1)
        self.assertEqual(self.text("#verdict"), "Failed")
        self.assertIn("C5h", self.text(".finding.error .fix"))

        self.press("#slider", END)
        self.assertEqual(self.text("#clock"), "4.001 s")
        self.assertIn("Dark: the chip is in hardware shutdown", self.point_at("u1 SW1.CS1"))
        dark = self.colour_of(lamp("u1 SW1.CS1"))

        self.click(".finding.error .jump")
        self.assertEqual(self.text("#clock"), "1.00076 s")
        self.assertIn("ignored: locked", self.text("#transactions .current"))
        self.assertEqual(self.text("#supply-now"), "4.32 mA")
        self.assertRegex(self.point_at("u1 SW1.CS1"), r"2\.32 mA.*PWM \(page 1, 0x00\)181")
        self.assertNotEqual(self.colour_of(lamp("u1 SW1.CS1")), dark)

        self.click(".finding.warning .jump")
        self.assertRegex(self.text("#inspector"), r"^u1 SW1.CS2.*on/off bit is 0.*0x01\)16")

    def test_a_step_away_from_a_card_moves_no_control_and_the_card_leads_back(self):
        self.open(FAILING, status=1)
        self.click(".finding.error .jump")
        place = 'return one("#next").getBoundingClientRect().top'
        before = self.browser.run(place)
        self.click("#next")
        self.assertEqual(self.browser.run(place), before)
        self.assertNotEqual(self.text("#clock"), "1.00076 s")
        self.click("#chosen-card")
        self.assertEqual(self.text("#clock"), "1.00076 s")

    def test_names_the_page_of_the_frame_on_show(self):
        frames = "".join(f"w2@0x74 0xfd {frame}\nw181@0x74 0 0=\nw2@0x74 0 1\nw2@0x74 0x24 {pwm}\n"
                         for frame, pwm in [(2, 20), (5, 50)])
        self.open(frames + "w2@0x74 0xfd 0x0b\nw2@0x74 1 2\nw2@0x74 0x0a 1\nwait 1s\n"
                  "w2@0x74 1 5\nwait 1s\n", "--chip", "3731@0x74")
        for time, row in [("0.5 s", "PWM (page 2, 0x24)20"), ("1.5 s", "PWM (page 5, 0x24)50")]:
            self.type_time(time)
            self.assertIn(row, self.point_at("u1 C1_1"))
        self.click(lamp("u1 C1_1"))
        self.assertRegex(self.text("#inspector"), "0x32 PWM of C1_1 on page 5.*0x14 PWM of C1_1 on page 2")
        for words, count in [("C1-1", 6), ("page 2", 3)]:
            self.press("#filter", words)
            self.assertEqual(len(self.rows()), count, words)

    def test_an_expectation_shows_what_it_saw_before_a_pin_changed(self):
        self.open(LIT + "expect u1 SW1.CS3 on\n" * 60 + "pin u1 SDB 0\nexpect u1 SW1.CS1 on\n"
                  "pin u1 SDB 1\nexpect u1 SW1.CS1 off\npin u1 SDB 0\nwait 1ms\n", status=1)
        for card, current in [(61, "0 mA"), (62, "2.32 mA")]:
            self.click(f".finding.failed:nth-child({card}) .jump")
            self.assertEqual(self.text("#inspector .current"), current)

    def test_a_search_finds_writes_inside_bursts(self):
        self.open(LIT + "w193@0x50 0 64+\n")
        burst = ["PWM of SW1.CS1 to SW12.CS16 (192 bytes)"]
        selects = ["page select = 0x00 (LED control)", "page select = 0x03 (function)",
                   "page select = 0x01 (PWM)"]
        for words, found in [("SW3.CS5", burst), ("u1 sw3.cs5", burst), ("u1.SW3.*", burst),
                             ("0x24", burst),
                             ("GCC", ["configuration = 0x01; global current = 0xff"]),
                             ("FDh", [selects[0], "on/off bits of SW1.CS1-8 = 0xfd", *selects[1:]])]:
            self.press("#filter", words)
            self.assertEqual([row.split(" | ")[2] for row in self.rows()], found)
            self.assertEqual(self.text("#no-match"), "")
        self.press("#filter", "<b>zz")
        self.assertEqual(self.rows(), [])
        self.assertEqual(self.text("#no-match"), "No transaction matches “<b>zz”.")

    def test_a_held_led_lists_the_writes_that_set_it(self):
        self.open(LIT + ALL_ON + "wait 1s\nw193@0x50 0 1+\nwait 1s\n")
        self.click(lamp("u1 SW3.CS5"))
        self.assertRegex(self.point_at("u1 SW1.CS1"), "^u1 SW3.CS5.*0x24 ← 0x25.*0x04 ← 0xff")
        self.click("#inspector .write:last-child")
        self.assertIn("on/off bits", self.text("#last-transaction"))
        self.assertNotIn("0x24 ← 0x25", self.text("#inspector"))
        self.click(lamp("u1 SW3.CS5"))
        self.assertRegex(self.point_at("u1 SW1.CS1"), "^u1 SW1.CS1")

    def test_an_led_of_four_cells_lists_the_writes_to_each(self):
        self.open(LIT + "w2@0x50 0x11 7\n" + select_page(0) + "w2@0x50 2 3\n", "--chip", "3738@0x50")
        self.click(lamp("u1 SW1.CS1"))
        self.assertRegex(self.text("#inspector"), "0x02 ← 0x03.*0x11 ← 0x07.*0x00 ← 0xb5")

    def test_a_typed_time_has_the_digits_that_tell_states_apart(self):
        self.open(LIT + "wait 2h\nw2@0x50 0 1\nw2@0x50 0 2\nwait 1s\n")
        for typed, clock in [("500 ms", "500 ms"), ("1,5MIN", "90 s"), ("20 us", "20 µs"),
                             ("1,500 s", "20 µs"), ("7", "20 µs"), ("0", "0 s"),
                             ("30 \u03bcs", "30 µs"), ("2 h", "7200 s")]:
            self.type_time(typed)
            self.assertEqual(self.text("#clock"), clock)
        for clock in ("7200.00076 s", "7200.00084 s"):
            self.click("#next")
            self.assertEqual(self.text("#clock"), clock)
        self.press("#typed-time", ENTER)
        self.assertEqual(self.text("#clock"), "7200 s")

    def test_stepping_follows_a_breath(self):
        self.open(LIT + "wait 1h\n" + BREATH.format(loops=0) + "wait 7s\n")
        self.type_time("3600.6 s")
        self.click(lamp("u1 SW1.CS1"))
        steps = []
        for button in ["#next"] * 4 + ["#previous"] * 3:
            self.click(button)
            steps.append((float(self.text("#clock").removesuffix(" s")),
                          float(self.text("#inspector .current").removesuffix(" mA"))))
        for earlier, later in zip(steps[:3], steps[1:4]):
            self.assertTrue(0 < later[0] - earlier[0] < 0.02 and later[1] > earlier[1], steps)
        self.assertEqual(steps[4:], steps[2::-1])

    def test_stepping_still_moves_after_months(self):
        self.open(LIT + BREATH.format(loops=0) + "wait 2400h\n")
        self.type_time("99 d")
        for button in ("#next", "#previous"):
            clocks = set()
            for _ in range(20):
                self.click(button)
                clocks.add(self.text("#clock"))
            self.assertEqual(len(clocks), 20)

    def test_a_time_inside_a_write_says_that_it_shows_the_end(self):
        self.open(LIT + ALL_ON + "w193@0x50 0 0xff=\nwait 10ms\n")
        for time, note in [("3 ms", "LEDs as at the end of this write"), ("9 ms", "")]:
            self.type_time(time)
            self.assertEqual(self.text("#outdated"), note)

    def test_a_held_led_says_where_its_writes_may_be_missing(self):
        busy = "repeat 2000\nw2@0x50 0xbf 1\nw2@0x50 0xbf 2\nend\n"
        self.open(LIT + busy + "w2@0x50 0 77\n" + busy, "--allow", "led-switched-off")
        self.click(lamp("u1 SW1.CS1"))
        self.assertRegex(self.text("#inspector"), "0x00\\)77.*left out here.*0x00 ← 0xb5")

    def test_a_card_leads_to_one_screen_of_a_phone_held_sideways(self):
        self.open(FAILING, status=1)
        self.browser.resize(*reversed(PHONE))
        self.click(".finding.warning .jump")
        self.assertEqual(self.off_screen("#chosen-card", ".lamp.chosen", "#slider", "#clock",
                                         "#last-transaction > :not(.wire)"), [])

    def test_a_breath_follows_its_program(self):
        self.open(LIT + BREATH.format(loops=2) + "wait 8s\n")
        self.click(lamp("u1 SW1.CS1"))
        for seconds, expected in [(0.4, "rise"), (1.2, "3.268 mA.*hold, level 255"),
                                  (2.9, "Dark: .*off, level 0"), (4.6, "hold, level 255"),
                                  (7.9, "ended dark")]:
            self.type_time(f"{seconds}s")
            self.assertRegex(self.text("#inspector"), expected)
        self.click("#highest")
        self.assertIn("level 255", self.text("#inspector"))

    def test_says_what_a_burst_passed_through(self):
        self.open(LIT + ALL_ON + "w2@0x50 0 0\nw2@0x50 1 255 w2@0x50 1 0\n", "--budget", "4.5mA",
                  status=1)
        self.click(".finding.error .jump")
        self.assertEqual((self.text("#supply-now"), self.text("#supply-passed")),
                         ("2 mA", "(5.268 mA during this write)"))

    def test_a_write_lost_to_a_stuck_bus_has_a_row(self):
        steps = LIT + ("fault bus stuck 1ms\nrepeat 3\nw2@0x50 0x24 255\nend\nwait 2ms\n"
                       "after 100us fault bus stuck 1ms\nw17@0x50 0x10 9=\nwait 2ms\nw2@0x50 0 7\n")
        for options in [(), ("--pins",)]:
            self.open(steps, "--json", "run.json", "--allow", "led-switched-off", *options)
            lost, begun, rest, _ = self.rows()[9:]
            self.assertEqual(lost, "0.698 ms | u1 | PWM of SW3.CS5 = 0xff lost: the bus is stuck "
                                   "(3 tries) | w2@0x50 0x24 0xff")
            self.assertRegex(begun, r"SW2.CS1 to SW2.CS3 = 0x09 \(3 bytes\) hit by an injected")
            self.assertIn("the rest is lost: the bus is stuck | w17@0x50 0x10", rest)
            report = json.loads((self.folder / "run.json").read_text())
            self.assertEqual(report["bus"]["transactions"], 11)
        self.click(lamp("u1 SW3.CS5"))
        self.assertIn("0x24 ← 0xff PWM of SW3.CS5 (lost: the bus is stuck)", self.text("#inspector"))

    def test_a_script_that_meets_a_stuck_bus_has_a_row(self):
        (self.folder / "code.py").write_text(
            "import board, time\ntime.sleep(0.02)\ni2c = board.I2C()\ni2c.try_lock()\n"
            "i2c.writeto(0x50, b'12')\n")
        self.is31sim("python", "code.py", "--chip", "3733@0x50", "--at", "10ms fault bus stuck 9s",
                     "--html", "run.html", status=1)
        self.load()
        self.assertRegex("\n".join(self.rows()), r"^.* START lost: the bus is stuck[^\n]*$")

    def test_a_write_to_a_bus_that_the_board_lacks_has_a_row(self):
        (self.folder / "pad.ino").write_text("""#include <Wire.h>
            void setup() { Wire.begin(); Wire.beginTransmission(0x50); Wire.write(7);
                           Wire.endTransmission(); }
            void loop() { delay(1000); }""")
        self.is31sim("sketch", "pad.ino", "--chip", "3733@0x50,bus=1", "--chip", "3733@0x50,bus=2",
                     "--html", "run.html", status=1)
        self.load()
        self.click(".finding.error .jump")
        self.assertIn("lost: the board has no bus 0w1@0x50 0x07", self.text("#last-transaction"))

    def test_a_board_with_no_chip_leads_to_the_row(self):
        self.run_steps("device 0x20\n" + "w1@0x20 1\n" * 80 + "w1@0x20 2\n", "--bus-vcd", "bus.vcd")
        self.is31sim("replay", "bus.vcd", "--expect", "update < 1ms", "--html", "run.html", status=1)
        self.load()
        for size in (LAPTOP, PHONE):
            self.browser.resize(*size)
            self.browser.run('one("#transactions").scrollTop = 0')
            self.click(".finding.failed .jump")
            self.assertIn("w1@0x20 0x02", self.text("#transactions .current"))
            self.assertEqual(self.off_screen("#chosen-card", "#transactions .current"), [])

    def test_rows_say_what_became_of_an_access(self):
        self.open(LIT + "w2@0x50 0xc8 1\nw1@0x50 0 r1\nw2@0x74 0xfd 11\nw2@0x74 10 1\n"
                  "w2@0x74 0xfd 0\nw1@0x74 0x24 r1\n", "--chip", "3733@0x50", "--chip", "3731@0x74",
                  status=1)
        rows = self.rows()
        self.assertIn("reserved = 0x01 no such register", rows[9])
        self.assertIn("write-only: reads 0", rows[10])
        self.assertIn("can be read only in software shutdown", rows[-1])

    def test_long_names_stay_distinct_and_a_transaction_names_both_chips(self):
        names = [f"the_driver_under_the_keys_on_the_{side}" for side in ("left", "right")]
        (self.folder / "board.toml").write_text("".join(
            f'[[device]]\nname = "{name}_switch"\npart = "TCA9548A"\naddress = {0x70 + index}\n'
            f'[[chip]]\nname = "{name}"\npart = "3733"\naddress = 0x50\nvia = "{name}_switch.0"\n'
            for index, name in enumerate(names)))
        self.open("w1@0x70 1\nw1@0x71 1\n" + LIT + "w193@0x50 0 1+\n", "--board", "board.toml",
                  status=1)
        rows = [row.split(" | ")[1:3] for row in self.rows()]
        self.assertEqual([row[0] for row in rows[:2]], [f"{name}_switch" for name in names])
        self.assertEqual(rows[-1], [", ".join(names), "PWM of SW1.CS1 to SW12.CS16 (192 bytes)"])
        for size in (LAPTOP, PHONE):
            self.browser.resize(*size)
            self.click(".finding.error .jump")
            self.assertEqual(self.off_screen("#last-transaction > :not(.wire)"), [])
        self.assertEqual(self.browser.run('return all("figcaption b").map((b) => b.textContent)'),
                         names)

        self.open("w2@0x50 0xfe 0xc5 w2@0x53 0xfd 1\n", "--chip", "3733@0x50", "--chip", "3733@0x53",
                  status=1)
        self.assertIn("| u1, u2 | u1: unlock = 0xc5; u2: page select", self.rows()[0])

    def test_the_leds_and_the_slider_fit_one_phone_screen(self):
        for demo in ("heart", "sync", "scaling", "bar"):
            self.is31sim("demo", demo, "--for", "100ms", "--html", "run.html")
            self.load()
            self.browser.resize(*PHONE)
            self.browser.run('one("#board").scrollIntoView()')
            self.assertEqual(self.off_screen(".field", "#slider", "#play", "#clock"), [], demo)

    def test_keyboard_and_themes(self):
        self.open(FAILING, status=1)
        self.press("#slider", HOME)
        self.press(lamp("u1 SW1.CS1"), RIGHT + DOWN)
        self.assertRegex(self.text("#inspector"), "u1 SW2.CS2.*software shutdown")

        self.press("#play", ENTER)
        self.browser.run("""return new Promise(function poll(done) {
            one("#clock").textContent === "0 s" ? setTimeout(() => poll(done), 20) : done(); })""")
        self.press("#slider", END + "j")
        self.assertEqual((self.text("#play"), self.text("#clock")), ("Play", "2.001 s"))

        self.press("#filter", "pwm of sw1.cs2")
        self.press("#transactions details:not([hidden]) summary", ENTER)
        self.assertIn("0x10 PWM of SW1.CS2", self.text("#transactions .bytes"))

        before = self.colour_of("body")
        self.press("#theme", ENTER)
        self.assertNotEqual(self.colour_of("body"), before)

    def test_any_moment_is_as_a_run_that_ends_there(self):
        for demo in ("breathe", "movie", "scaling", "rows", "bar"):
            self.is31sim("demo", demo, "--html", "run.html")
            self.load()
            moments = self.browser.run("""
                const run = new Run(JSON.parse(byId("run-data").textContent));
                return [0.13, 0.37, 0.61, 0.83].map((share) => {
                  let time = share * run.end;
                  while (run.transactions[run.transactionAt(time)].end > time) time += 1e-4;
                  const [moment] = run.at(time = Number(time.toFixed(6)));
                  return [time, moment.chip.leds.map((_, led) => moment.milliamps(led))];
                });""")
            for seconds, shown in moments:
                report = json.loads(self.is31sim("demo", demo, "--for", f"{seconds}s", "--json", "-"))
                for led, milliamps in zip(report["chips"][0]["leds"], shown, strict=True):
                    self.assertAlmostEqual(milliamps, led["final_ma"], 4, (demo, seconds, led))

    def test_each_kind_of_part_shows_its_worked_value(self):
        self.open("w2@0x3c 0 1\nw2@0x3c 0x05 128\nw2@0x3c 0x2a 0x05\nw2@0x3c 0x25 0\n"
                  "w2@0x3c 0x05 7\n" + LIT + "w2@0x50 0 128\nw2@0x50 1 128\nw2@0x50 0x10 128\n" +
                  ALL_ON, "--chip", "3738@0x50", "--chip", "3235a@0x3c")
        self.assertIn("4.922 mA", self.point_at("u1 SW1.CS1"))
        self.assertRegex(self.point_at("u2 OUT1"), r"3\.841 mA.*128 \(buffered: 7\).*1/3")

    def test_a_layout_mixes_colours_and_users_text_stays_text(self):
        (self.folder / "board.toml").write_text(RGB_BOARD)
        name, led = HOSTILE.replace("/", ""), "<img src=x>([ SW1.CS3"
        self.open(LIT + 'w2@0x50 0x02 181\nexpect "<img src=x>([" SW1.CS3 off\n',
                  "--board", "board.toml", name=name, status=1)
        self.assertEqual(self.colour_of(".lamp.key"), "rgb(255, 255, 0)")
        self.assertTrue(self.text(".lamp.key").startswith("</script><img"))
        self.assertEqual(self.text("h1"), name)
        self.assertEqual(self.text(".budget-label"), "budget 5 mA")
        self.click(".finding.failed .jump")
        self.assertIn(name, self.text("#chosen-card"))
        self.assertIn(led, self.text(".reading.named"))
        for view in ("chips", "layout", "chips"):
            self.click(f'[data-view="{view}"]')
            self.assertIn("Held", self.text("#inspector"))
            self.assertEqual(self.browser.run('return all("img").length'), 0)
        self.assertEqual(self.text("#inspector h3"), led)

    def test_a_long_run_keeps_its_highest_supply_and_says_when_the_picture_is_old(self):
        busy = "repeat 2000\nw193@0x50 0 1p\nw193@0x50 0 2p\nend\n"
        self.open(LIT + busy + "w9@0x50 0 0xff=\nw9@0x50 0 0=\n" + busy, "--json", "run.json",
                  "--allow", "led-switched-off")
        self.assertLess((self.folder / "run.html").stat().st_size, 5_000_000)
        self.assertRegex(self.text("#thinning"), r"(?s)LEDs are thinned.*transactions are thinned")
        self.click("#highest")
        self.assertEqual(self.text("#supply-now"), "24.88 mA")  # 2 + 7 * 3.268
        self.assertIn("w9@0x50 0x00 0xff", self.text("#last-transaction"))
        self.assertEqual(self.text("#outdated"), "")

        # A picture lasts 4.37 ms, so some of these fall on one that was thinned away.
        notes = []
        for milliseconds in range(10_000, 10_016, 2):
            self.type_time(f"{milliseconds}ms")
            notes.append(self.text("#outdated"))
            if notes[-1]:
                self.assertLessEqual(float(notes[-1].split()[-2]), milliseconds / 1000)
                self.assertEqual(self.off_screen("#clock", "#outdated"), [])
        self.assertRegex("\n".join(notes), r"thinned: LEDs as before (9\.99|10\.0)\d+ s")
        self.assertIn("", notes)


if __name__ == "__main__":
    main()
