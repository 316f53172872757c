/* QMK's console, on standard output. Debug output is off, as in QMK by default. */
#pragma once

#include <stdio.h>

#define xprintf printf
#define uprintf printf
#define print(text) fputs(text, stdout)
#define println(text) puts(text)
#define uprint print
#define uprintln println

#define dprintf(...) ((void)0)
#define dprint(text) ((void)0)
#define dprintln(text) ((void)0)
