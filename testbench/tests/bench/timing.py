"""Takes the times that a ratio is made of."""

import time
from collections.abc import Callable, Sequence

Timer = Callable[[], float]  # does the work once, and returns the seconds that it took

FEWEST_ROUNDS = 10
MOST_ROUNDS = 25
ENOUGH_SECONDS = 2


def in_turns(*timers: Timer) -> list[float]:
    """The best time of each. They take turns, so a change in the machine's speed touches all."""
    rounds: list[list[float]] = []
    enough = time.monotonic() + ENOUGH_SECONDS
    while len(rounds) < FEWEST_ROUNDS or (len(rounds) < MOST_ROUNDS and time.monotonic() < enough):
        rounds.append([timer() for timer in timers])
    return [min(times) for times in zip(*rounds)]


def without_start_up(*pairs: Sequence[Timer]) -> list[float]:
    """For each short and long run of the same work, how much more the long one takes."""
    times = in_turns(*(timer for pair in pairs for timer in pair))
    costs = [long - short for short, long in zip(times[::2], times[1::2])]
    if min(costs) <= 0:
        raise SystemExit("a long run took no longer than a short one, so there is no ratio")
    return costs
