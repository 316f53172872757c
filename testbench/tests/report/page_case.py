"""Opens HTML reports in the browser that the command line names, as in `page_test.py firefox`."""

import sys
import unittest

from browser import BROWSERS
from runs import RunTest

SKIPPED = 77
LAPTOP, PHONE = (1366, 650), (360, 640)

# An element counts as on screen only if nothing clips or covers its top or its bottom.
HELPERS = """
Object.assign(window, {byId, Run, UNLIT, errors: []});
addEventListener("error", (event) => errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => errors.push(event.blockedURI));
window.one = (selector) => document.querySelector(selector);
window.all = (selector) => [...document.querySelectorAll(selector)];
window.isOnScreen = (node) => {
  const boxes = [...node.getClientRects()].filter((box) => box.width >= 1);
  return boxes.length > 0 && boxes.every((box) => [0.15, 0.85].every((share) => node.contains(
      document.elementFromPoint(box.x + box.width / 2, box.y + share * box.height))));
};
window.offScreen = (...selectors) =>
    selectors.filter((selector) => all(selector).length === 0 || !all(selector).every(isOnScreen));
"""

# Only a script of the page's own can see its constants in Firefox.
ADD_SCRIPT = """
document.body.appendChild(document.createElement("script")).textContent = arguments[0];
return document.querySelector("#clock").textContent !== "";
"""


def lamp(name):
    return f'.lamp[aria-label="{name}"]'


class PageTest(RunTest):
    browser = None

    def tearDown(self):
        self.assertEqual(self.browser.run("return window.errors ?? []"), [])
        self.assertEqual(self.browser.run('return performance.getEntriesByType("resource")'), [])
        self.assertEqual(self.browser.console(), [])

    def open(self, steps, *options, **keywords):
        self.run_steps(steps, "--html", "run.html", *options, **keywords)
        self.load()

    def load(self):
        self.browser.resize(*LAPTOP)
        self.browser.load(self.folder / "run.html")
        self.assertTrue(self.browser.run(ADD_SCRIPT, HELPERS), "the page's script did not finish")

    def text(self, selector):
        return self.browser.run("return one(arguments[0]).textContent", selector)

    def off_screen(self, *selectors):
        return self.browser.run("return offScreen(...arguments)", *selectors)

    def click(self, selector):
        self.browser.point(selector, click=True)

    def press(self, selector, keys):
        self.browser.run("one(arguments[0]).focus(); one(arguments[0]).select?.()", selector)
        self.browser.press(keys)


def main():
    kind = BROWSERS[sys.argv.pop(1)]
    if kind.missing():
        print(f"skipped: needs {kind.missing()} on PATH")
        sys.exit(SKIPPED)
    with kind() as PageTest.browser:
        unittest.main()
