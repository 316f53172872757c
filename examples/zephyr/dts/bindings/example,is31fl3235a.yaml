description: IS31FL3235A, a driver for 28 LEDs

compatible: "example,is31fl3235a"

include: i2c-device.yaml

properties:
  sdb-gpios:
    type: phandle-array
  pwm-frequency:
    type: int
    default: 3000
    enum: [3000, 22000]
  current-scale:
    type: string
    default: "half"
    enum:
      - "full"
      - "half"
      - "third"
      - "quarter"
