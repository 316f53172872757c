"""What the manual links to, names and quotes must exist."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from pages import BUILD, PAGES, ROOT, blocks, name_of, prose

OPTION = r"(?<![\w-])--[a-z][a-z-]*"


def anchors(page):
    """As GitHub makes them."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.M)}


def links(page):
    for link in re.findall(r"\]\(([^)\s]+)\)", prose(page)):
        if "://" not in link:
            path, _, anchor = link.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def help_of(*command):
    return subprocess.run([BUILD / "bin/is31sim", *command, "--help"], capture_output=True,
                          text=True, check=True).stdout


class Text(unittest.TestCase):
    def test_every_link_and_anchor_exists(self):
        for page in PAGES:
            for target, anchor in links(page):
                with self.subTest(page=name_of(page), target=target):
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_every_link_exists_in_an_installation_too(self):
        with tempfile.TemporaryDirectory() as prefix:
            subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], capture_output=True,
                           check=True)
            installed = [Path(prefix, "share/doc/is31sim", name_of(page)) for page in PAGES]
            self.assertEqual([target for page in installed for target, _ in links(page)
                              if not target.exists()], [])

    def test_the_readme_links_to_every_page(self):
        linked = {target for target, _ in links(ROOT / "README.md")}
        self.assertEqual({page for page in PAGES if ROOT / "docs" in page.parents} - linked, set())

    def test_every_named_path_exists(self):
        folders = "cmake|docs|driver|examples|models|scripts|testbench|traces"
        for page in PAGES:
            for path in re.findall(rf"(?<![\w/.-])(?:{folders})/[\w./*-]*[\w*]", page.read_text()):
                # In a path such as tests/fuzz/NAME_fuzzer.cpp, the reader fills in the name.
                with self.subTest(page=name_of(page), path=path):
                    self.assertTrue(any(ROOT.glob(path.replace("NAME", "*"))))

    def test_every_page_that_the_code_names_exists(self):
        named = subprocess.run(
            ["grep", "-rIohE", r"docs/[a-z/-]+\.md", "cmake", "driver", "examples", "models",
             "scripts", "testbench"], cwd=ROOT, capture_output=True, text=True, check=True).stdout
        self.assertEqual([path for path in named.split() if not (ROOT / path).exists()], [])

    def test_excerpts_are_what_the_examples_hold(self):
        excerpts = [block for page in PAGES for block in blocks(page) if block.action == "from"]
        self.assertTrue(excerpts)
        for block in excerpts:
            self.assertIn(block.text, (ROOT / block.file).read_text())

    def test_the_example_capture_is_what_its_scenario_writes(self):
        capture = ROOT / "examples/captures/too-fast.vcd"
        written = subprocess.run([BUILD / "bin/is31sim", "run", capture.with_suffix(".i2c"),
                                  "--bus-vcd", "-"], capture_output=True, text=True, check=False)
        self.assertEqual(written.stdout, capture.read_text())

    def test_the_manual_and_the_help_have_the_same_options(self):
        commands = re.findall(r"^  ([a-z]+) ", help_of(), re.M)
        options = set(re.findall(OPTION, help_of() + "".join(map(help_of, commands))))
        whole = "\n".join(page.read_text() for page in PAGES)
        self.assertEqual(options - set(re.findall(OPTION, whole)), set())
        # This also covers the commands that cannot be run.
        typed = re.findall(rf"(?:is31sim|scripts/run) (?:{'|'.join(commands)}) [^`|\n]*", whole)
        self.assertEqual(set(re.findall(OPTION, " ".join(typed))) - options, set())

    def test_the_manual_stays_short(self):
        words = {page: len(page.read_text().split()) for page in PAGES}
        guides = [ROOT / "docs/tutorial.md", *ROOT.glob("docs/guides/*.md")]
        self.assertLess(sum(words[page] for page in guides), 8000)
        self.assertLess(sum(words.values()), 28000)


if __name__ == "__main__":
    unittest.main()
