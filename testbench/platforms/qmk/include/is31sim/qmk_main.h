/* The main of a keyboard that is given none: it starts up, and lights every LED in full. */
#pragma once

#include <quantum.h>

__attribute__((weak)) int main(void) {
  keyboard_pre_init_kb();
  matrix_init_kb();
#ifdef LED_MATRIX_ENABLE
  led_matrix_init();
  keyboard_post_init_kb();
  led_matrix_set_value_all(0xFF);
  led_matrix_update_pwm_buffers();
#else
  rgb_matrix_init();
  keyboard_post_init_kb();
  rgb_matrix_set_color_all(RGB_WHITE);
  rgb_matrix_update_pwm_buffers();
#endif
  return 0;
}
