/* What makes a program of a Zephyr application: its devices start before main. */
#pragma once

#include <zephyr/device.h>

__attribute__((constructor)) static void is31sim_boot_before_main(void) { is31sim_zephyr_boot(); }

#ifdef IS31SIM_VOID_MAIN
/* Before Zephyr 3.4, main returned nothing, which here would be an exit status at random. */
void is31sim_void_main(void);

int main(void) {
  is31sim_void_main();
  return 0;
}
#endif
