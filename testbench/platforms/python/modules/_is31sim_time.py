"""Makes Python's own time module, and asyncio with it, follow the simulated clock."""

from __future__ import annotations

import selectors
import time
from typing import Any

from _is31sim_link import FOREVER, MICROSECOND, SECOND, link

_TICKS_PERIOD = 2**30
_YEAR_2000 = 946_684_800  # where a board's clock starts


def _sleep(amount: float, unit: int) -> None:
    span = round(amount * unit)
    if span > 0:
        link.wait(span)
    else:
        link.poll()


def _ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + _TICKS_PERIOD // 2) % _TICKS_PERIOD - _TICKS_PERIOD // 2


class _SleepingSelector(selectors.SelectSelector):
    def select(self, timeout: float | None = None) -> list[Any]:
        if timeout is None:
            link.wait(FOREVER, until_event=True)
        else:
            _sleep(timeout, SECOND)
        return []


def install() -> None:
    vars(time).update(
        sleep=lambda seconds: _sleep(seconds, SECOND),
        sleep_ms=lambda amount: _sleep(amount, 1000 * MICROSECOND),
        sleep_us=lambda amount: _sleep(amount, MICROSECOND),
        monotonic=lambda: link.uptime(1) / SECOND,
        monotonic_ns=lambda: link.uptime(1000),
        time=lambda: _YEAR_2000 + link.uptime(SECOND),
        time_ns=lambda: _YEAR_2000 * 10**9 + link.uptime(1000),
        localtime=lambda seconds=None: time.gmtime(time.time() if seconds is None else seconds),
        ticks_ms=lambda: link.uptime(1000 * MICROSECOND) % _TICKS_PERIOD,
        ticks_us=lambda: link.uptime(MICROSECOND) % _TICKS_PERIOD,
        ticks_add=lambda ticks, delta: (ticks + delta) % _TICKS_PERIOD,
        ticks_diff=_ticks_diff,
    )
    vars(selectors).update(DefaultSelector=_SleepingSelector)
