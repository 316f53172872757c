/* RGB Matrix without its effects: each call goes straight to the keyboard's driver. */
#pragma once

#include <color.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <is31sim/qmk_matrix.h>

typedef struct {
  void (*init)(void);
  void (*set_color)(int index, uint8_t red, uint8_t green, uint8_t blue);
  void (*set_color_all)(uint8_t red, uint8_t green, uint8_t blue);
  void (*flush)(void);
} rgb_matrix_driver_t;

/* A keyboard with a driver of its own defines this. */
extern const rgb_matrix_driver_t rgb_matrix_driver;

bool rgb_matrix_indicators_kb(void);
bool rgb_matrix_indicators_user(void);
bool rgb_matrix_indicators_advanced_kb(uint8_t first, uint8_t end);
bool rgb_matrix_indicators_advanced_user(uint8_t first, uint8_t end);

#ifdef __cplusplus
}
#endif

#ifdef IS31SIM_QMK_DRIVER
#define rgb_matrix_init IS31SIM_QMK_DRIVER(init_drivers)
#define rgb_matrix_update_pwm_buffers IS31SIM_QMK_DRIVER(flush)
#define rgb_matrix_set_color IS31SIM_QMK_DRIVER(set_color)
#define rgb_matrix_set_color_all IS31SIM_QMK_DRIVER(set_color_all)
#else
#define rgb_matrix_init rgb_matrix_driver.init
#define rgb_matrix_update_pwm_buffers rgb_matrix_driver.flush
#define rgb_matrix_set_color rgb_matrix_driver.set_color
#define rgb_matrix_set_color_all rgb_matrix_driver.set_color_all
#endif

#define RGB_MATRIX_INDICATOR_SET_COLOR(index, ...) rgb_matrix_set_color(index, __VA_ARGS__)
