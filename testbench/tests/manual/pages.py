"""The manual's pages, and their code blocks.

The words after a block's opening fence say what the tests do with it:

    sh              runs each command, which must succeed
    sh not-run      nothing: it needs the network, hardware or the reader's own files
    console         runs each line after "$ " and compares the output; "…" stands for any text
    LANG save=FILE  writes it to FILE
    diff edit=FILE  makes that change to FILE
    LANG from=FILE  checks that it is an excerpt of the project's FILE
"""

import os
import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ["IS31SIM_BUILD"])
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")),
         *sorted(ROOT.glob("examples/*/README.md"))]
FENCED = re.compile(r"^```(\w*) *([\w-]*)=?(\S*)\n(.*?)^```$", re.M | re.S)


class Block(NamedTuple):
    language: str
    action: str
    file: str
    text: str


def blocks(page):
    return [Block(*found) for found in FENCED.findall(page.read_text())]


def prose(page):
    return FENCED.sub("", page.read_text())


def name_of(page):
    return str(page.relative_to(ROOT))
