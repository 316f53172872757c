/* The HAL's GPIO and EXTI calls. The board's `gpio` tables name a pin as "PB5". */
#pragma once

#include <is31sim/stm32_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* It has no registers, so that code which writes them fails to compile instead of doing nothing. */
typedef struct {
  char is31sim_letter;
} GPIO_TypeDef;
extern GPIO_TypeDef is31sim_stm32_ports[9];
#define GPIOA (&is31sim_stm32_ports[0])
#define GPIOB (&is31sim_stm32_ports[1])
#define GPIOC (&is31sim_stm32_ports[2])
#define GPIOD (&is31sim_stm32_ports[3])
#define GPIOE (&is31sim_stm32_ports[4])
#define GPIOF (&is31sim_stm32_ports[5])
#define GPIOG (&is31sim_stm32_ports[6])
#define GPIOH (&is31sim_stm32_ports[7])
#define GPIOI (&is31sim_stm32_ports[8])

#define GPIO_PIN_0 ((uint16_t)0x0001)
#define GPIO_PIN_1 ((uint16_t)0x0002)
#define GPIO_PIN_2 ((uint16_t)0x0004)
#define GPIO_PIN_3 ((uint16_t)0x0008)
#define GPIO_PIN_4 ((uint16_t)0x0010)
#define GPIO_PIN_5 ((uint16_t)0x0020)
#define GPIO_PIN_6 ((uint16_t)0x0040)
#define GPIO_PIN_7 ((uint16_t)0x0080)
#define GPIO_PIN_8 ((uint16_t)0x0100)
#define GPIO_PIN_9 ((uint16_t)0x0200)
#define GPIO_PIN_10 ((uint16_t)0x0400)
#define GPIO_PIN_11 ((uint16_t)0x0800)
#define GPIO_PIN_12 ((uint16_t)0x1000)
#define GPIO_PIN_13 ((uint16_t)0x2000)
#define GPIO_PIN_14 ((uint16_t)0x4000)
#define GPIO_PIN_15 ((uint16_t)0x8000)
#define GPIO_PIN_All ((uint16_t)0xFFFF)

typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;

typedef struct {
  uint32_t Pin;
  uint32_t Mode;
  uint32_t Pull;
  uint32_t Speed;
  uint32_t Alternate;
} GPIO_InitTypeDef;

enum {
  GPIO_MODE_INPUT,
  GPIO_MODE_OUTPUT_PP,
  GPIO_MODE_OUTPUT_OD,
  GPIO_MODE_AF_PP,
  GPIO_MODE_AF_OD,
  GPIO_MODE_ANALOG,
  GPIO_MODE_IT_RISING,
  GPIO_MODE_IT_FALLING,
  GPIO_MODE_IT_RISING_FALLING
};
enum { GPIO_NOPULL, GPIO_PULLUP, GPIO_PULLDOWN };
enum {
  GPIO_SPEED_FREQ_LOW,
  GPIO_SPEED_FREQ_MEDIUM,
  GPIO_SPEED_FREQ_HIGH,
  GPIO_SPEED_FREQ_VERY_HIGH
};
enum {
  GPIO_AF1_I2C1 = 1,
  GPIO_AF4_I2C1 = 4,
  GPIO_AF4_I2C2 = 4,
  GPIO_AF4_I2C3 = 4,
  GPIO_AF6_I2C1 = 6
};

void HAL_GPIO_Init(GPIO_TypeDef* port, const GPIO_InitTypeDef* settings);
void HAL_GPIO_DeInit(GPIO_TypeDef* port, uint32_t pins);
/* A pin that HAL_GPIO_Init has not seen counts as an output. */
void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pins, GPIO_PinState level);
void HAL_GPIO_TogglePin(GPIO_TypeDef* port, uint16_t pins);
GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef* port, uint16_t pins);

/* An edge calls the first, which older families have, and one of the others. */
void HAL_GPIO_EXTI_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin);

#ifdef __cplusplus
}
#endif
