/* Enough of QMK for a keyboard's own source to compile. No key is ever pressed, no layer is on, and
 * the host lights no lock. */
#pragma once

#include <gpio.h>
#include <led_matrix.h>
#include <print.h>
#include <rgb_matrix.h>
#include <stddef.h>
#include <stdlib.h>
#include <timer.h>
#include <wait.h>

typedef union {
  uint8_t raw;
  __extension__ struct {
    bool num_lock : 1;
    bool caps_lock : 1;
    bool scroll_lock : 1;
    bool compose : 1;
    bool kana : 1;
  };
} led_t;

typedef struct {
  uint8_t col, row;
} keypos_t;

typedef struct {
  keypos_t key;
  uint16_t time;
  bool pressed;
} keyevent_t;

typedef struct {
  keyevent_t event;
} keyrecord_t;

typedef uint32_t layer_state_t;
typedef uint32_t matrix_row_t;

#define QK_KB_0 0x7E00
#define QK_USER 0x7E40
#define SAFE_RANGE QK_USER
#define IS_LAYER_ON_STATE(state, layer) ((((state) >> (layer)) & 1) != 0)
#define IS_LAYER_ON(layer) IS_LAYER_ON_STATE(layer_state, layer)

#ifdef __cplusplus
extern "C" {
#endif

extern layer_state_t layer_state;
extern layer_state_t default_layer_state;
uint8_t get_highest_layer(layer_state_t state);
led_t host_keyboard_led_state(void);

/* Hooks: those that the firmware leaves out do nothing. */
void keyboard_pre_init_kb(void);
void keyboard_pre_init_user(void);
void matrix_init_kb(void);
void matrix_init_user(void);
void keyboard_post_init_kb(void);
void keyboard_post_init_user(void);
bool led_update_user(led_t state);
bool process_record_user(uint16_t keycode, keyrecord_t* record);
layer_state_t layer_state_set_user(layer_state_t state);

#ifdef __cplusplus
}
#endif
