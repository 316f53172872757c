is31sim_platform(stm32)

foreach(family c0 f0 f1 f2 f3 f4 f7 g0 g4 h5 h7 l0 l1 l4 l5 u0 u5 wb wba wl)
  set(parts .h _hal.h _hal_conf.h _hal_def.h _hal_dma.h _hal_gpio.h _hal_i2c.h _hal_i2c_ex.h)
  list(TRANSFORM parts PREPEND stm32${family}xx)
  is31sim_header_aliases(stm32 is31sim/stm32_hal.h ${parts})
endforeach()
is31sim_header_aliases(stm32 is31sim/stm32_cubemx.h i2c.h gpio.h)
