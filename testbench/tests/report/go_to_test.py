"""Checks every "Go to" of many runs against the card's line and against `--for T --json`."""

import json
import math
import os
import re
import subprocess
import sys
from pathlib import Path

from page_case import LAPTOP, PHONE, PageTest, main
from runs import LIT, select_page

TESTS = Path(__file__).parents[1]
EXAMPLES = TESTS.parents[1] / "examples"
sys.path.append(str(TESTS / "qmk"))
import small_tree  # noqa: E402

# Each click comes from the worst place: with a search that hides every row, and scrolled away.
GO_TO_EACH = """
const [readsLeds] = arguments;
const run = new Run(JSON.parse(byId("run-data").textContent));
const readLeds = () => {
  one("[data-view=chips]").click();
  const lamps = all(".lamp");
  const isLit = (lamp) => lamp.style.getPropertyValue("--light") !== `rgb(${UNLIT})`;
  const lit = lamps.filter(isLit);
  const currents = lit.filter((_, index) => index % Math.ceil(lit.length / 12) === 0).map((lamp) => {
    lamp.dispatchEvent(new Event("focusin", {bubbles: true}));
    return [lamp.ariaLabel, one("#inspector .current").textContent];
  });
  one("#views:not([hidden]) [data-view=layout]")?.click();
  return {lit: lit.map((lamp) => lamp.ariaLabel), currents};
};
return all(".jump").map((jump) => {
  byId("filter").value = "nothing has this";
  byId("filter").dispatchEvent(new Event("input"));
  byId("stage").scrollTop = byId("inspector").scrollTop = byId("transactions").scrollTop = 1e6;
  jump.closest("details")?.setAttribute("open", "");
  jump.scrollIntoView();
  jump.click();
  const card = jump.closest(".finding");
  const row = all("#transactions details").findIndex((each) => each.matches(".current"));
  const named = one(".reading.named .reading-head");
  const ifPresent = ["#last-transaction > :not(.wire, :empty)", ".reading.named > :not(table, :empty)"];
  return {
    title: card.querySelector("h3").textContent,
    about: card.querySelector(".about")?.textContent ?? "",
    where: card.querySelector(".about code")?.textContent ?? "",
    text: card.querySelector("p").textContent,
    time: Number(jump.dataset.time),
    copy: byId("chosen-card").textContent,
    row,
    rowEnd: run.transactions[row]?.end ?? 0,
    lastBegun: run.transactions.findLastIndex(({begin}) => begin < Number(jump.dataset.time)),
    rowIsEchoed: row < 0 ? byId("last-transaction").textContent === "" :
        byId("last-transaction").textContent.endsWith(one(".current summary").textContent) &&
        !one("#transactions .current").hidden,
    lamp: one(".lamp.chosen").ariaLabel,
    named: named?.childNodes[named.childNodes.length - 2].textContent.replace(
        "Average current", one("#inspector h3").textContent) ?? "",
    namedCurrent: named?.lastChild.textContent,
    supply: byId("supply-now").textContent,
    note: byId("outdated").textContent,
    offScreen: offScreen("#chosen-card", ".lamp.chosen", "#slider", "#clock", "#supply-now",
                         ...ifPresent.filter(one)),
    isCut: byId("chosen-card").scrollHeight > byId("chosen-card").clientHeight + 1 ||
        document.documentElement.scrollWidth > innerWidth,
    ...(readsLeds ? readLeds() : {}),
  };
});
"""

ALL_ON = select_page(0) + "w25@0x50 0 0xff=\n" + select_page(1)
BUSY = "repeat 1600\nw2@0x50 0xbf 1\nwait 1ms\nw2@0x50 0xbf 2\nwait 1ms\nend\n"


def transaction_in(line):
    """Its head and first two bytes, from a scenario's line, a comment or a row. None for none."""
    found = re.search(r"\b([wr]\d+@0x\w\w)((?: (?:0x[0-9a-f]+|\d+)){0,2})", line)
    return found and (found[1], *(int(word, 0) for word in found[2].split()))


def milliamps(text):
    return float(text.split()[0]) / (1000 if "µA" in text else 1)


class GoTo(PageTest):
    def report(self, *arguments):
        done = subprocess.run([os.environ["IS31SIM"], *arguments, "--json", "-"], cwd=self.folder,
                              env=self.environment, capture_output=True, check=False)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return json.loads(done.stdout)

    def check_steps(self, steps, titles, *options, **keywords):
        (self.folder / "run.i2c").write_text(steps)
        return self.check(["run", "run.i2c", *options], titles, **keywords)

    def check(self, command, titles, sent=None, chosen=None):
        """`titles` must be among the cards. By words of a card, `sent` gives its transaction
        where it has no line to say so, and `chosen` the lamp where it names several."""
        whole = self.report(*command, "--html", "run.html")
        self.load()
        wires = self.browser.run('return all("#transactions .wire").map((one) => one.textContent)')
        cards = self.browser.run(GO_TO_EACH, True)
        self.browser.resize(*PHONE)
        on_phone = self.browser.run(GO_TO_EACH, False)
        self.assertEqual(set(titles.split()) - {card["title"] for card in cards}, set())

        reports = {}
        for card, small in zip(cards, on_phone, strict=True):
            with self.subTest(card["title"], text=card["text"]):
                for size, shown in [(LAPTOP, card), (PHONE, small)]:
                    self.assertEqual((shown["offScreen"], shown["isCut"]), ([], False), size)
                    self.assertIn(card["text"], shown["copy"])
                    self.assertTrue(shown["rowIsEchoed"])
                    self.check_subject(shown, whole, self.given(chosen, card))
                self.assertEqual(card["row"], self.row_of(card, wires, self.given(sent, card)))
                # But for a timed check, the page shows a transaction under way as it will end.
                row_end = 0 if card["where"] == "--at" else card["rowEnd"]
                until = math.ceil(max(card["time"], row_end) * 1e9 - 1e-4)
                if until not in reports:
                    reports[until] = self.report(*command, "--for", f"{max(until, 1)}ns")
                self.check_state(card, reports[until])
        return cards

    @staticmethod
    def given(by_words, card):
        return next((value for words, value in (by_words or {}).items()
                     if words in f"{card['title']} {card['text']}"), None)

    def row_of(self, card, wires, sent):
        """The transaction on the card's line, or the last before a line that has none."""
        file, _, number = card["where"].rpartition(":")
        if sent:
            lines = [sent]
        elif number.isdigit():
            lines = (self.folder / file).read_text().splitlines()[:int(number)]
        else:
            return card["lastBegun"]
        *earlier, wanted = [None, *filter(None, map(transaction_in, lines))]
        if not wanted:
            return card["lastBegun"]
        # No byte follows a NACKed address.
        alike = [row for row, wire in enumerate(map(transaction_in, wires))
                 if wire == wanted[:len(wire)]]
        return alike[earlier.count(wanted)]

    def check_subject(self, card, report, chosen):
        if chosen:
            self.assertEqual(card["lamp"], chosen)
            return
        words = card["about"].split(" · ")[0] + " " + card["text"]
        chip = min((chip for chip in report["chips"] if chip["name"] in words),
                   key=lambda chip: words.index(chip["name"]), default=None)
        if not chip:
            self.assertEqual(card["named"], "")
            return
        leds = {led["name"] for led in chip["leds"]}
        outcome = re.sub(r"^expect .*?: ", "", card["text"])
        led = next((word for word in re.findall(r"\w+(?:\.\w+)?", outcome) if word in leds), None)
        subject = f"{chip['name']} {led}" if led else f"{chip['name']}, {chip['part']}"
        self.assertEqual(card["named"], subject)

    def check_state(self, card, report):
        currents = {f"{chip['name']} {led['name']}": led["final_ma"]
                    for chip in report["chips"] for led in chip["leds"]}
        self.assertEqual(card["note"], "")
        self.assertEqual(card["lit"], [name for name, ma in currents.items() if ma > 0])
        if card["named"] in currents:
            card["currents"].append([card["named"], card["namedCurrent"]])
        for name, shown in card["currents"]:
            self.assertAlmostEqual(milliamps(shown), currents[name], delta=currents[name] / 1000)
        supply_ma = report["supply"]["final_ma"]
        self.assertAlmostEqual(milliamps(card["supply"]), supply_ma, delta=supply_ma / 1000)

    def test_transactions_back_to_back(self):
        self.check_steps(
            "chip 3733@0x50\nbudget 50mA\nexpect u1 SW1.CS1 on\n" + LIT + """
w2@0x50 0x10 200
expect u1 SW3.CS5 on
w2@0x50 0x24 255
w2@0x51 0x24 255
w2@0x50 0xfd 3
w2@0x50 5 9
expect u1 sw1.cs3-8 off
expect u1 SW1.* on
""" + ALL_ON + """w193@0x50 0 0xff=
w193@0x50 0 0=
w2@0x50 0xbf 0
wait 61s
fault bus stuck 1ms
w2@0x50 0x24 77
expect u1 SW3.CS5 on
wait 2ms
w2@0x50 0 200
""", "expectation no-ack page-locked over-budget no-deghost dark-but-running")

    def test_a_check_that_fails_inside_a_burst(self):
        self.check_steps("chip 3733@0x50\n" + LIT + ALL_ON + "w193@0x50 0 0xff=\nwait 10ms\n",
                         "expectation", "--at", "3ms expect u1 SW12.CS16 on",
                         "--at", "4ms expect u1 SW12.CS1 on")

    def test_a_breath_passes_the_budget_long_after_its_cause(self):
        self.check_steps(
            "chip 3733@0x50\nbudget 200mA\n" + LIT + ALL_ON + select_page(2) + "w193@0x50 0 1=\n" +
            select_page(3) + "w5@0x50 2 0x46 0x46 0x30 0\nw3@0x50 0 3 128\nw2@0x50 0x0e 0\n"
            "w1@0x50 0xf1 r1\nwait 2s\nexpect u1 SW9.CS9 off\nwait 5s\n", "over-budget expectation")

    def test_buses_that_overlap_and_a_switch(self):
        (self.folder / "board.toml").write_text("""
[[bus]]
number = 1
[[bus]]
number = 2
[[device]]
name = "mux"
part = "TCA9548A"
address = 0x70
bus = 1
""" + "".join(f'[[chip]]\nname = "{name}"\npart = "3733"\naddress = {address}\n{place}\n'
              for name, address, place in [
                  ("west keys", 0x50, 'via = "mux.0"'), ("east keys", 0x50, 'via = "mux.1"'),
                  ("façade (2)", 0x53, "bus = 2"), ("spare", 0x5f, "bus = 2")]))
        self.check_steps("w1@0x70 1\n" + LIT + "w1@0x70 2\n" + LIT + "on bus 2\n" +
                         LIT.replace("0x50", "0x53") + """
start w40@0x53 0 9+
on bus 1 w2@0x50 0xfd 2
on bus 1 w2@0x50 1 33
on bus 1 w1@0x70 3
on bus 1 w2@0x50 2 44
wait 2ms
on bus 1 start w30@0x50 0xb0 7+
w2@0x53 0xfd 0
wait 2ms
w2@0x53 0 0
expect "façade (2)" SW1.CS1 on
expect "east keys" INTB 0
""", "page-locked address-clash chip-unused unmapped-write expectation", "--board", "board.toml")

    def test_frames_that_a_chip_plays(self):
        self.check_steps("""chip 3731@0x74
w2@0x74 0xfd 0
w181@0x74 0 0=
w2@0x74 0 1
w2@0x74 0x24 255
w2@0x74 0xfd 1
w181@0x74 0 0=
w2@0x74 4 0x10
w2@0x74 0x48 181
w2@0x74 0xfd 0x0b
w4@0x74 0 8 0 0x03
w2@0x74 3 10
w2@0x74 0x0a 1
w2@0x74 0xfd 1
w1@0x74 0x48 r1
wait 150ms
expect u1 C1_1 on
expect u1 C3_5 off
wait 1s
""", "expectation frame-not-cleared frame-read-while-running")

    def test_scaled_cells_and_fewer_rows(self):
        self.check_steps(
            "chip 3741@0x30 rext=2k\n" + select_page(2, "0x30") + "w181@0x30 0 0xff=\n" +
            select_page(4, "0x30") + "w3@0x30 0 0x41 0xff\n" + select_page(0, "0x30") +
            "w2@0x30 0 200\nw2@0x30 0x96 50\nw2@0x30 0x1d 90\nexpect u1 SW1.CS30 off\n"
            "w2@0x30 0x1d 0\nwait 1s\n", "expectation row-not-scanned electrical-limit")

    def test_buffered_outputs_and_a_sleeping_chip(self):
        self.check_steps("""chip 3235a@0x3c ambient=85 vf=1V
chip SNLED27351@0x74
chip 3738@0x50 rext=1k
w2@0x74 0xfd 0
w5@0x74 0 0xff=
w2@0x74 0xfd 1
w2@0x74 0x10 0xff
w2@0x74 0xfd 3
w2@0x74 0 1
expect u2 CB2.CA1 off
w2@0x74 0 0
w2@0x74 0x1a 2
w2@0x3c 0 1
w29@0x3c 5 255=
w29@0x3c 0x2a 1=
w2@0x3c 0x25 0
w2@0x3c 9 0
expect u1 OUT5 off
""" + LIT + "wait 2s\n", "expectation update-missing over-temperature sleep-disturbed led-split")

    def test_pixels_and_an_led_that_the_layout_lacks(self):
        cards = self.check_steps(LIT + ALL_ON + """w2@0x50 0x12 90
w2@0x50 0x22 30
expect keys SW3.CS3 off
expect keys SW1-3.CS4 on
w2@0x50 0x99 40
w2@0x50 0x99 0
""", "expectation led-not-populated", "--board", EXAMPLES / "boards/keypad.toml")
        self.assertEqual([card["lamp"] for card in cards[:3]], ["keys SW10.CS10", "Down", "Enter"])

    def test_the_last_of_many_chips(self):
        addresses = [hex(address) for address in range(0x50, 0x5c)]
        self.check_steps("".join(f"chip 3733@{address} name=row{address}\n" for address in addresses) +
                         LIT + LIT.replace("0x50", "0x5b") + "expect row0x5b SW12.CS16 on\n",
                         "expectation chip-unused")

    def test_a_capture(self):
        self.run_steps(LIT + "w2@0x50 0xfd 2\nw2@0x50 1 9\nw2@0x50 2 3\nwait 200ms\nw2@0x50 0 0\n",
                       "--bus-vcd", "capture.vcd", status=1)
        self.check(["replay", "capture.vcd", "--chip", "3733@0x50", "--from-power-on"],
                   "page-locked led-switched-off no-deghost",
                   sent={"page-locked": "w2@0x50 0xfd 2", "led-switched-off": "w2@0x50 1 9",
                         "no-deghost": "w2@0x50 0 181",
                         "audible-pwm": "w2@0x50 0 181"})

    def test_a_demo_with_steps_as_options(self):
        self.check(["demo", "bar", "--at", "300ms expect u1 OUT28 on", "--expect", "u1 OUT1 1A"],
                   "expectation")

    def test_a_python_script(self):
        sends = "".join(f"i2c.writeto(0x50, bytes({[int(word, 0) for word in line.split()[1:]]}))"
                        f"  # {line}\n"
                        for line in (LIT + "w2@0x50 0xfd 3\nw2@0x50 1 9\nw2@0x50 0 0").splitlines()[1:])
        (self.folder / "code.py").write_text(
            f"import board, time\ni2c = board.I2C()\ni2c.try_lock()\n{sends}"
            "time.sleep(1)\nraise RuntimeError('the end')\n")
        self.check(["python", "code.py", "--chip", "3733@0x50"],
                   "program page-locked led-switched-off")

    def test_a_sketch_overflows_its_buffer(self):
        (self.folder / "pad").mkdir()
        (self.folder / "pad/pad.ino").write_text("""#include <Wire.h>
void begin(int first) { Wire.beginTransmission(0x3c); Wire.write(first); }
void setup() {
  Wire.begin();
  begin(0); Wire.write(1); Wire.endTransmission();  // w2@0x3c 0 1
  begin(1); for (int i = 0; i < 40; ++i) Wire.write(0); Wire.endTransmission();  // w32@0x3c 1 0
  begin(5); Wire.write(9); Wire.endTransmission();  // w2@0x3c 5 9
}
void loop() { delay(1000); }
""")
        self.check(["sketch", "pad", "--chip", "3235a@0x3c"], "buffer-overflow")

    def test_a_qmk_keyboard(self):
        tree = small_tree.TreeTest()
        tree.setUp()
        self.addCleanup(tree.doCleanups)
        rows = list(small_tree.ROWS)
        rows[2], rows[5] = "{0, SW2_CS3, SW1_CS3, SW3_CS1}", "{1, SW1_CS2, SW2_CS2, SW3_CS2}"
        tree.write_keyboard(rows)
        self.check(["qmk", tree.folder / "qmk/keyboards/maker/pad", "--at",
                    "1ms fault u1 SW1.CS2 open"], "led-table-duplicate led-table-colour expectation",
                   chosen={"led-table-duplicate": "W", "led-table-colour": "S", "is open": "Q"})

    def test_a_golden_has_a_state_that_the_run_lacks(self):
        steps = "chip 3733@0x50\n" + LIT + "wait 1s\n{}wait 1s\nw2@0x50 0 0\nwait 1s\n"
        (self.folder / "run.i2c").write_text(steps.format("w2@0x50 3 50\n"))
        self.report("run", "run.i2c", "--golden", "run.golden", "--update-golden")
        self.check_steps(steps.format(""), "expectation", "--golden", "run.golden",
                         sent={"the golden": "w2@0x50 0 181"})

    def test_a_long_run_keeps_every_cause(self):
        def steps(pwm):
            return ("chip 3733@0x50\nchip 3235a@0x3c\nw2@0x3c 0 1\nw2@0x3c 0x2a 1\nw2@0x3c 0x25 0\n" +
                    LIT + ALL_ON + BUSY + f"w2@0x50 0x24 {pwm}\nw2@0x50 0x24 5\n" + BUSY +
                    "w2@0x3c 5 99\nw2@0x50 0xfd 2\nw2@0x50 7 0\nexpect u1 SW1.CS8 on\n" + BUSY)

        (self.folder / "run.i2c").write_text(steps(200))
        self.report("run", "run.i2c", "--golden", "run.golden", "--update-golden")
        cards = self.check_steps(steps(201), "expectation page-locked update-missing", "--golden",
                                 "run.golden", sent={"the golden": "w2@0x50 0x24 201"})
        self.assertIn("u1 SW3.CS5", [card["lamp"] for card in cards if "golden" in card["text"]])
        self.assertRegex(self.text("#thinning"), r"(?s)LEDs are thinned.*transactions are thinned")


if __name__ == "__main__":
    main()
