#include "i2c_master.h"

void driver_init(void) { i2c_init(); }
