"""The benchmark's traffic: as scenarios for is31sim, and as timed register writes for its peers."""

import struct
from dataclasses import dataclass, field

NS_PER_S = 1_000_000_000
TICK_NS = 500
FIRST_ADDRESS = 0x50
LEDS = 192

# Keeps each chip off the PWM ticks of the others, so that no two share a stamp in the VCD.
STAGGER_NS = 31

# When a byte takes effect, in clocks after its transaction begins: one for the START, nine for each
# byte before it, and its own eight bits.
FIRST_BYTE_CLOCKS = 9


@dataclass(frozen=True)
class Work:
    scenario: str
    end_ns: int
    writes: bytes  # timed_write of peer_job.h
    first_tick_ns: int


@dataclass
class Traffic:
    """Builds a scenario, and works out by itself when each byte arrives."""

    chips: int = 1
    clock_ns: int = 2500
    now_ns: int = 0
    page: int = 0
    scan_begins_ns: int = 0
    lines: list[str] = field(default_factory=list)
    writes: list[tuple[int, int, int, int]] = field(default_factory=list)

    def send(self, chip: int, register: int, values: list[int]) -> None:
        data = " ".join(f"{byte:#04x}" for byte in [register, *values])
        self.lines.append(f"w{len(values) + 1}@{FIRST_ADDRESS + chip:#x} {data}")
        for index, value in enumerate(values):
            time_ns = self.now_ns + (FIRST_BYTE_CLOCKS + 9 * (index + 2)) * self.clock_ns
            self.writes.append((time_ns, self.page, register + index, value))
        self.now_ns += (3 + 9 * (len(values) + 2)) * self.clock_ns

    def select(self, chip: int, page: int) -> None:
        self.send(chip, 0xFE, [0xC5])
        self.send(chip, 0xFD, [page])
        self.page = page

    def wait_until(self, time_ns: int) -> None:
        self.lines.append(f"wait {time_ns - self.now_ns}ns")
        self.now_ns = time_ns

    def light(self, configuration: int = 0x01) -> None:
        for chip in range(self.chips):
            self.select(chip, 0)
            self.send(chip, 0x00, [0xFF] * 24)
            self.select(chip, 1)
            self.send(chip, 0x00, picture(chip))
            self.select(chip, 3)
            self.send(chip, 0x0F, [0x07, 0x07])
            self.send(chip, 0x01, [0xFF])
            self.send(chip, 0x00, [configuration])
            self.scan_begins_ns = self.writes[-1][0]
            if chip + 1 < self.chips:
                self.wait_until(self.now_ns + STAGGER_NS)

    def work(self) -> Work:
        board = [f"chip IS31FL3733@{FIRST_ADDRESS + chip:#x}" for chip in range(self.chips)]
        lines = [*board, f"bus {NS_PER_S // self.clock_ns}Hz", *self.lines, ""]
        writes = b"".join(struct.pack("=qHHI", *write) for write in self.writes)
        return Work("\n".join(lines), self.now_ns, writes, self.scan_begins_ns % TICK_NS)


def picture(number: int) -> list[int]:
    """192 different PWM bytes, each of which differs from that of the picture before."""
    return [1 + (37 * led + 11 * number) % 255 for led in range(LEDS)]


def steady(seconds: float, chips: int = 1) -> Work:
    traffic = Traffic(chips)
    traffic.light()
    traffic.wait_until(round(seconds * NS_PER_S))
    return traffic.work()


def breathing(seconds: float) -> Work:
    traffic = Traffic()
    traffic.select(0, 2)
    traffic.send(0, 0x00, [1 + led % 3 for led in range(LEDS)])
    traffic.select(0, 3)
    traffic.send(0, 0x02, [0x02, 0x02, 0, 0, 0x24, 0x22, 0x10, 0, 0x42, 0x46, 0x20, 0])
    traffic.light(0x03)
    traffic.send(0, 0x0E, [0x00])
    traffic.wait_until(round(seconds * NS_PER_S))
    return traffic.work()


def repeated(traffic: Traffic, first_line: int, began_ns: int, seconds: float) -> Work:
    """Makes a loop of the steps from `first_line` on, to fill at least `seconds`."""
    period_ns = traffic.now_ns - began_ns
    passes = -(-round(seconds * NS_PER_S) // period_ns)
    traffic.lines[first_line:] = [f"repeat {passes}", *traffic.lines[first_line:], "end"]
    traffic.now_ns = began_ns + passes * period_ns
    return traffic.work()


def updates(seconds: float) -> Work:
    """60 whole pictures a second."""
    traffic = Traffic()
    traffic.light()
    traffic.select(0, 1)
    first_line, first_write, began_ns = len(traffic.lines), len(traffic.writes), traffic.now_ns
    pictures, period_ns = 6, NS_PER_S // 10
    for number in range(1, pictures + 1):
        traffic.send(0, 0x00, picture(number))
        traffic.wait_until(began_ns + period_ns * number // pictures)
    one_pass = traffic.writes[first_write:]
    for shift in range(period_ns, round(seconds * NS_PER_S), period_ns):
        traffic.writes += [(time + shift, page, at, value) for time, page, at, value in one_pass]
    return repeated(traffic, first_line, began_ns, seconds)


def saturated(seconds: float, chips: int = 1, burst: int = LEDS) -> Work:
    """New pictures back to back at 1 MHz, `burst` PWM bytes to a transaction."""
    traffic = Traffic(chips, clock_ns=1000)
    traffic.light()
    for chip in range(chips):
        traffic.select(chip, 1)
    first_line, began_ns = len(traffic.lines), traffic.now_ns
    for number in range(1, 5):
        for chip in range(chips):
            for first in range(0, LEDS, burst):
                traffic.send(chip, first, picture(chip + number)[first : first + burst])
    return repeated(traffic, first_line, began_ns, seconds)
