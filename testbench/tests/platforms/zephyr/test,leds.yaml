description: |
  A device for the tests.
  properties: none that this line gives

compatible: "test,leds"

include: [i2c-device.yaml, common.yaml]

properties:
  mode:
    type: string
    default: bright # unless the overlay says otherwise
    enum:
    - bright
    - "very-dim"
  inverted:
    type: boolean
  map:
    type: uint8-array
    default: [4,
              5]
