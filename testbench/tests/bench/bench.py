"""Measures is31sim against its peers and against itself, and prints the ratios."""

import argparse
import os
import platform
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import engine_rows
import jobs_rows
import memory_rows
import pin_rows
import waveform_rows
from programs import Programs

SECTIONS = {
    "steady": waveform_rows.steady_rows,
    "write": waveform_rows.plain_write_rows,
    "updates": waveform_rows.update_rows,
    "chips": waveform_rows.many_chip_rows,
    "hour": engine_rows.hour_rows,
    "within": engine_rows.within_rows,
    "bus": engine_rows.bus_rows,
    "breathing": engine_rows.breathing_rows,
    "buses": engine_rows.four_bus_rows,
    "pins": pin_rows.pin_rows,
    "firmware": engine_rows.firmware_rows,
    "jobs": jobs_rows.jobs_rows,
    "memory": memory_rows.memory_rows,
    "failures": memory_rows.failure_rows,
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
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the scenarios there")
    arguments = parser.parse_args()
    for section in arguments.sections:
        if section not in SECTIONS:
            parser.error(f"there is no section '{section}'; use {', '.join(SECTIONS)}")

    missed = False
    with tempfile.TemporaryDirectory(prefix="is31sim-bench-") as scratch:
        run = Programs(arguments.programs.resolve(), Path(scratch))
        print(describe_machine())
        print("\n| Work | Measured | Result | Target |\n|---|---|---|---|", flush=True)
        for section in arguments.sections or SECTIONS:
            for row in SECTIONS[section](run):
                print(row, flush=True)
                missed = missed or row.missed
        if arguments.keep:
            arguments.keep.mkdir(parents=True, exist_ok=True)
            for file in [*run.scratch.glob("*.i2c"), *run.scratch.glob("*.writes")]:
                shutil.copy(file, arguments.keep)
    return 1 if missed else 0


if __name__ == "__main__":
    raise SystemExit(main())
