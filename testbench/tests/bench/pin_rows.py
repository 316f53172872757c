"""What a bus costs on SystemC signals."""

from collections.abc import Iterator

import workloads
from programs import Programs
from row import Row, milliseconds
from timing import in_turns


def pin_rows(run: Programs) -> Iterator[Row]:
    for chips, words in (1, "1 chip"), (16, "16 chips"):
        work = workloads.saturated(1, chips)
        (seconds,) = in_turns(run.timer(work, ["--pins"]))
        name = f"Saturated 1 MHz bus on pins, {words}, against real time"
        measured = f"{work.seconds:.2f} s in {milliseconds(seconds)}"
        yield Row(name, measured, work.seconds / seconds, 2)
