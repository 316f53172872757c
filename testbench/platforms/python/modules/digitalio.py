"""CircuitPython's digitalio."""

from __future__ import annotations

import enum

from _is31sim_pins import Pin


class Direction(enum.Enum):
    INPUT = 0
    OUTPUT = 1


class DriveMode(enum.Enum):
    PUSH_PULL = 0
    OPEN_DRAIN = 1


class Pull(enum.Enum):
    UP = 0
    DOWN = 1


class DigitalInOut:
    def __init__(self, pin: Pin) -> None:
        self._pin = pin
        self.drive_mode = DriveMode.PUSH_PULL
        self.switch_to_input()

    def __enter__(self) -> DigitalInOut:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def deinit(self) -> None:
        self.switch_to_input()

    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._direction = Direction.INPUT
        self.pull = pull
        self._pin.drive(None)

    def switch_to_output(
        self, value: bool = False, drive_mode: DriveMode = DriveMode.PUSH_PULL
    ) -> None:
        self._direction = Direction.OUTPUT
        self.drive_mode = drive_mode
        self.value = value

    @property
    def direction(self) -> Direction:
        return self._direction

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if direction is Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        self._pin.pulled_down = self.pull is Pull.DOWN
        return self._pin.read()

    @value.setter
    def value(self, value: bool) -> None:
        if self._direction is Direction.INPUT:
            raise AttributeError("Cannot set value when direction is input.")
        self._pin.drive(None if value and self.drive_mode is DriveMode.OPEN_DRAIN else bool(value))
