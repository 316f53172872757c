/* The main of a program that is given neither a main nor a keyboard. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

__attribute__((weak)) int main(void) {
  fputs(
      "error: this QMK program has nothing to run. Give is31sim_add_program a KEYBOARD folder to "
      "start up, or a source with a main that calls the driver.\n",
      stderr);
  _Exit(2);
}
