"""MicroPython's machine: pins, I2C and timers."""

from __future__ import annotations

import errno
from collections.abc import Callable
from typing import Any

from _is31sim_i2c import Controller, bus_numbered, bus_on, buses
from _is31sim_link import FOREVER, MICROSECOND, SECOND, link
from _is31sim_pins import pin_named

_MILLISECOND = 1000 * MICROSECOND

reset = soft_reset = link.restart


def idle() -> None:
    link.wait(_MILLISECOND, until_event=True)


def lightsleep(time_ms: int | None = None) -> None:
    link.wait(FOREVER if time_ms is None else time_ms * _MILLISECOND, until_event=time_ms is None)


def freq(hertz: int | None = None) -> int | None:
    return 125_000_000 if hertz is None else None


def disable_irq() -> bool:
    state, link.masked = link.masked, True
    return state


def enable_irq(state: bool) -> None:
    link.masked = state


class Pin:
    IN, OUT, OPEN_DRAIN = range(3)
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    _made: dict[object, Pin] = {}

    def __new__(cls, id: object, *settings: object, **named: object) -> Pin:
        """A pin keeps its mode however often it is named."""
        line = id._line if isinstance(id, Pin) else pin_named(id)
        if line not in cls._made:
            made = cls._made[line] = super().__new__(cls)
            made._line, made._mode, made._latch = line, cls.IN, False
        return cls._made[line]

    def __init__(self, id: object, *settings: Any, **named: Any) -> None:
        self._line: Any
        self._mode: int
        self._latch: bool
        self.init(*settings, **named)

    def init(
        self, mode: int = -1, pull: int | None = -1, *, value: object = None, **_: int
    ) -> None:
        if mode != -1:
            self._mode = mode
        if pull != -1:
            self._line.pulled_down = pull == self.PULL_DOWN
        self.value(self._latch if value is None else value)

    def value(self, level: object = None) -> int | None:
        if level is None:
            return int(self._line.read())
        self._latch = bool(level)
        is_released = self._mode == self.IN or (self._mode == self.OPEN_DRAIN and self._latch)
        self._line.drive(None if is_released else self._latch)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self) -> None:
        self.value(not self._latch)

    def irq(
        self,
        handler: Callable[[Pin], object] | None = None,
        trigger: int = IRQ_FALLING | IRQ_RISING,
        **_: object,
    ) -> None:
        self._handler, self._trigger, self._seen = handler, trigger, self._line.level()
        if self._watch not in link.interrupts:
            link.interrupts.append(self._watch)

    def _watch(self) -> int:
        while self._line.level() != self._seen:
            self._seen = not self._seen
            edge = self.IRQ_RISING if self._seen else self.IRQ_FALLING
            if self._handler and self._trigger & edge:
                self._handler(self)
        return FOREVER


class Timer:
    ONE_SHOT, PERIODIC = range(2)

    def __init__(self, id: int = -1, **settings: Any) -> None:
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        freq: float = -1,
        period: int = 1000,
        callback: Callable[[Timer], object] | None = None,
        **_: object,
    ) -> None:
        self.deinit()
        self._mode, self._callback = mode, callback
        self._period = max(round(SECOND / freq) if freq > 0 else period * _MILLISECOND, MICROSECOND)
        self._due = link.now + self._period
        link.interrupts.append(self._tick)

    def deinit(self) -> None:
        self._due = FOREVER
        if self._tick in link.interrupts:
            link.interrupts.remove(self._tick)

    def _tick(self) -> int:
        if link.now >= self._due:
            self._due += ((link.now - self._due) // self._period + 1) * self._period
            if self._mode == self.ONE_SHOT:
                self.deinit()
            if self._callback:
                self._callback(self)
        return self._due


def _bytes_of(buffer: Any) -> bytes:
    return buffer.encode() if isinstance(buffer, str) else bytes(memoryview(buffer))


class I2C:
    def __init__(
        self, id: object = None, *, scl: object = None, freq: int | None = None, **_: object
    ) -> None:
        if isinstance(id, int) and id >= 0:
            self._bus = bus_numbered(id)
        else:
            self._bus = buses[0] if scl is None else bus_on(Pin(scl))
        self.init(freq=freq)

    def init(self, *pins: object, freq: int | None = None, **_: object) -> None:
        self._controller = Controller(self._bus, freq, 400_000)

    def deinit(self) -> None:
        pass

    def scan(self) -> list[int]:
        return self._controller.scan()

    def writeto(self, addr: int, buf: Any, stop: bool = True) -> int:
        """Returns how many bytes were acknowledged."""
        try:
            self._controller.write(addr, _bytes_of(buf), stop)
        except OSError as error:
            if error.errno != errno.EIO:
                raise
        return self._controller.taken

    def writevto(self, addr: int, vector: list[Any], stop: bool = True) -> int:
        return self.writeto(addr, b"".join(map(_bytes_of, vector)), stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        return self._controller.read(addr, nbytes, stop)

    def readfrom_into(self, addr: int, buf: Any, stop: bool = True) -> None:
        room = memoryview(buf).cast("B")
        room[:] = self.readfrom(addr, len(room), stop)

    def writeto_mem(self, addr: int, memaddr: int, buf: Any, *, addrsize: int = 8) -> None:
        self.writeto(addr, _register(memaddr, addrsize) + _bytes_of(buf))

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        self._controller.write(addr, _register(memaddr, addrsize), stop=False)
        return self.readfrom(addr, nbytes)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: Any, *, addrsize: int = 8) -> None:
        room = memoryview(buf).cast("B")
        room[:] = self.readfrom_mem(addr, memaddr, len(room), addrsize=addrsize)


def _register(address: int, bits: int) -> bytes:
    return (address & ((1 << bits) - 1)).to_bytes(bits // 8, "big")


class SoftI2C(I2C):
    def __init__(self, scl: object, sda: object, *, freq: int | None = None, **_: object) -> None:
        super().__init__(scl=scl, freq=freq)
