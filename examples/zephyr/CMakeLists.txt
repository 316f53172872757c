is31sim_add_program(zephyr_panel PLATFORM zephyr SOURCES main.c driver.c)

# 23.05 mA (3.3 kilohms) x 255/256 (PWM) / 2 (the binding's default scale) is 11.48 mA.
add_test(NAME examples.zephyr
         COMMAND zephyr_panel --chip 3235a@0x3c --strict
                 --expect "u1 OUT8 11.48mA" --expect "u1 OUT9 off")
