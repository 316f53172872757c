/* avr-libc's flash access, for Arduino and QMK. On the host, flash is ordinary memory. */
#pragma once

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PROGMEM
#define __flash /* NOLINT(bugprone-reserved-identifier) */
#define PGM_P const char*
#define PGM_VOID_P const void*
#define PSTR(text) (text)

#define IS31SIM_FLASH_READER(name, type)         \
  static inline type name(const void* address) { \
    type value;                                  \
    memcpy(&value, address, sizeof value);       \
    return value;                                \
  }
IS31SIM_FLASH_READER(is31sim_flash_byte, uint8_t)
IS31SIM_FLASH_READER(is31sim_flash_word, uint16_t)
IS31SIM_FLASH_READER(is31sim_flash_dword, uint32_t)
IS31SIM_FLASH_READER(is31sim_flash_float, float)
IS31SIM_FLASH_READER(is31sim_flash_pointer, void*)

#ifdef __cplusplus
/* Firmware reads tables of pointers as words, which would cut a host's pointer short. */
extern "C++" {
template <typename Target>
uintptr_t is31sim_flash_word(Target* const* address) {
  return reinterpret_cast<uintptr_t>(*address);
}
template <typename Target>
uintptr_t is31sim_flash_dword(Target* const* address) {
  return is31sim_flash_word(address);
}
}
#endif

#define pgm_read_byte(address) is31sim_flash_byte((const void*)(address))
#define pgm_read_word(address) is31sim_flash_word(address)
#define pgm_read_dword(address) is31sim_flash_dword(address)
#define pgm_read_float(address) is31sim_flash_float(address)
#define pgm_read_ptr(address) is31sim_flash_pointer(address)
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr
#define pgm_read_byte_far pgm_read_byte
#define pgm_read_word_far pgm_read_word
#define pgm_read_dword_far pgm_read_dword

#define memcmp_P memcmp
#define memcpy_P memcpy
#define printf_P printf
#define snprintf_P snprintf
#define sprintf_P sprintf
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strchr_P strchr
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen
#define strncat_P strncat
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strstr_P strstr
#define vsnprintf_P vsnprintf
