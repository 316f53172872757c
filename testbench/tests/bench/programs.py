"""Runs is31sim and its peers, checks that they did their work, and measures them."""

import json
import math
import os
import shlex
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from timing import Timer
from traffic import Work

BLOCK_BYTES = 256 * 1024


@dataclass(frozen=True)
class Command:
    words: list[str]
    scratch: Path
    status: int = 0

    @property
    def output(self) -> Path:
        return self.scratch / "output.txt"

    def plus(self, *words: str) -> "Command":
        return Command([*self.words, *words], self.scratch, self.status)

    def cpu_seconds(self) -> float:
        """Runs it. Gives the user and system time of the whole process."""
        (self.scratch / "run.vcd").unlink(missing_ok=True)
        with self.output.open("w") as output:
            child = subprocess.Popen(self.words, stdout=output, stderr=output)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != self.status:
            raise SystemExit(
                f"{shlex.join(self.words)} exited with {child.returncode}, not {self.status}:\n"
                + self.output.read_text()[-4000:]
            )
        return float(usage.ru_utime + usage.ru_stime)

    def wall_seconds(self) -> float:
        began = time.perf_counter()
        self.cpu_seconds()
        return time.perf_counter() - began

    def megabytes(self) -> float:
        """Peak resident memory. A child of this process would be charged with Python's."""
        figure = self.scratch / "memory.txt"
        timed = ["time", "--quiet", "-f", "%M", "-o", str(figure), *self.words]
        Command(timed, self.scratch, self.status).cpu_seconds()
        return int(figure.read_text()) * 1024 / 1e6


def require_work_done(report_file: Path, work: Work) -> None:
    report = json.loads(report_file.read_text())
    failed = sum(not expectation["passed"] for expectation in report["expectations"])
    checks = {
        "run to its end": math.isclose(report["time_s"], work.seconds, rel_tol=1e-9),
        "send every transaction": report["bus"]["transactions"] == work.transactions,
        "have every byte acknowledged": report["bus"]["nacks"] == 0,
        "light every LED": all(led["mean_ma"] > 0 for c in report["chips"] for led in c["leds"]),
        f"fail {work.failed_expectations} expectations": failed == work.failed_expectations,
    }
    for what, holds in checks.items():
        if not holds:
            raise SystemExit(f"{work.name} did not {what}")


@dataclass(frozen=True)
class Programs:
    folder: Path
    scratch: Path

    @property
    def vcd(self) -> Path:
        return self.scratch / "run.vcd"

    def command(self, program: str, *arguments: str, status: int = 0) -> Command:
        return Command([str(self.folder / program), *arguments], self.scratch, status)

    def scenario(self, work: Work) -> str:
        path = self.scratch / f"{work.name}.i2c"
        path.write_text(work.scenario)
        return str(path)

    def ours(self, work: Work, options: Sequence[str] = ()) -> Command:
        status = 1 if work.failed_expectations else 0
        return self.command("is31sim", "run", self.scenario(work), *options, status=status)

    def timer(self, work: Work, options: Sequence[str] = ()) -> Timer:
        """Runs it once with a report, to see that what will be timed is the whole work."""
        command, report = self.ours(work, options), self.scratch / "report.json"
        command.plus("--json", str(report)).cpu_seconds()
        require_work_done(report, work)
        return command.cpu_seconds

    def firmware(self, sketch: Path, seconds: int) -> tuple[Command, Command]:
        """Builds it. Gives the commands that run it in is31sim, and with no simulator attached."""
        program, mcu, cache = str(self.folder / "is31sim"), "atmega328p", self.scratch / "cache"
        options = ["--mcu", mcu, "--chip", "3733@0x50", "--for"]
        build = ["env", f"XDG_CACHE_HOME={cache}", program, "sketch", str(sketch)]
        Command([*build, *options, "100ms"], self.scratch).cpu_seconds()
        elf, flash = str(next(cache.rglob("*.program"))), str(self.scratch / "flash.bin")
        subprocess.run(["avr-objcopy", "-O", "binary", "-R", ".eeprom", elf, flash], check=True)
        runner = [str(self.folder.parent / "lib/is31sim/is31sim-avr"), mcu, "16000000"]
        alone = [*runner, flash, os.devnull, "--alone", str(seconds * 10**12)]
        attached = self.command("is31sim", "firmware", elf, *options, f"{seconds}s")
        return attached, Command(alone, self.scratch)

    def peer(self, name: str, work: Work) -> Command:
        writes = self.scratch / f"{work.name}.writes"
        writes.write_bytes(work.writes)
        times = [str(work.first_tick_ns), str(work.end_ns)]
        return self.command(name, str(writes), *times, str(self.vcd))

    def pins_peer(self, work: Work) -> Command:
        messages = self.scratch / f"{work.name}.writes"
        messages.write_bytes(work.messages)
        return self.command("pins_peer", str(messages), str(work.clock_ns))

    def plain_write_seconds(self, size: int) -> float:
        block = b"#" * BLOCK_BYTES
        self.vcd.unlink(missing_ok=True)
        began = time.process_time()
        with self.vcd.open("wb", buffering=0) as file:
            for _ in range(size // BLOCK_BYTES):
                file.write(block)
            file.write(block[: size % BLOCK_BYTES])
        return time.process_time() - began
