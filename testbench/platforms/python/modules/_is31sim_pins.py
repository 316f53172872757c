"""The microcontroller's pins, and which of them the board file wires."""

from __future__ import annotations

import re

from _is31sim_link import link

wired_names: list[str] = []
_pins: dict[str, Pin] = {}


def _plain(name: object) -> str:
    """D5, GP5, IO5, GPIO5 and 5 are one pin."""
    return re.sub(r"^(?:d|gp|io|gpio)(?=\d+$)", "", str(name).lower())


class Pin:
    def __init__(self, name: str) -> None:
        self.name = name
        self.wire = next((each for each in wired_names if _plain(each) == _plain(name)), None)
        self.driven: bool | None = None
        self.pulled_down = False

    def __repr__(self) -> str:
        return f"board.{self.name}"

    def drive(self, level: bool | None) -> None:
        """None lets go of the line."""
        if level != self.driven and self.wire is not None:
            link.name_site()
            link.tell(f"pin {link.now} {self.wire} {'z' if level is None else int(level)}")
            link.forget_outlook()
            self.driven = level
            link.poll()  # bit-banged edges must not all fall at one time
        self.driven = level

    def level(self) -> bool:
        if self.wire is None:
            return not self.pulled_down if self.driven is None else self.driven
        link.look_ahead()
        if self.wire not in link.levels:
            link.levels[self.wire] = link.ask(f"pin {link.now} {self.wire}") == "1"
        return link.levels[self.wire]

    def read(self) -> bool:
        link.poll()
        return self.level()


def pin_named(name: object) -> Pin:
    if isinstance(name, Pin):
        return name
    if _plain(name) not in _pins:
        _pins[_plain(name)] = Pin(str(name))
    return _pins[_plain(name)]


def release_all() -> None:
    for pin in _pins.values():
        if pin.driven is not None and pin.wire is not None:
            link.tell(f"pin {link.now} {pin.wire} z")
