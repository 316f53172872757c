/* LED Matrix without its effects: each call goes straight to the keyboard's driver. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include <is31sim/qmk_matrix.h>

typedef struct {
  void (*init)(void);
  void (*set_value)(int index, uint8_t value);
  void (*set_value_all)(uint8_t value);
  void (*flush)(void);
} led_matrix_driver_t;

/* A keyboard with a driver of its own defines this. */
extern const led_matrix_driver_t led_matrix_driver;

bool led_matrix_indicators_kb(void);
bool led_matrix_indicators_user(void);

#ifdef __cplusplus
}
#endif

#ifdef IS31SIM_QMK_DRIVER
#define led_matrix_init IS31SIM_QMK_DRIVER(init_drivers)
#define led_matrix_update_pwm_buffers IS31SIM_QMK_DRIVER(flush)
#define led_matrix_set_value IS31SIM_QMK_DRIVER(set_value)
#define led_matrix_set_value_all IS31SIM_QMK_DRIVER(set_value_all)
#else
#define led_matrix_init led_matrix_driver.init
#define led_matrix_update_pwm_buffers led_matrix_driver.flush
#define led_matrix_set_value led_matrix_driver.set_value
#define led_matrix_set_value_all led_matrix_driver.set_value_all
#endif
