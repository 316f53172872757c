"""What a second core gains. These times are wall time."""

import subprocess
import time
from collections.abc import Iterator

import workloads
from programs import Command, Programs
from row import Row, milliseconds
from timing import in_turns

SCENARIOS = 40


def side_by_side_seconds(command: Command) -> float:
    """Two programs that share nothing show what the machine's second core is worth."""
    began = time.perf_counter()
    for child in [subprocess.Popen(command.words, stdout=subprocess.DEVNULL) for _ in range(2)]:
        child.wait()
    return time.perf_counter() - began


def jobs_row(name: str, command: Command, proof: bytes, count: int) -> Row:
    """The summary must hold `proof` `count` times, and every run must give the same bytes."""
    reports = [command.scratch / "report.json", command.scratch / "report.xml"]
    command = command.plus("--json", str(reports[0]), "--junit", str(reports[1]))
    results: set[tuple[bytes, ...]] = set()

    def wall_seconds(jobs: int) -> float:
        for report in reports:
            report.unlink(missing_ok=True)
        seconds = command.plus("--jobs", str(jobs)).wall_seconds()
        results.add(tuple(file.read_bytes() for file in [command.output, *reports]))
        return seconds

    two, one, pair = in_turns(
        lambda: wall_seconds(2),
        lambda: wall_seconds(1),
        lambda: side_by_side_seconds(command.plus("--jobs", "1")),
    )
    if len(results) != 1:
        raise SystemExit(f"{name}: the reports differ from run to run")
    if command.output.read_bytes().count(proof) != count:
        raise SystemExit(f"{name}: the summary does not say {proof!r} {count} times")
    measured = f"{milliseconds(two)} and {milliseconds(one)}; two programs gain {2 * one / pair:.2f}×"
    return Row(f"{name}, speed of `--jobs 2` against `--jobs 1`", measured, one / two, 1.7)


def jobs_rows(run: Programs) -> Iterator[Row]:
    sweep = run.command("is31sim", "demo", "movie", "--sweep")
    yield jobs_row("A fault sweep", sweep, b"bytes were lost in turn", 1)

    files = [run.scenario(workloads.saturated(15 + number / 4)) for number in range(SCENARIOS)]
    many = run.command("is31sim", "run", *files)
    yield jobs_row(f"{SCENARIOS} scenarios", many, b"\nPASSED", SCENARIOS)
