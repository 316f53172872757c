"""Peak resident memory."""

import os
from collections.abc import Callable, Iterator
from functools import partial

import workloads
from programs import Programs, require_work_done
from row import Row
from traffic import Work

LIMIT_MB = 30
NOISE = 1.05
FAILURES = 500_000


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
        [run.ours(make(seconds * times), options).megabytes() for times in (1, 10)]
        for make, seconds, options in cases
    ]
    highest = max(max(pair) for pair in sizes)
    yield Row("Memory", f"the most of {2 * len(cases)} runs", highest, None, LIMIT_MB, " MB")
    short, long = max(sizes, key=lambda pair: pair[1] / pair[0])
    measured = f"at worst {long:.1f} MB and {short:.1f} MB"
    yield Row("Memory at ten times the length", measured, long / short, at_most=NOISE)


def failure_rows(run: Programs) -> Iterator[Row]:
    work = workloads.failing(FAILURES)
    reports = {kind: run.scratch / f"report.{kind}" for kind in ("json", "junit", "html")}
    options = [word for kind, file in reports.items() for word in (f"--{kind}", str(file))]
    megabytes = run.ours(work, options).megabytes()
    require_work_done(reports["json"], work)
    if reports["junit"].read_bytes().count(b"<failure") != FAILURES:
        raise SystemExit(f"the JUnit report does not hold {FAILURES} failures")
    written = sum(file.stat().st_size for file in reports.values())
    name = f"Memory for {FAILURES:,} failed expectations, with every report"
    yield Row(name, f"{written / 1e6:.0f} MB of reports", megabytes, at_most=150, unit=" MB")
