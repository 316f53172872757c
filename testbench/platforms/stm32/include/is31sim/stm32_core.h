/* The HAL's common types, its tick, and the Cortex-M calls that drivers use. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { HAL_UNLOCKED, HAL_LOCKED } HAL_LockTypeDef;
typedef enum { RESET, SET } FlagStatus, ITStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;
typedef enum { SUCCESS, ERROR } ErrorStatus;

#define HAL_MAX_DELAY 0xFFFFFFFFU
#define HAL_GPIO_MODULE_ENABLED
#define HAL_I2C_MODULE_ENABLED

#define UNUSED(value) ((void)(value))
#define assert_param(condition) ((void)0)
#define SET_BIT(reg, bits) ((reg) |= (bits))
#define CLEAR_BIT(reg, bits) ((reg) &= ~(bits))
#define READ_BIT(reg, bits) ((reg) & (bits))
#define MODIFY_REG(reg, cleared, set) ((reg) = ((reg) & ~(cleared)) | (set))

HAL_StatusTypeDef HAL_Init(void);
uint32_t HAL_GetTick(void);
/* Like the real one, this waits for one tick more than it is asked to. */
void HAL_Delay(uint32_t milliseconds);

void is31sim_stm32_idle(void);
uint32_t is31sim_stm32_primask(void);
void is31sim_stm32_set_primask(uint32_t masked);

/* Every peripheral's clock and interrupt is on from the start. */
#define HAL_NVIC_SetPriority(...) ((void)0)
#define HAL_NVIC_EnableIRQ(line) ((void)0)
#define HAL_NVIC_DisableIRQ(line) ((void)0)

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the HAL's own names. */
#define __HAL_RCC_GPIOA_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOB_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOC_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOD_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOE_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOF_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOG_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOH_CLK_ENABLE() ((void)0)
#define __HAL_RCC_I2C1_CLK_ENABLE() ((void)0)
#define __HAL_RCC_I2C2_CLK_ENABLE() ((void)0)
#define __HAL_RCC_I2C3_CLK_ENABLE() ((void)0)
#define __HAL_RCC_I2C1_CLK_DISABLE() ((void)0)
#define __HAL_RCC_I2C2_CLK_DISABLE() ((void)0)
#define __HAL_RCC_I2C3_CLK_DISABLE() ((void)0)
#define __HAL_RCC_DMA1_CLK_ENABLE() ((void)0)
#define __HAL_RCC_DMA2_CLK_ENABLE() ((void)0)

#define __I volatile const
#define __O volatile
#define __IO volatile
#define __STATIC_INLINE static inline
#define __weak __attribute__((weak))
#define __WEAK __weak
#define __packed __attribute__((packed))
#define __PACKED __packed
#define __ALIGNED(bytes) __attribute__((aligned(bytes)))

#define __NOP() is31sim_stm32_idle()
#define __WFI() is31sim_stm32_idle()
#define __WFE() is31sim_stm32_idle()
#define __DMB() __sync_synchronize()
#define __DSB() __sync_synchronize()
#define __ISB() __sync_synchronize()
#define __get_PRIMASK() is31sim_stm32_primask()
#define __set_PRIMASK(masked) is31sim_stm32_set_primask(masked)
#define __disable_irq() __set_PRIMASK(1)
#define __enable_irq() __set_PRIMASK(0)
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

#ifdef __cplusplus
}
#endif
