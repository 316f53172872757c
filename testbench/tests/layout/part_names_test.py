"""Fails if code outside a part's own folder names a part or a register address.

Usage: part_names_test.py IS31SIM SOURCE_DIR
"""

import re
import subprocess
import sys
from pathlib import Path

SOURCES = {".c", ".cpp", ".h", ".js", ".html", ".py", ".txt", ".cmake"}

MAY_NAME_A_PART = re.compile(
    r"""models/chips/(?!common/)               # the parts' folders and their list
      | models/include/is31sim/types\.h        # enum class part
      | testbench/tests/
      | testbench/cli/demos/                   # they show the driver's classes
      | testbench/platforms/(qmk|zephyr)/      # stand-ins for those projects' own files
    """,
    re.VERBOSE,
)

# The code that speaks of registers. Elsewhere such a number is a byte of text or of a protocol.
SPEAKS_OF_REGISTERS = re.compile(
    r"""models/(chips/common|systemc)/
      | testbench/(engine/(rules|meters)|formats/(wave|report|golden)|cli/(?!demos/))
    """,
    re.VERBOSE,
)
# As a datasheet writes one, and the page registers in any form. FFh is a value.
REGISTER = re.compile(r"\b(?!FFh)[0-9A-F]{2}h\b|\b0x[fF][dD]\b")


def part_pattern(program: str) -> re.Pattern[str]:
    """Matches the number of any part that the program lists, and the name of its family."""
    table = subprocess.run([program, "parts"], check=True, capture_output=True, text=True).stdout
    numbers = [re.findall(r"\d+", row.split()[0])[-1] for row in table.splitlines()[1:]]
    assert numbers, "the program lists no part"
    choices = "|".join(f"{number}|{number[:-1]}x" for number in numbers)
    return re.compile(rf"(?<![\d.'])({choices})(?!\d)", re.IGNORECASE)


def main(program: str, root: Path) -> int:
    part = part_pattern(program)
    files = [
        path
        for folder in ("models", "testbench", "cmake")
        for path in sorted((root / folder).rglob("*"))
        if path.suffix in SOURCES
    ]
    assert any(part.search(path.read_text("utf-8")) for path in files), "the search finds nothing"

    offences = 0
    for path in files:
        name = path.relative_to(root).as_posix()
        if MAY_NAME_A_PART.match(name):
            continue
        patterns = [part, REGISTER] if SPEAKS_OF_REGISTERS.match(name) else [part]
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            for pattern in patterns:
                if found := pattern.search(line):
                    print(f"{name}:{number}: names {found.group()}; ask the part instead")
                    offences += 1
    return 1 if offences else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
