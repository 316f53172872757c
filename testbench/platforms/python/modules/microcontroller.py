"""CircuitPython's microcontroller."""

from __future__ import annotations

import board as pin
from _is31sim_link import MICROSECOND, link
from _is31sim_pins import Pin

__all__ = ["Pin", "delay_us", "pin", "reset"]

reset = link.restart


def delay_us(delay: int) -> None:
    link.wait(delay * MICROSECOND)
