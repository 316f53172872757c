"""CircuitPython's busio. Only I2C is simulated."""

from __future__ import annotations

from typing import Any

from _is31sim_i2c import Controller, bus_on
from _is31sim_link import link
from _is31sim_pins import Pin


def _part(buffer: Any, start: int, end: int | None) -> memoryview:
    return memoryview(buffer.encode() if isinstance(buffer, str) else buffer)[start:end].cast("B")


def _room(buffer: Any, start: int, end: int | None) -> memoryview:
    room = _part(buffer, start, end)
    if room.readonly:
        raise TypeError("object with writable buffer protocol required")
    if not room:
        raise ValueError("buffer length must be >= 1")
    return room


class I2C:
    def __init__(self, scl: Pin, sda: Pin, *, frequency: int | None = None, timeout: int = 255):
        self._controller = Controller(bus_on(scl), frequency, 100_000)
        self._is_locked = False

    def __enter__(self) -> I2C:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def deinit(self) -> None:
        self.unlock()

    def try_lock(self) -> bool:
        if self._is_locked:
            link.poll()
            return False
        self._is_locked = True
        return True

    def unlock(self) -> None:
        self._is_locked = False

    def _locked(self) -> Controller:
        if not self._is_locked:
            raise RuntimeError("Function requires lock")
        return self._controller

    def scan(self) -> list[int]:
        return self._locked().scan()

    def probe(self, address: int) -> bool:
        return self._locked().probe(address)

    def writeto(self, address: int, buffer: Any, *, start: int = 0, end: int | None = None) -> None:
        self._locked().write(address, bytes(_part(buffer, start, end)))

    def readfrom_into(
        self, address: int, buffer: Any, *, start: int = 0, end: int | None = None
    ) -> None:
        room = _room(buffer, start, end)
        room[:] = self._locked().read(address, len(room))

    def writeto_then_readfrom(
        self,
        address: int,
        out_buffer: Any,
        in_buffer: Any,
        *,
        out_start: int = 0,
        out_end: int | None = None,
        in_start: int = 0,
        in_end: int | None = None,
    ) -> None:
        data = bytes(_part(out_buffer, out_start, out_end))
        room = _room(in_buffer, in_start, in_end)
        self._locked().write(address, data, stop=False)
        room[:] = self._controller.read(address, len(room))


class SPI:
    """Libraries import this and UART for their annotations."""

    def __init__(self, *pins: object, **settings: object) -> None:
        raise NotImplementedError(f"is31sim simulates I2C, and no {type(self).__name__}")


class UART(SPI):
    pass
