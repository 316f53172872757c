"""CircuitPython's board: it has a pin of every name."""

from __future__ import annotations

import functools

import busio
from _is31sim_pins import Pin, pin_named

board_id = "is31sim"


@functools.cache
def I2C() -> busio.I2C:
    return busio.I2C(pin_named("SCL"), pin_named("SDA"))


STEMMA_I2C = I2C


def __getattr__(name: str) -> Pin:
    if not name[0].isupper():
        raise AttributeError(f"module 'board' has no attribute '{name}'")
    return pin_named(name)
