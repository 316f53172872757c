import utime
from machine import I2C

i2c = I2C(1, freq=400_000)
assert i2c.readfrom_mem(0x57, 0, 4) == b"is31"
for register, value in (0x00, 1), (36, 128), (0x49, 1), (0x25, 0):
    i2c.writeto_mem(0x3C, register, bytes([value]))

began = utime.ticks_ms()
utime.sleep_ms(20)
assert utime.ticks_diff(utime.ticks_ms(), began) >= 20
