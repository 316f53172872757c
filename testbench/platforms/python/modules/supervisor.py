"""CircuitPython's supervisor."""

from _is31sim_link import MICROSECOND, link

reload = link.restart


def ticks_ms() -> int:
    return link.uptime(1000 * MICROSECOND) % 2**29
