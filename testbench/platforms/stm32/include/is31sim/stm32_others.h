/* What a driver's headers and error paths name beside I2C and GPIO. */
#pragma once

#include <is31sim/stm32_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* They can be declared and passed around, but have no fields to set up. */
typedef struct {
  char is31sim_unused;
} ADC_HandleTypeDef, CAN_HandleTypeDef, DAC_HandleTypeDef, IWDG_HandleTypeDef, RTC_HandleTypeDef,
    SPI_HandleTypeDef, TIM_HandleTypeDef, UART_HandleTypeDef;

/* Prints on standard output, and takes no time. */
HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef* uart, const uint8_t* data, uint16_t size,
                                    uint32_t timeout);
#define HAL_IWDG_Refresh(watchdog) ((void)(watchdog))

#ifdef __cplusplus
}
#endif
