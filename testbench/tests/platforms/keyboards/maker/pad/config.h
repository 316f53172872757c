#pragma once

#define I2C_DRIVER I2CD2
#define PAD_SDB_PIN MAKER_SDB_PIN
