"""Runs is31sim and its peers, and measures them."""

import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from workloads import Work

BLOCK_BYTES = 256 * 1024


@dataclass(frozen=True)
class Programs:
    folder: Path
    scratch: Path

    @property
    def vcd(self) -> Path:
        return self.scratch / "run.vcd"

    def ours(self, work: Work, options: Sequence[str] = ()) -> list[str]:
        scenario = self.scratch / "work.i2c"
        scenario.write_text(work.scenario)
        return [str(self.folder / "is31sim"), "run", str(scenario), *options]

    def firmware(self, sketch: Path, seconds: int) -> tuple[list[str], list[str]]:
        """Builds it. Gives the commands that run it in is31sim, and with no simulator attached."""
        program, mcu, cache = str(self.folder / "is31sim"), "atmega328p", self.scratch / "cache"
        options = ["--mcu", mcu, "--chip", "3733@0x50", "--for"]
        build = ["env", f"XDG_CACHE_HOME={cache}", program, "sketch", str(sketch)]
        self._cpu_seconds_once([*build, *options, "100ms"])
        elf, flash = str(next(cache.rglob("*.program"))), str(self.scratch / "flash.bin")
        subprocess.run(["avr-objcopy", "-O", "binary", "-R", ".eeprom", elf, flash], check=True)
        runner = [str(self.folder.parent / "lib/is31sim/is31sim-avr"), mcu, "16000000"]
        alone = [*runner, flash, os.devnull, "--alone", str(seconds * 10**12)]
        return [program, "firmware", elf, *options, f"{seconds}s"], alone

    def peer(self, name: str, work: Work) -> list[str]:
        writes = self.scratch / "writes.bin"
        writes.write_bytes(work.writes)
        times = [str(work.first_tick_ns), str(work.end_ns)]
        return [str(self.folder / name), str(writes), *times, str(self.vcd)]

    def cpu_seconds(self, command: list[str], runs: int) -> float:
        """The least user and system time of `runs` whole processes."""
        return min(self._cpu_seconds_once(command) for _ in range(runs))

    def megabytes(self, command: list[str]) -> float:
        """Peak resident memory. A child of this process would be charged with Python's."""
        figure = self.scratch / "memory.txt"
        self._cpu_seconds_once(["time", "-f", "%M", "-o", str(figure), *command])
        return int(figure.read_text()) * 1024 / 1e6

    def plain_write_seconds(self, size: int, runs: int) -> float:
        block = b"#" * BLOCK_BYTES
        best = float("inf")
        for _ in range(runs):
            self.vcd.unlink(missing_ok=True)
            began = time.process_time()
            with self.vcd.open("wb", buffering=0) as file:
                for _ in range(size // BLOCK_BYTES):
                    file.write(block)
                file.write(block[: size % BLOCK_BYTES])
            best = min(best, time.process_time() - began)
        return best

    def _cpu_seconds_once(self, command: list[str]) -> float:
        self.vcd.unlink(missing_ok=True)
        log = self.scratch / "output.txt"
        with log.open("w") as output:
            child = subprocess.Popen(command, stdout=output, stderr=output)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{log.read_text()}")
        return float(usage.ru_utime + usage.ru_stime)
