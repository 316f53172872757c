"""What a bus costs on SystemC signals, against real time and against SystemC alone."""

from collections.abc import Iterator

import workloads
from edges import BUS_PINS, require_same_edges
from programs import Programs
from row import Row, cost_row, milliseconds
from timing import without_start_up
from traffic import Work


def check_edges(run: Programs, work: Work) -> None:
    ours = run.scratch / "ours.vcd"
    run.ours(work, ["--pins", "--bus-vcd", str(ours)]).cpu_seconds()
    run.pins_peer(work).plus(str(run.vcd)).cpu_seconds()
    require_same_edges(ours, run.vcd, "The bare SystemC loop", BUS_PINS)


def pin_rows(run: Programs) -> Iterator[Row]:
    for chips, words in (1, "1 chip"), (16, "16 chips"):
        short, long = (workloads.saturated(seconds, chips) for seconds in (0, 1))
        check_edges(run, short)
        ours, bare = without_start_up(
            [run.timer(work, ["--pins"]) for work in (short, long)],
            [run.pins_peer(work).cpu_seconds for work in (short, long)],
        )
        seconds = long.seconds - short.seconds
        name = f"Saturated 1 MHz bus on pins, {words}, against real time"
        yield Row(name, f"{seconds:.2f} s in {milliseconds(ours)}", seconds / ours, 2)
        yield cost_row("The same, cost against a bare SystemC loop", ours, bare, 1.3)
