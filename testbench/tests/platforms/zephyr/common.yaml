properties:
  limit:
    type: int
    default: 0x80

child-binding:
  properties:
    color-mapping:
      type: array
      default: [0]
