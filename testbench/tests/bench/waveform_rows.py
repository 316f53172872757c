"""What a VCD costs: against the peers, against a plain write, and for many chips."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import workloads
from edges import SCAN_PINS, require_same_edges
from programs import Programs
from row import Row, cost_row, milliseconds
from timing import in_turns, without_start_up
from traffic import Work

PEERS = {"Verilator": "verilator_peer", "sc_trace": "systemc_peer"}


def scan_to(path: Path) -> list[str]:
    return ["--vcd", str(path), "--signals", "scan"]


def check_edges(run: Programs, work: Work) -> None:
    ours = run.scratch / "ours.vcd"
    run.ours(work, scan_to(ours)).cpu_seconds()
    for peer in PEERS:
        run.peer(PEERS[peer], work).cpu_seconds()
        require_same_edges(ours, run.vcd, peer, SCAN_PINS)


def speed_row(name: str, ours: float, peer: str, theirs: float, target: float) -> Row:
    """Both speeds are multiples of real time."""
    return Row(name, f"{ours:.0f}× real time; {peer} {theirs:.3g}×", ours / theirs, target)


def steady_rows(run: Programs) -> Iterator[Row]:
    check_edges(run, workloads.steady(0.2))
    works = [workloads.steady(seconds) for seconds in (60, 10, 1)]
    times = in_turns(
        run.timer(works[0], scan_to(run.vcd)),
        run.peer(PEERS["Verilator"], works[1]).cpu_seconds,
        run.peer(PEERS["sc_trace"], works[2]).cpu_seconds,
    )
    ours, verilator, sc_trace = (work.seconds / time for work, time in zip(works, times))
    name = "Steady scan with a VCD"
    yield speed_row(f"{name}, against Verilator", ours, "Verilator", verilator, 50)
    yield speed_row(f"{name}, against sc_trace", ours, "sc_trace", sc_trace, 100)


def update_rows(run: Programs) -> Iterator[Row]:
    check_edges(run, workloads.updates(0.2))
    work, peer_work = workloads.updates(30), workloads.updates(10)
    scan, every_group, peer = in_turns(
        run.timer(work, scan_to(run.vcd)),
        run.timer(work, ["--vcd", str(run.vcd)]),
        run.peer(PEERS["Verilator"], peer_work).cpu_seconds,
    )
    for name, seconds, target in (
        ("60 full updates a second with a VCD, against Verilator", scan, 40),
        ("The same with every group of signals, against Verilator's scan pins", every_group, 12),
    ):
        yield speed_row(name, work.seconds / seconds, "Verilator", peer_work.seconds / peer, target)


def plain_write_rows(run: Programs) -> Iterator[Row]:
    # Each gives a file of about 150 MB.
    works = {
        "Steady scan with a VCD": workloads.steady(60),
        "The same on a 3731": workloads.steady_3731(60),
        "The same on a 3731 that plays frames": workloads.steady_3731(60, frames=8),
        "The same on a 3741": workloads.steady_3741(5),
    }
    for name, work in works.items():
        timer = run.timer(work, scan_to(run.vcd))
        size = run.vcd.stat().st_size
        ours, plain = in_turns(timer, partial(run.plain_write_seconds, size))
        measured = f"{size / 1e6:.0f} MB in {milliseconds(ours)}; plainly, {milliseconds(plain)}"
        yield Row(f"{name}, time against a plain write", measured, ours / plain, at_most=3)


def many_chip_rows(run: Programs) -> Iterator[Row]:
    # One chip runs 16 times as long, since the kernel charges more for each byte of a larger file.
    # From 10 s on, the stamps of both have the same length.
    for name, seconds, options, target in (
        ("16 chips with a VCD", 4, scan_to(run.vcd), 20),
        ("The same, every group of signals", 2, ["--vcd", str(run.vcd)], None),
    ):
        sixteen, one = without_start_up(
            *(
                [
                    run.timer(workloads.steady(10.2 + span, chips), [*options, "--from", "10s"])
                    for span in (0, seconds * 16 / chips)
                ]
                for chips in (16, 1)
            )
        )
        yield cost_row(f"{name}, cost against one", sixteen, one / 16, target)
