"""Follows one page of the manual as a reader would. pages.py says what each code block does."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

from pages import BUILD, ROOT, blocks, prose

PAGE = ROOT / sys.argv[1]
SKIPPED = 77

# A word of a command, the optional tool that it needs, and a shell command that looks for that.
OPTIONAL = [
    ("--mcu", "simavr and avr-gcc",
     f"command -v avr-gcc && test -x '{BUILD}/lib/is31sim/is31sim-avr'"),
    ("one_led.sh", "i2c-tools", "PATH=$PATH:/usr/sbin command -v i2cset"),
    ("linux/fade.py", "python3-smbus2", "/usr/bin/python3 -c 'import smbus2'"),
    (".fst", "gtkwave", "command -v vcd2fst"),
    ("sigrok-cli", "sigrok-cli", "command -v sigrok-cli"),
    ("scripts/archive", "curl, and a build with Debian's own libraries",
     f"command -v curl && ldd '{BUILD}/bin/is31sim' | grep 'libsystemc.* => /\\(usr/\\)\\?lib/'"),
]


def pattern_of(shown):
    return "".join(r"(?:.*\n)*?" if line == "…" else re.escape(line).replace("…", ".*") + r"\n"
                   for line in shown.splitlines())


def side_of(diff, mark):
    return "".join(line[1:] for line in diff.splitlines(True) if line[0] in (" ", mark))


class Reader(unittest.TestCase):
    def setUp(self):
        home = tempfile.TemporaryDirectory()
        self.addCleanup(home.cleanup)
        self.home = Path(home.name)
        self.programs = BUILD / "bin"
        self.typed = 0
        self.folder = self.home / "clone"
        for name in ("examples", "driver"):
            shutil.copytree(ROOT / name, self.folder / name, ignore=shutil.ignore_patterns("build"))

    def shell(self, command):
        """Stays in the folder that the command leaves it in."""
        done = subprocess.run(
            ["bash", "-eo", "pipefail", "-c", f"trap 'pwd >~/.folder' EXIT\n{command}"],
            cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            check=False, env={**os.environ, "HOME": str(self.home), "XDG_CACHE_HOME": str(self.home / "cache"),
                              "PATH": f"{self.programs}:{os.environ['PATH']}"})
        self.folder = Path((self.home / ".folder").read_text().strip())
        return done

    def type(self, command, shown="…"):
        self.typed += 1
        with self.subTest(command):
            for word, tool, look in OPTIONAL:
                if word in command and self.shell(look).returncode != 0:
                    self.skipTest(tool)
            done = self.shell(command)
            self.assertTrue(re.fullmatch(pattern_of(shown), done.stdout),
                            f"the manual shows\n{shown}\nbut the output is\n{done.stdout}")
            self.assertEqual(done.returncode != 0, "FAILED" in shown, done.stdout)

    def follow(self, page):
        for block in blocks(page):
            file = self.folder / block.file
            if block.action == "save":
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_text(block.text)
            elif block.action == "edit":
                before, after = side_of(block.text, "-"), side_of(block.text, "+")
                self.assertEqual(file.read_text().count(before), 1, block.text)
                file.write_text(file.read_text().replace(before, after))
            elif block.language == "console":
                for step in re.split(r"^\$ ", block.text, flags=re.M)[1:]:
                    self.type(*step.split("\n", 1))
            elif block.language == "sh" and block.action != "not-run":
                for command in block.text.replace("\\\n", "").splitlines():
                    self.type(command)

    def run_job(self, workflow):
        """Runs its steps on a fresh checkout, with no is31sim but that of the archive."""
        checkout = self.home / "checkout"
        shutil.copytree(self.folder, checkout, ignore=shutil.ignore_patterns("build"))
        self.folder, self.programs = checkout, self.home / "nowhere"
        steps = [textwrap.dedent(step) for step in
                 re.findall(r"run: (?:\|\n)?(.*\n(?: {10}.*\n)*)", workflow)]
        script = 'PATH=$(cat "$GITHUB_PATH"):$PATH\n'.join(steps)
        self.type(f"URL=file://$('{ROOT}/scripts/archive' '{BUILD}' ~); GITHUB_PATH=~/path\n{script}",
                  "…\n100% tests passed… out of 1\n…")

    def test_the_page(self):
        if PAGE.name == "tutorial.md":
            self.type(f"cmake --install '{BUILD}' --prefix ~/installed")
            self.programs = self.home / "installed/bin"
        self.follow(PAGE)
        for workflow in self.folder.glob(".github/workflows/*.yml"):
            self.run_job(workflow.read_text())
        # The README's table. Its other rows need the reader's own files.
        for command in re.findall(r"\| `(is31sim (?:size --|[^`]*examples/)[^`]*)`", prose(PAGE)):
            self.type(command)
        self.assertGreater(self.typed, 0)


if __name__ == "__main__":
    result = unittest.main(argv=sys.argv[:1], exit=False).result
    if not result.wasSuccessful():
        sys.exit(1)
    if result.skipped:
        print("needs", ", ".join(sorted({reason for _, reason in result.skipped})))
        sys.exit(SKIPPED)
