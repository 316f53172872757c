"""The simulated clock, and the conversation with is31sim. Times are in picoseconds."""

from __future__ import annotations

import os
import socket
import sys
from collections.abc import Callable
from types import FrameType
from typing import NoReturn

MICROSECOND = 10**6
SECOND = 10**12
FOREVER = 10**19
_OUR_FOLDER = os.path.dirname(__file__)
_STANDARD_FOLDER = os.path.dirname(os.__file__)


def is_users(file: str) -> bool:
    return not file.startswith(("<", _OUR_FOLDER, _STANDARD_FOLDER))


class Link:
    def __init__(self) -> None:
        self.now = self.booted = int(os.environ.get("IS31SIM_BOOTED", "0"))
        self.free_at = 0  # is31sim's own transfers have the bus until then
        self.steady_until = 0  # nothing on the board changes by itself before then
        self.sure_addresses: set[int] = set()
        self.levels: dict[str, bool] = {}  # as read since the last look ahead
        self.holds_bus = False
        # Pin and timer interrupts. Each runs its handler if due, and says when to ask again.
        self.interrupts: list[Callable[[], int]] = []
        self.masked = False
        self._socket = socket.socket(fileno=int(os.environ["IS31SIM_FD"]))
        self._replies = self._socket.makefile("rb")
        self._unsent: list[str] = []
        self._site = ""
        self._polls = 0

    def tell(self, request: str) -> None:
        self._unsent.append(f"+{request}\n")

    def flush(self) -> None:
        requests, self._unsent = "".join(self._unsent), []
        try:
            self._socket.sendall(requests.encode(errors="surrogateescape"))
        except ConnectionError:
            self.leave()

    def ask(self, request: str) -> str:
        self._unsent.append(request + "\n")
        self.flush()
        reply = self._replies.readline().decode().strip()
        if reply in ("end", "") or reply.startswith("error"):
            self.leave()
        return reply

    def leave(self, status: int = 0) -> NoReturn:
        """Not by an exception, which the script might catch."""
        sys.stdout.flush()
        os._exit(status)

    def restart(self) -> NoReturn:
        from _is31sim_pins import release_all

        release_all()
        self.tell(f"stop {self.now}")
        self.flush()
        os.environ["IS31SIM_BOOTED"] = str(self.now)
        self._socket.set_inheritable(True)
        os.execv(sys.executable, [sys.executable, *sys.orig_argv[1:]])

    def name_site(self, places: list[tuple[str, int]] | None = None) -> None:
        if places is None:
            places = []
            frame: FrameType | None = sys._getframe(1)
            while frame is not None:
                places.append((frame.f_code.co_filename, frame.f_lineno))
                frame = frame.f_back
        lines = [f"{file}:{line}" for file, line in places if is_users(file)]
        site = "\t".join(lines[:5] + lines[5:][-1:]).replace("\n", " ")
        if site != self._site:
            self._site = site
            self.tell("from " + site)

    def forget_outlook(self) -> None:
        self.steady_until = 0
        self._polls = 0

    def note_activity(self) -> None:
        """A write may have changed INTB."""
        self._polls = 0
        if self.levels:
            self.forget_outlook()

    def look_ahead(self) -> None:
        if self.now < self.steady_until:
            return
        reply = self.ask(f"ahead {self.now}").split()
        if reply[0] == "reset":
            self.restart()
        self.free_at, self.steady_until = int(reply[1]), int(reply[2])
        self.sure_addresses = {int(word, 16) for word in reply[3:]}
        self.levels.clear()

    def serve_interrupts(self) -> int:
        """Returns when a timer is next due. Handlers do not nest."""
        if self.masked or self.holds_bus:
            return FOREVER
        self.masked = True
        try:
            return min([each() for each in list(self.interrupts)], default=FOREVER)
        finally:
            self.masked = False

    def wait(self, span: int, until_event: bool = False) -> None:
        end = self.now + max(span, 0)
        self.look_ahead()
        due = self.serve_interrupts()
        while self.now < end:
            self.now = max(self.now, min(end, self.steady_until, due))
            self.look_ahead()
            due = self.serve_interrupts()
            if until_event:
                return

    def poll(self) -> None:
        """A loop that watches the clock or a pin must get somewhere, and soon."""
        self._polls += 1
        self.wait(MICROSECOND * min(1 + self._polls // 16, 200))

    def uptime(self, unit: int) -> int:
        self.poll()
        return (self.now - self.booted) // unit


link = Link()
