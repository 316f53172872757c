/* Stands in for CubeMX's main.h where the project's own is not on the include path. */
#pragma once

#include <is31sim/stm32_hal.h>

#ifdef __cplusplus
extern "C" {
#endif
/* Fails the run, unless the firmware has its own. */
void Error_Handler(void);
#ifdef __cplusplus
}
#endif
