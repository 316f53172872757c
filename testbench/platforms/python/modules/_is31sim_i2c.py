"""An I2C controller, a condition or a message at a time."""

from __future__ import annotations

import errno
from typing import NamedTuple

from _is31sim_link import SECOND, link


class Bus(NamedTuple):
    number: int
    hertz: int  # 0 unless the board gives one
    overhead: int


buses: list[Bus] = []  # the default first
_claimed: list[object] = []


def bus_numbered(number: int) -> Bus:
    for bus in buses:
        if bus.number == number or len(buses) == 1:
            return bus
    raise ValueError(f"I2C({number}) doesn't exist: the board has no bus {number}")


def bus_on(scl: object) -> Bus:
    """Each new SCL pin takes the board's next bus."""
    if len(buses) > 1 and scl not in _claimed:
        if len(_claimed) == len(buses):
            raise ValueError(f"All I2C peripherals are in use: the board has {len(buses)} buses")
        _claimed.append(scl)
    return buses[_claimed.index(scl) if len(buses) > 1 else 0]


class Controller:
    """A refused address raises ENODEV, a refused byte EIO, and a stuck bus ETIMEDOUT."""

    _selected: tuple[int, int] | None = None

    def __init__(self, bus: Bus, hertz: int | None, usual_hertz: int) -> None:
        self.hertz = int(bus.hertz or usual_hertz if hertz is None else hertz)
        if not 1 <= self.hertz <= 100_000_000:
            raise ValueError("frequency out of range")
        self.taken = 0  # bytes of the last write
        self._bus = bus
        self._period = SECOND // self.hertz
        self._is_sure = False

    def _send(self, verb: str, words: str = "") -> str:
        """Sends ahead what is sure to succeed."""
        request = f"{verb} {link.now}{words}"
        if self._is_sure and link.now < link.steady_until:
            link.tell(request)
            return "ack"
        self._is_sure = False
        link.forget_outlook()
        reply = link.ask(request)
        if reply == "stuck":
            link.holds_bus = False
            link.wait(9 * self._period)
            raise OSError(errno.ETIMEDOUT, "ETIMEDOUT")
        return reply

    def _byte(self, verb: str, words: str) -> str:
        link.now += 8 * self._period
        reply = self._send(verb, words)
        link.now += self._period
        return reply

    def begin(self, address: int, is_read: bool) -> bool:
        if not 0 <= address <= 0x7F:
            raise ValueError("address must be 0-127")
        if Controller._selected != (self._bus.number, self.hertz):
            Controller._selected = (self._bus.number, self.hertz)
            link.tell(f"bus {self._bus.number}")
            link.tell(f"clock {link.now} {self.hertz}")
            link.forget_outlook()
        link.name_site()
        link.now += (self._period if link.holds_bus else self._bus.overhead) + self._period // 2
        while not link.holds_bus:
            link.look_ahead()
            if link.now >= link.free_at:
                break
            link.now = link.free_at + self._period // 2
        self._is_sure = not is_read and address in link.sure_addresses
        self._send("start")
        link.holds_bus = True
        link.now += self._period - self._period // 2
        return self._byte("address", f" {address} {'r' if is_read else 'w'}") == "ack"

    def stop(self) -> None:
        link.now += self._period
        self._send("stop")
        link.holds_bus = False
        link.note_activity()
        link.wait(self._period)

    def _refuse(self, number: int) -> OSError:
        self.stop()
        return OSError(number, "No such device" if number == errno.ENODEV else "Input/output error")

    def write(self, address: int, data: bytes, stop: bool = True) -> None:
        self.taken = 0
        if not self.begin(address, False):
            raise self._refuse(errno.ENODEV)
        step = 9 * self._period
        if self._is_sure and link.now + len(data) * step < link.steady_until:
            times = range(link.now + 8 * self._period, link.steady_until, step)
            if data:
                link.tell("\n+".join([f"write {time} {byte}" for time, byte in zip(times, data)]))
            link.now += len(data) * step
            self.taken = len(data)
        for byte in data[self.taken :]:
            if self._byte("write", f" {byte}") != "ack":
                raise self._refuse(errno.EIO)
            self.taken += 1
        if stop:
            self.stop()

    def read(self, address: int, count: int, stop: bool = True) -> bytes:
        if not self.begin(address, True):
            raise self._refuse(errno.ENODEV)
        answers = [" ack"] * (count - 1) + [" nack"] * min(count, 1)
        data = bytes([int(self._byte("read", answer), 16) for answer in answers])
        if stop:
            self.stop()
        return data

    def probe(self, address: int) -> bool:
        answered = self.begin(address, False)
        self.stop()
        return answered

    def scan(self) -> list[int]:
        return [address for address in range(0x08, 0x78) if self.probe(address)]
