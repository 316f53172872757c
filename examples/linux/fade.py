#!/usr/bin/python3
"""Fades the first row in over a minute, which passes at once under is31sim.

is31sim exec --chip 3733@0x50 -- ./fade.py
"""

import time

from smbus2 import SMBus

ADDRESS = 0x50


def write(bus: SMBus, page: int, register: int, values: list[int]) -> None:
    bus.write_byte_data(ADDRESS, 0xFE, 0xC5)
    bus.write_byte_data(ADDRESS, 0xFD, page)
    bus.write_i2c_block_data(ADDRESS, register, values)


def main() -> None:
    with SMBus(1) as bus:
        write(bus, 0, 0x00, [0xFF, 0xFF])
        write(bus, 3, 0x00, [0x01, 0xFF])
        for level in range(0, 256, 17):
            write(bus, 1, 0x00, [level] * 16)
            time.sleep(3.75)


if __name__ == "__main__":
    main()
