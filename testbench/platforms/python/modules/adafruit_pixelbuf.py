"""CircuitPython's adafruit_pixelbuf, which boards have built in, for RGB and RGBW pixels."""

from __future__ import annotations

from typing import Any


class PixelBuf:
    def __init__(
        self,
        size: int,
        *,
        byteorder: str = "BGR",
        brightness: float = 1.0,
        auto_write: bool = False,
        header: bytes = b"",
        trailer: bytes = b"",
    ) -> None:
        if sorted(byteorder) not in (sorted("RGB"), sorted("RGBW")):
            raise ValueError("Invalid byteorder")
        # Subclasses know of no attributes here, and may use any plain name.
        self.__order = byteorder
        self.__colours = [(0,) * len(byteorder)] * size
        self.__ends = bytes(header or b""), bytes(trailer or b"")
        self.__brightness = min(max(brightness, 0.0), 1.0)
        self.auto_write = auto_write

    @property
    def bpp(self) -> int:
        return len(self.__order)

    @property
    def byteorder(self) -> str:
        return self.__order

    @property
    def brightness(self) -> float:
        return self.__brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self.__brightness = min(max(brightness, 0.0), 1.0)
        self.__changed()

    def __len__(self) -> int:
        return len(self.__colours)

    def __getitem__(self, index: int | slice) -> Any:
        return tuple(self.__colours[index]) if isinstance(index, slice) else self.__colours[index]

    def __setitem__(self, index: int | slice, value: Any) -> None:
        if isinstance(index, slice):
            places = range(len(self.__colours))[index]
            if len(value) == len(places) * self.bpp:
                value = [value[at : at + self.bpp] for at in range(0, len(value), self.bpp)]
            if len(value) != len(places):
                raise ValueError("Unmatched number of items on RHS")
            self.__colours[index] = map(self.__parsed, value)
        else:
            self.__colours[index] = self.__parsed(value)
        self.__changed()

    def fill(self, color: Any) -> None:
        self.__colours = [self.__parsed(color)] * len(self.__colours)
        self.__changed()

    def show(self) -> None:
        channels = ["RGBW".index(letter) for letter in self.__order]
        scale = int(self.__brightness * 256)
        levels = [colour[channel] * scale >> 8 for colour in self.__colours for channel in channels]
        self._transmit(bytearray(self.__ends[0] + bytes(levels) + self.__ends[1]))

    def _transmit(self, buffer: bytearray) -> None:
        raise NotImplementedError("a subclass sends the pixels")

    def __changed(self) -> None:
        if self.auto_write:
            self.show()

    def __parsed(self, colour: Any) -> tuple[int, ...]:
        if isinstance(colour, int):
            colour = (colour >> 16, colour >> 8, colour)
        levels = tuple(int(level) & 0xFF for level in colour)
        if len(levels) not in (3, 4):
            raise ValueError("color must have 3 or 4 values")
        if self.bpp == 4 and len(levels) == 3:
            return (0, 0, 0, levels[0]) if len(set(levels)) == 1 else (*levels, 0)
        return levels[: self.bpp]
