"""CircuitPython: fades one LED in. is31sim python fade.py --chip 3733@0x50"""

import time

import board

i2c = board.I2C()
i2c.try_lock()


def write(page: int, register: int, *values: int) -> None:
    i2c.writeto(0x50, bytes([0xFE, 0xC5]))
    i2c.writeto(0x50, bytes([0xFD, page]))
    i2c.writeto(0x50, bytes([register, *values]))


write(0, 0x00, 0x01)  # SW1.CS1's switch
write(3, 0x00, 0x01, 0xFF)  # the run bit, and the global current
for pwm in range(0, 256, 5):
    write(1, 0x00, pwm)
    time.sleep(0.02)
