#!/usr/bin/env python3
"""Lights one LED as a bus master of its own: is31sim serve --chip 3733@0x50 -- ./one_led.py"""

import os
import socket

BIT = 2_500_000  # picoseconds, at 400 kHz
server = socket.socket(fileno=int(os.environ["IS31SIM_FD"])).makefile("rw")
now = 0


def ask(request: str) -> None:
    print(request, file=server, flush=True)
    reply = server.readline().strip()
    if not reply.startswith(("ok", "ack")):
        raise SystemExit(f"{request}: {reply}")


def send(*data: int) -> None:
    global now
    ask(f"start {now + BIT}")
    ask(f"address {now + 10 * BIT} 0x50 w")
    for count, byte in enumerate(data):
        ask(f"write {now + (19 + 9 * count) * BIT} {byte:#04x}")
    now += (12 + 9 * len(data)) * BIT
    ask(f"stop {now}")


ask("hello 1")
ask("clock 0 400000")
# SW1.CS1's switch, its PWM, then the run bit and the global current.
for page, values in ((0, [0x01]), (1, [0xFF]), (3, [0x01, 0xFF])):
    send(0xFE, 0xC5)
    send(0xFD, page)
    send(0x00, *values)
ask(f"sync {now + 10_000_000_000}")
