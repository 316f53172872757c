/* Stands in for CubeMX's i2c.h and gpio.h where the project's own are not on the include
 * path. The firmware's own definitions replace these. */
#pragma once

#include <main.h>

#ifdef __cplusplus
extern "C" {
#endif

extern I2C_HandleTypeDef hi2c1, hi2c2, hi2c3, hi2c4;

/* These do nothing: handles and pins work without being set up. */
void MX_GPIO_Init(void);
void MX_I2C1_Init(void);
void MX_I2C2_Init(void);
void MX_I2C3_Init(void);
void MX_I2C4_Init(void);

#ifdef __cplusplus
}
#endif
