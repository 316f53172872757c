#pragma once

#define I2C_DRIVER I2CD2

#ifdef RGB_MATRIX_ENABLE
#define PAD_SDB_PIN MAKER_SDB_PIN
#endif
