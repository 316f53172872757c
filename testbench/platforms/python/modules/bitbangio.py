"""CircuitPython's bitbangio, whose I2C keeps the same times here as busio's."""

from busio import I2C, SPI

__all__ = ["I2C", "SPI"]
