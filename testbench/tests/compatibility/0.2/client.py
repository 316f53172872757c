"""Version 1 of the bus protocol. Each step is a request and the reply that it must get."""

import os
import re
import socket

STEPS = r"""hello 1 | ok 1
bus 1 | ok
clock T 100000 | ok
from settings.c:12 | ok
note from the client | ok
start T | ok
address T 0x57 w | ack
write T 1 | ack
start T | ok
address T 0x57 r | ack
read T ack | 0x73
read T | 0x33
stop T | ok
pin T keys.SDB 1 | ok
pin T PB2 | 1
sync T | ok
ahead T | ok \d+ \d+ .*0x3c.*
+start T |
+address T 0x3c w |
+write T 0 |
+write T 1 |
+stop T |
start T | ok
address T 0x28 w | nack
stop T | ok"""

link = socket.socket(fileno=int(os.environ["IS31SIM_FD"])).makefile("rw")
for number, step in enumerate(STEPS.splitlines()):
    request, wanted = (half.strip() for half in step.split("|"))
    print(request.replace(" T", f" {number * 100_000_000}"), file=link, flush=True)
    if wanted:
        reply = link.readline().strip()
        assert re.fullmatch(wanted, reply), f"{request}: {reply}"
