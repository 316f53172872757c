/* Carries the keyboard's configuration to the library: a weak constant for each macro that is set.
 */
#pragma once

#include <stdint.h>

#define IS31SIM_QMK_QUOTE(name) #name
#define IS31SIM_QMK_NAME_OF(macro) IS31SIM_QMK_QUOTE(macro)

/* Without KEYBOARD, ChibiOS's macros can name the family. */
#if defined(IS31SIM_QMK_PROCESSOR)
#elif defined(IS31SIM_QMK_AVR)
#define IS31SIM_QMK_PROCESSOR "atmega32u4"
#elif defined(STM32F0XX)
#define IS31SIM_QMK_PROCESSOR "STM32F0"
#elif defined(STM32F3XX)
#define IS31SIM_QMK_PROCESSOR "STM32F3"
#elif defined(STM32L4XX)
#define IS31SIM_QMK_PROCESSOR "STM32L4"
#elif defined(STM32F1XX)
#define IS31SIM_QMK_PROCESSOR "STM32F1"
#elif defined(STM32F4XX) || defined(USE_I2CV1)
#define IS31SIM_QMK_PROCESSOR "STM32F4"
#endif

#ifdef __cplusplus
extern "C" {
#endif

__attribute__((weak)) extern const char *const is31sim_qmk_processor, *const is31sim_qmk_i2c_driver;
__attribute__((weak)) extern const uint32_t is31sim_qmk_f_cpu, is31sim_qmk_f_scl,
    is31sim_qmk_clock_speed, is31sim_qmk_presc, is31sim_qmk_sclh, is31sim_qmk_scll,
    is31sim_qmk_own_input_clock;

#ifdef IS31SIM_QMK_PROCESSOR
const char* const is31sim_qmk_processor = IS31SIM_QMK_PROCESSOR;
#endif
#ifdef I2C_DRIVER
const char* const is31sim_qmk_i2c_driver = IS31SIM_QMK_NAME_OF(I2C_DRIVER);
#endif
#ifdef F_CPU
const uint32_t is31sim_qmk_f_cpu = F_CPU;
#endif
#ifdef F_SCL
const uint32_t is31sim_qmk_f_scl = F_SCL;
#endif
#ifdef I2C1_CLOCK_SPEED
const uint32_t is31sim_qmk_clock_speed = I2C1_CLOCK_SPEED;
#endif
#ifdef I2C1_TIMINGR_PRESC
const uint32_t is31sim_qmk_presc = I2C1_TIMINGR_PRESC;
#endif
#ifdef I2C1_TIMINGR_SCLH
const uint32_t is31sim_qmk_sclh = I2C1_TIMINGR_SCLH;
#endif
#ifdef I2C1_TIMINGR_SCLL
const uint32_t is31sim_qmk_scll = I2C1_TIMINGR_SCLL;
#endif
#ifdef IS31SIM_QMK_OWN_INPUT_CLOCK
const uint32_t is31sim_qmk_own_input_clock = 1;
#endif

#ifdef __cplusplus
}
#endif
