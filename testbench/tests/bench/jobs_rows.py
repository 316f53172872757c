"""What a second core gains. These times are wall time."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import workloads
from programs import Command, Programs
from row import Row, milliseconds
from timing import in_turns

SCENARIOS = 40


def jobs_row(name: str, command: Command, reports: Sequence[Path], proof: bytes, count: int) -> Row:
    """The summary must hold `proof` `count` times, and every run must give the same bytes."""
    results: set[tuple[bytes, ...]] = set()

    def wall_seconds(jobs: int) -> float:
        for report in reports:
            report.unlink(missing_ok=True)
        seconds = command.plus("--jobs", str(jobs)).wall_seconds()
        results.add(tuple(file.read_bytes() for file in [command.output, *reports]))
        return seconds

    two, one = in_turns(lambda: wall_seconds(2), lambda: wall_seconds(1))
    if len(results) != 1:
        raise SystemExit(f"{name}: the reports differ from run to run")
    if command.output.read_bytes().count(proof) != count:
        raise SystemExit(f"{name}: the summary does not say {proof!r} {count} times")
    measured = f"{milliseconds(two)} and {milliseconds(one)} of wall time"
    return Row(f"{name}, speed of `--jobs 2` against `--jobs 1`", measured, one / two, 1.7)


def jobs_rows(run: Programs) -> Iterator[Row]:
    reports = [run.scratch / "report.json", run.scratch / "report.xml"]
    options = ["--json", str(reports[0]), "--junit", str(reports[1])]

    sweep = run.command("is31sim", "demo", "movie", "--sweep", *options)
    yield jobs_row("A fault sweep", sweep, reports, b"bytes were lost in turn", 1)

    files = [run.scenario(workloads.saturated(15 + number / 4)) for number in range(SCENARIOS)]
    many = run.command("is31sim", "run", *files, *options)
    yield jobs_row(f"{SCENARIOS} scenarios", many, reports, b"\nPASSED", SCENARIOS)
