#!/bin/sh
# Lights one LED with i2c-tools, and checks it for an open circuit first.
#   is31sim exec --chip 3733@0x50 -- ./one_led.sh
set -e
PATH=$PATH:/usr/sbin

page() {
  i2cset -y 1 0x50 0xfe 0xc5
  i2cset -y 1 0x50 0xfd "$1"
}

i2cdetect -y 1

page 0
i2cset -y 1 0x50 0x04 0x10 # switch SW3.CS5 on
page 3
i2cset -y 1 0x50 0x01 0x01 # detection needs the least global current
i2cset -y 1 0x50 0x00 0x05
sleep 0.005
page 0
echo "open bits of SW3: $(i2cget -y 1 0x50 0x1c)"

page 1
i2cset -y 1 0x50 0x24 181
page 3
i2ctransfer -y 1 w3@0x50 0x00 0x01 0xff
