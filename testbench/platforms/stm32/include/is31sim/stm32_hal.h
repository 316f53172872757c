/* The STM32 HAL of every family: what stm32f4xx_hal.h and its like lead to. */
#pragma once

#include <is31sim/stm32_core.h>
#include <is31sim/stm32_gpio.h>
#include <is31sim/stm32_i2c.h>
#include <is31sim/stm32_others.h>
