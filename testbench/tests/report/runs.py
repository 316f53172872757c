"""Runs is31sim for the tests of its reports."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

LIT = (Path(__file__).parent / "lit.i2c").read_text()
HOSTILE = "</script><img src=x onerror=alert(1)>]]>&amp;\"'{{data}}"


def select_page(page, address=0x50):
    return f"w2@{address} 0xfe 0xc5\nw2@{address} 0xfd {page}\n"


class RunTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.environment = {**os.environ, "XDG_CACHE_HOME": str(self.folder / "cache")}

    def is31sim(self, *arguments, status=0):
        done = subprocess.run([os.environ["IS31SIM"], *arguments], cwd=self.folder,
                              capture_output=True, check=False, env=self.environment)
        self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr)
        return done.stdout

    def run_steps(self, steps, *options, name="run.i2c", status=0):
        (self.folder / name).write_text(steps)
        board = () if {"--board", "--chip"} & set(options) else ("--chip", "3733@0x50")
        return self.is31sim("run", name, *board, *options, status=status)
