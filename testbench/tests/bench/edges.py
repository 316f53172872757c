"""Reads the edges of a VCD, whoever wrote it."""

import re
from pathlib import Path

Edges = dict[str, list[tuple[int, str]]]
BUS_PINS = ["SCL", "SDA"]
SCAN_PINS = [f"SW{pin}" for pin in range(1, 13)] + [f"CS{pin}" for pin in range(1, 17)]


def read_edges(path: Path, pins: list[str]) -> Edges:
    header, _, body = path.read_text().partition("$enddefinitions")
    declared = re.findall(r"\$var\s+\w+\s+\d+\s+(\S+)\s+(\w+)", header)
    if sorted(name for _, name in declared) != sorted(pins):
        raise SystemExit(f"{path.name} does not trace exactly {', '.join(pins)}")
    names = dict(declared)
    edges: Edges = {pin: [] for pin in pins}
    now = 0
    for line in body.splitlines():
        if line.startswith("#"):
            now = int(line[1:])
        elif line[:1] in ("0", "1", "z"):
            # A released open-drain line is pulled high.
            edges[names[line[1:]]].append((now, "0" if line[0] == "0" else "1"))
    return edges


def require_same_edges(ours: Path, theirs: Path, peer: str, pins: list[str]) -> None:
    our_edges, their_edges = read_edges(ours, pins), read_edges(theirs, pins)
    for pin in pins:
        mine, other = our_edges[pin], their_edges[pin]
        if len(mine) < 2:
            raise SystemExit(f"{pin} never moves, so there is nothing to compare")
        if mine != other:
            index = next((n for n, (a, b) in enumerate(zip(mine, other)) if a != b), None)
            at = min(len(mine), len(other)) if index is None else index
            raise SystemExit(
                f"{peer} differs on {pin}: (ns, level) is {mine[at : at + 1]} for is31sim "
                f"and {other[at : at + 1]} there"
            )
