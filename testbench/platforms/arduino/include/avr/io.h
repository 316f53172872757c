/* The two AVR registers that sketches write to set the I2C clock. */
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
extern volatile uint8_t is31sim_avr_twbr;
extern volatile uint8_t is31sim_avr_twsr;
#ifdef __cplusplus
}
#endif

#define TWBR is31sim_avr_twbr
#define TWSR is31sim_avr_twsr
#define TWPS0 0
#define TWPS1 1
