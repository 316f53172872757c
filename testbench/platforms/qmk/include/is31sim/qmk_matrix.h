/* What RGB Matrix and LED Matrix share: the layout's types, and the choice of driver. */
#pragma once

#include <is31sim/qmk_led_flags.h>
#include <progmem.h>
#include <util.h>

#if defined(RGB_MATRIX_IS31FL3733)
#include "is31fl3733.h"
#elif defined(RGB_MATRIX_IS31FL3736)
#include "is31fl3736.h"
#elif defined(RGB_MATRIX_IS31FL3737)
#include "is31fl3737.h"
#elif defined(LED_MATRIX_IS31FL3733)
#include "is31fl3733-mono.h"
#elif defined(LED_MATRIX_IS31FL3736)
#include "is31fl3736-mono.h"
#elif defined(LED_MATRIX_IS31FL3737)
#include "is31fl3737-mono.h"
#endif

#if defined(RGB_MATRIX_IS31FL3733) || defined(LED_MATRIX_IS31FL3733)
#define IS31SIM_QMK_DRIVER(call) is31fl3733_##call
#elif defined(RGB_MATRIX_IS31FL3736) || defined(LED_MATRIX_IS31FL3736)
#define IS31SIM_QMK_DRIVER(call) is31fl3736_##call
#elif defined(RGB_MATRIX_IS31FL3737) || defined(LED_MATRIX_IS31FL3737)
#define IS31SIM_QMK_DRIVER(call) is31fl3737_##call
#endif

/* Nothing here reads the layout, so where its size is not given, any that holds it will do. */
#ifndef MATRIX_ROWS
#define MATRIX_ROWS 32
#endif
#ifndef MATRIX_COLS
#define MATRIX_COLS 32
#endif

#define HAS_FLAGS(bits, flags) (((bits) & (flags)) == (flags))
#define HAS_ANY_FLAGS(bits, flags) (((bits) & (flags)) != 0)

typedef uint8_t led_flags_t;

typedef struct {
  uint8_t x, y;
} led_point_t;

typedef struct {
  uint8_t matrix_co[MATRIX_ROWS][MATRIX_COLS];
  led_point_t point[NO_LED + 1];
  led_flags_t flags[NO_LED + 1];
} led_config_t;

extern led_config_t g_led_config;
