"""Every option, rule and JSON field of a release must still be there, and mean the same."""

import json
import math
import re
import subprocess
import sys
from pathlib import Path

program, release = sys.argv[1], Path(sys.argv[2])


def output(*words):
    return subprocess.run([program, *words], capture_output=True, text=True, check=True).stdout


def check_holds(old, new, path):
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{path}.{key} is gone"
            check_holds(value, new[key], f"{path}.{key}")
    elif isinstance(old, list):
        assert len(new) >= len(old), f"{path} is shorter"
        for index, value in enumerate(old):
            check_holds(value, new[index], f"{path}[{index}]")
    elif isinstance(old, float):
        assert math.isclose(old, new, rel_tol=1e-3), f"{path} was {old}, and is {new}"
    elif path.endswith(("message", "mend", "why")):
        assert isinstance(new, str) and new, f"{path} is no longer a text"
    else:
        assert old == new, f"{path} was {old}, and is {new}"


for line in (release / "names.txt").read_text().splitlines():
    command, names = line.split(": ")
    listed = set(re.findall(r"[\w-]+", output(*command.split())))
    assert not set(names.split()) - listed, f"is31sim {command} lacks {set(names.split()) - listed}"

report = json.loads(output("run", str(release / "scenario.i2c"), "--json", "-"))
check_holds(json.loads((release / "report.json").read_text()), report, "report")

if (release / "sizing.json").exists():
    sizing = json.loads(output("size", "--board", str(release / "board.toml"), "--fps", "10",
                               "--json", "-"))
    check_holds(json.loads((release / "sizing.json").read_text()), sizing, "sizing")

if (release / "severities.txt").exists():
    severities = dict(re.findall(r"^([\w-]+) +(\w+)", output("rules"), re.M))
    old = dict(line.split() for line in (release / "severities.txt").read_text().splitlines())
    check_holds(old, severities, "rules")
