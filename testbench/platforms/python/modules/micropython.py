"""The micropython module, whose hints to the compiler mean nothing here."""

from collections.abc import Callable
from typing import TypeVar

from _is31sim_link import FOREVER, link

_Value = TypeVar("_Value")


def const(value: _Value) -> _Value:
    return value


native = viper = const


def alloc_emergency_exception_buf(size: int) -> None:
    pass


def schedule(function: Callable[[_Value], object], argument: _Value) -> None:
    def once() -> int:
        link.interrupts.remove(once)
        function(argument)
        return FOREVER

    link.interrupts.append(once)
    link.forget_outlook()
