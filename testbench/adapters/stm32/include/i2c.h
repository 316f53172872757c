/* Stands in for CubeMX's i2c.h where the project's own is not on the include path. */
#pragma once

#include <is31sim/stm32_hal.h>

#ifdef __cplusplus
extern "C" {
#endif
extern I2C_HandleTypeDef hi2c1, hi2c2, hi2c3, hi2c4;
#ifdef __cplusplus
}
#endif
