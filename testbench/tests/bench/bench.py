"""Runs is31sim beside Verilator and a per-tick SystemC model, and prints the ratios."""

import argparse
import os
import platform
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import workloads
from edges import require_same_edges
from programs import Programs
from workloads import NS_PER_S, Work

PEERS = {"Verilator": "verilator_peer", "sc_trace": "systemc_peer"}
BUSY_SKETCH = Path(__file__).parents[1] / "avr" / "update_time"
OUR_RUNS = 7
SHORT_RUNS = 20
PEER_RUNS = 2
MEMORY_LIMIT_MB = 30
MEMORY_NOISE = 1.05


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    figure: float
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "×"

    @property
    def missed(self) -> bool:
        return (self.at_least is not None and self.figure < self.at_least) or (
            self.at_most is not None and self.figure > self.at_most
        )

    def __str__(self) -> str:
        target = "none"
        if self.at_least is not None:
            target = f"≥ {self.at_least:g}{self.unit}"
        elif self.at_most is not None:
            target = f"≤ {self.at_most:g}{self.unit}"
        figure = f"{self.figure:.0f}" if self.figure >= 100 else f"{self.figure:#.3g}"
        verdict = ", MISSED" if self.missed else ""
        return f"| {self.work} | {self.measured} | {figure}{self.unit} | {target}{verdict} |"


def scan_to(path: Path | str) -> list[str]:
    return ["--vcd", str(path), "--signals", "scan"]


def our_seconds(run: Programs, work: Work, options: Sequence[str] = ()) -> float:
    return run.cpu_seconds(run.ours(work, options), OUR_RUNS)


def speed(work: Work, cpu_seconds: float) -> float:
    """As a multiple of real time."""
    return work.end_ns / NS_PER_S / cpu_seconds


def against(run: Programs, peer: str, name: str, work: Work, ours: float, target: float) -> Row:
    theirs = speed(work, run.cpu_seconds(run.peer(PEERS[peer], work), PEER_RUNS))
    measured = f"{ours:.0f}× real time; {peer} {theirs:.3g}×"
    return Row(f"{name}, against {peer}", measured, ours / theirs, at_least=target)


def check_edges(run: Programs) -> None:
    ours = run.scratch / "ours.vcd"
    for name, work in ("steady scan", workloads.steady(0.2)), ("updates", workloads.updates(0.2)):
        run.cpu_seconds(run.ours(work, scan_to(ours)), 1)
        for peer, program in PEERS.items():
            run.cpu_seconds(run.peer(program, work), 1)
            count = require_same_edges(ours, run.vcd, peer)
            print(f"{peer}, {name}: all {count} edges equal ours")


def steady_rows(run: Programs) -> Iterator[Row]:
    name, work = "Steady scan with a VCD", workloads.steady(60)
    seconds = our_seconds(run, work, scan_to(run.vcd))
    size = run.vcd.stat().st_size
    plain = run.plain_write_seconds(size, OUR_RUNS)
    yield against(run, "Verilator", name, work, speed(work, seconds), 50)
    yield against(run, "sc_trace", name, workloads.steady(2), speed(work, seconds), 100)
    measured = f"{size / 1e6:.0f} MB in {seconds * 1e3:.0f} ms; plainly, {plain * 1e3:.0f} ms"
    yield Row(f"{name}, time against a plain write", measured, seconds / plain, at_most=3)


def update_rows(run: Programs) -> Iterator[Row]:
    name, work = "60 full updates a second with a VCD", workloads.updates(30)
    ours = speed(work, our_seconds(run, work, scan_to(run.vcd)))
    yield against(run, "Verilator", name, work, ours, 15)
    yield real_time_row(run, "The same, every group of signals", work, ["--vcd", str(run.vcd)])


def hour_rows(run: Programs) -> Iterator[Row]:
    makers: dict[str, Callable[[float], Work]] = {
        "Steady scan": workloads.steady,
        "Three engines breathing": workloads.breathing,
    }
    for name, make in makers.items():
        second, hour = (run.cpu_seconds(run.ours(make(span)), SHORT_RUNS) for span in (1, 3600))
        measured = f"{hour * 1e3:.1f} ms and {second * 1e3:.1f} ms"
        yield Row(f"{name}, no trace: an hour against a second", measured, hour / second, at_most=2)


def real_time_row(
    run: Programs, name: str, work: Work, options: Sequence[str] = (), target: float | None = None
) -> Row:
    seconds = our_seconds(run, work, options)
    measured = f"{work.end_ns / NS_PER_S:.0f} s in {seconds * 1e3:.0f} ms"
    return Row(f"{name}, against real time", measured, speed(work, seconds), at_least=target)


def bus_rows(run: Programs) -> Iterator[Row]:
    name = "Saturated 1 MHz bus"
    yield real_time_row(run, f"{name} in TLM, whole pictures", workloads.saturated(60), (), 300)
    for burst, words in (16, "16 PWM bytes"), (1, "one PWM byte"):
        work = workloads.saturated(10, burst=burst)
        yield real_time_row(run, f"The same, {words} a transaction", work)
    for chips, words in (1, "1 chip"), (16, "16 chips"):
        work = workloads.saturated(2, chips)
        yield real_time_row(run, f"{name} on pins, {words}", work, ["--pins"], 2)


def firmware_rows(run: Programs) -> Iterator[Row]:
    seconds = 5
    attached, alone = run.firmware(BUSY_SKETCH, seconds)
    # In turns, so that a change in the machine's speed touches both.
    pairs = [(run.cpu_seconds(attached, 1), run.cpu_seconds(alone, 1)) for _ in range(OUR_RUNS)]
    ours, bare = (min(times) for times in zip(*pairs))
    measured = f"{seconds / ours:.3g}× real time; alone {seconds / bare:.3g}×"
    yield Row("AVR firmware on a busy bus, against the runner alone", measured, bare / ours, 0.8)


def many_chip_row(
    run: Programs, name: str, seconds: int, options: Sequence[str], target: float | None = None
) -> Row:
    def cost(chips: int, runs: int) -> float:
        # Starting the program would be much of one chip's time, and flatter the ratio.
        short, long = (
            run.cpu_seconds(run.ours(workloads.steady(0.2 + span, chips), options), runs)
            for span in (0, seconds)
        )
        return long - short

    one, sixteen = cost(1, SHORT_RUNS), cost(16, OUR_RUNS)
    measured = f"{seconds} s in {sixteen * 1e3:.0f} ms and {one * 1e3:.1f} ms"
    return Row(f"{name}, cost against one", measured, sixteen / one, at_most=target)


def many_chip_rows(run: Programs) -> Iterator[Row]:
    yield many_chip_row(run, "16 chips with a VCD", 8, scan_to(run.vcd), 20)
    yield many_chip_row(run, "The same, every group of signals", 4, ["--vcd", str(run.vcd)])


def memory_rows(run: Programs) -> Iterator[Row]:
    traced = ["--vcd", os.devnull]
    cases: list[tuple[Callable[[float], Work], float, list[str]]] = [
        (workloads.steady, 10, traced),
        (workloads.updates, 2, traced),
        (workloads.breathing, 3600, []),
        (workloads.saturated, 10, []),
        (workloads.saturated, 0.5, ["--pins"]),
        (partial(workloads.saturated, chips=16), 0.5, ["--pins"]),
        (partial(workloads.steady, chips=16), 2, traced),
    ]
    sizes = [
        [run.megabytes(run.ours(make(seconds * times), options)) for times in (1, 10)]
        for make, seconds, options in cases
    ]
    highest = max(max(pair) for pair in sizes)
    yield Row("Memory", f"the most of {2 * len(cases)} runs", highest, None, MEMORY_LIMIT_MB, " MB")
    short, long = max(sizes, key=lambda pair: pair[1] / pair[0])
    measured = f"at worst {long:.1f} MB and {short:.1f} MB"
    yield Row("Memory at ten times the length", measured, long / short, at_most=MEMORY_NOISE)


SECTIONS = {
    "steady": steady_rows,
    "updates": update_rows,
    "hour": hour_rows,
    "bus": bus_rows,
    "firmware": firmware_rows,
    "chips": many_chip_rows,
    "memory": memory_rows,
}


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    verilator = subprocess.check_output(["verilator", "--version"], text=True).split()[:2]
    processor = model.group(1) if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores; {' '.join(verilator)}; times are CPU time"


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--programs", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all by default")
    arguments = parser.parse_args()
    for section in arguments.sections:
        if section not in SECTIONS:
            parser.error(f"there is no section '{section}'; use {', '.join(SECTIONS)}")

    missed = False
    with tempfile.TemporaryDirectory(prefix="is31sim-bench-") as scratch:
        run = Programs(arguments.programs.resolve(), Path(scratch))
        print(describe_machine())
        check_edges(run)
        print("\n| Work | Measured | Result | Target |\n|---|---|---|---|", flush=True)
        for section in arguments.sections or SECTIONS:
            for row in SECTIONS[section](run):
                print(row, flush=True)
                missed = missed or row.missed
    return 1 if missed else 0


if __name__ == "__main__":
    raise SystemExit(main())
