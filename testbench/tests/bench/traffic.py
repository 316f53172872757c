"""Builds a scenario for is31sim, and the same traffic in the forms that its peers take."""

import struct
from dataclasses import dataclass, field

NS_PER_S = 1_000_000_000
TICK_NS = 500

# When a byte takes effect, in clocks after its transaction begins: one for the START, nine for each
# byte before it, and its own eight bits.
FIRST_BYTE_CLOCKS = 9


@dataclass(frozen=True)
class Work:
    name: str
    scenario: str
    end_ns: int
    transactions: int
    failed_expectations: int
    writes: bytes  # timed_write of peer_job.h
    first_tick_ns: int
    messages: bytes  # as read_messages() of pins_peer.cpp takes them
    clock_ns: int

    @property
    def seconds(self) -> float:
        return self.end_ns / NS_PER_S


@dataclass(frozen=True)
class LoopStart:
    line: int = 0
    time_ns: int = 0
    transactions: int = 0
    message_byte: int = 0


@dataclass
class Traffic:
    """Works out by itself when each byte arrives. Chips are dealt out to the buses in turn."""

    chips: int = 1
    buses: int = 1
    clock_ns: int = 2500
    part: str = "IS31FL3733"
    first_address: int = 0x50
    now_ns: int = 0
    page: int = 0
    scan_begins_ns: int = 0
    transactions: int = 0
    lines: list[str] = field(default_factory=list)
    writes: list[tuple[int, int, int, int]] = field(default_factory=list)
    messages: bytearray = field(default_factory=bytearray)
    loop: LoopStart = LoopStart()

    def address(self, chip: int) -> int:
        return self.first_address + chip // self.buses

    def start(self, chip: int, register: int, values: list[int]) -> None:
        """Begins a write and goes on at once, so that another bus's can overlap it."""
        self._add_write("start ", chip, register, values)

    def send(self, chip: int, register: int, values: list[int]) -> None:
        self._add_write("", chip, register, values)
        self.now_ns += (3 + 9 * (len(values) + 2)) * self.clock_ns

    def select(self, chip: int, page: int) -> None:
        self.send(chip, 0xFE, [0xC5])
        self.send(chip, 0xFD, [page])
        self.page = page

    def wait_until(self, time_ns: int) -> None:
        self.lines.append(f"wait {time_ns - self.now_ns}ns")
        self.messages += struct.pack("=qq", time_ns - self.now_ns, 0)
        self.now_ns = time_ns

    def begin_loop(self) -> None:
        self.loop = LoopStart(len(self.lines), self.now_ns, self.transactions, len(self.messages))

    def end_loop(self, passes: int) -> None:
        self.lines.insert(self.loop.line, f"repeat {passes}")
        self.lines.append("end")
        self.now_ns += (passes - 1) * (self.now_ns - self.loop.time_ns)
        self.transactions += (passes - 1) * (self.transactions - self.loop.transactions)
        self.messages += (passes - 1) * self.messages[self.loop.message_byte :]

    def end_loop_after(self, seconds: float) -> None:
        """With as many passes as fill that time, and at least one."""
        period_ns = self.now_ns - self.loop.time_ns
        self.end_loop(max(1, -(-round(seconds * NS_PER_S) // period_ns)))

    def work(self, name: str, failed_expectations: int = 0) -> Work:
        board = [
            f"chip {self.part}@{self.address(chip):#x} bus={chip % self.buses}"
            for chip in range(self.chips)
        ]
        lines = [*board, f"bus {NS_PER_S // self.clock_ns}Hz", *self.lines, ""]
        return Work(
            name,
            "\n".join(lines),
            self.now_ns,
            self.transactions,
            failed_expectations,
            b"".join(struct.pack("=qHHI", *write) for write in self.writes),
            self.scan_begins_ns % TICK_NS,
            bytes(self.messages),
            self.clock_ns,
        )

    def _add_write(self, verb: str, chip: int, register: int, values: list[int]) -> None:
        if self.buses > 1:
            self.lines.append(f"on bus {chip % self.buses}")
        data = " ".join(f"{byte:#04x}" for byte in [register, *values])
        self.lines.append(f"{verb}w{len(values) + 1}@{self.address(chip):#x} {data}")
        self.transactions += 1
        self.messages += struct.pack("=qq", 0, len(values) + 2)
        self.messages += bytes([self.address(chip) << 1, register, *values])
        for index, value in enumerate(values):
            time_ns = self.now_ns + (FIRST_BYTE_CLOCKS + 9 * (index + 2)) * self.clock_ns
            self.writes.append((time_ns, self.page, register + index, value))
