/* QMK's pins. The board's `gpio` tables name them as QMK does: "B5" (or "PB5") and "GP17". */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t pin_t;
#define NO_PIN ((pin_t)~0U)

#define IS31SIM_QMK_TEN(p) p##0, p##1, p##2, p##3, p##4, p##5, p##6, p##7, p##8, p##9
#define IS31SIM_QMK_PORT(p) IS31SIM_QMK_TEN(p), p##10, p##11, p##12, p##13, p##14, p##15
enum {
  IS31SIM_QMK_PORT(A),
  IS31SIM_QMK_PORT(B),
  IS31SIM_QMK_PORT(C),
  IS31SIM_QMK_PORT(D),
  IS31SIM_QMK_PORT(E),
  IS31SIM_QMK_PORT(F),
  IS31SIM_QMK_PORT(G),
  IS31SIM_QMK_PORT(H),
  IS31SIM_QMK_TEN(GP),
  IS31SIM_QMK_TEN(GP1),
  IS31SIM_QMK_TEN(GP2)
};

#ifdef __cplusplus
extern "C" {
#endif

void gpio_set_pin_input(pin_t pin);
void gpio_set_pin_input_high(pin_t pin);
void gpio_set_pin_input_low(pin_t pin);
void gpio_set_pin_output(pin_t pin);
void gpio_write_pin(pin_t pin, bool level);
void gpio_toggle_pin(pin_t pin);
bool gpio_read_pin(pin_t pin);

#ifdef __cplusplus
}
#endif

#define gpio_set_pin_output_push_pull gpio_set_pin_output
#define gpio_set_pin_output_open_drain gpio_set_pin_output
#define gpio_write_pin_high(pin) gpio_write_pin(pin, true)
#define gpio_write_pin_low(pin) gpio_write_pin(pin, false)

/* Older names. */
#define setPinInput gpio_set_pin_input
#define setPinInputHigh gpio_set_pin_input_high
#define setPinInputLow gpio_set_pin_input_low
#define setPinOutput gpio_set_pin_output
#define setPinOutputPushPull gpio_set_pin_output
#define setPinOutputOpenDrain gpio_set_pin_output
#define writePin gpio_write_pin
#define writePinHigh gpio_write_pin_high
#define writePinLow gpio_write_pin_low
#define togglePin gpio_toggle_pin
#define readPin gpio_read_pin
