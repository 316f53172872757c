import time

import board
import busio
import digitalio
from micropython import const

KEYS = const(0x50)

i2c = busio.I2C(board.SCL, board.SDA, frequency=400_000)
assert i2c.try_lock()
i2c.writeto(0x70, bytes([0x08]))
for page, data in (0, [0x04, 0x10]), (1, [0x24, 181]), (3, [0x00, 0x01, 0xFF]):
    for message in [0xFE, 0xC5], [0xFD, page], data:
        i2c.writeto(KEYS, bytes(message))
status = bytearray([0xFF])
i2c.writeto_then_readfrom(KEYS, bytes([0xF1]), status)
i2c.unlock()

began = time.monotonic()
time.sleep(5)
assert status[0] == 0 and time.monotonic() - began >= 5
assert digitalio.DigitalInOut(board.PB2).value
