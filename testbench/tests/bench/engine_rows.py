"""What the simulation itself costs, with no trace: idle time, traffic, many chips and firmware."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import workloads
from programs import Programs
from row import Row, cost_row, milliseconds
from timing import in_turns, without_start_up
from traffic import Work

BUSY_SKETCH = Path(__file__).parents[1] / "avr" / "update_time"


def hour_rows(run: Programs) -> Iterator[Row]:
    makers: dict[str, Callable[[float], Work]] = {
        "Steady scan": workloads.steady,
        "Three engines breathing": workloads.breathing,
        "A 3731": workloads.steady_3731,
        "A 3731 that plays frames": partial(workloads.steady_3731, frames=8),
        "A 3741": workloads.steady_3741,
    }
    for name, make in makers.items():
        hour, second = in_turns(run.timer(make(3600)), run.timer(make(1)))
        yield cost_row(f"{name}, no trace: an hour against a second", hour, second, 2)


def within_rows(run: Programs) -> Iterator[Row]:
    # Whole processes, since a wait costs next to nothing beyond start-up.
    within, wait = in_turns(
        *(run.timer(workloads.breathing_for_minutes(6, expecting)) for expecting in (True, False))
    )
    name = "`expect u1 supply > 5A within 6min` while breathing, against `wait 6min`"
    yield cost_row(name, within, wait, 3)


def bus_rows(run: Programs) -> Iterator[Row]:
    work = workloads.saturated(60)
    (seconds,) = in_turns(run.timer(work))
    name = "Saturated 1 MHz bus in TLM, whole pictures, against real time"
    yield Row(name, f"{work.seconds:.0f} s in {milliseconds(seconds)}", work.seconds / seconds, 300)

    pairs = [
        [workloads.saturated(span, burst=burst) for span in (0, seconds)]
        for burst, seconds in ((workloads.LEDS, 60), (16, 20), (1, 10))
    ]
    costs = without_start_up(*([run.timer(work) for work in pair] for pair in pairs))
    whole, sixteen, one = (
        cost / (long.seconds - short.seconds) for cost, (short, long) in zip(costs, pairs)
    )
    for words, cost, target in ("16 PWM bytes", sixteen, 2), ("one PWM byte", one, 6):
        name = f"The same, {words} a transaction, cost against whole pictures"
        measured = f"{cost * 1e3:.2f} ms and {whole * 1e3:.2f} ms for each simulated second"
        yield Row(name, measured, cost / whole, at_most=target)


def breathing_rows(run: Programs) -> Iterator[Row]:
    sixteen, one = without_start_up(
        *(
            [run.timer(workloads.bursts_while_breathing(passes, chips)) for passes in (1, 301)]
            for chips in (16, 1)
        )
    )
    yield cost_row("Bursts to 16 breathing chips, cost against one", sixteen, one, 20)


def four_bus_rows(run: Programs) -> Iterator[Row]:
    many, few = without_start_up(
        *([run.timer(workloads.four_buses(span, chips)) for span in (0, 4)] for chips in (64, 4))
    )
    yield cost_row("64 chips on four buses, cost against 4", many, few, 20)


def firmware_rows(run: Programs) -> Iterator[Row]:
    seconds = 3
    ours, bare = in_turns(*(each.cpu_seconds for each in run.firmware(BUSY_SKETCH, seconds)))
    measured = f"{seconds / ours:.3g}× real time; alone {seconds / bare:.3g}×"
    yield Row("AVR firmware on a busy bus, against the runner alone", measured, bare / ours, 0.8)
