#pragma once

#include <endian.h>
#include <stdint.h>

static inline uint16_t sys_get_le16(const uint8_t* from) { return from[1] << 8 | from[0]; }
static inline uint16_t sys_get_be16(const uint8_t* from) { return from[0] << 8 | from[1]; }
static inline uint32_t sys_get_le32(const uint8_t* from) {
  return (uint32_t)sys_get_le16(from + 2) << 16 | sys_get_le16(from);
}
static inline uint32_t sys_get_be32(const uint8_t* from) {
  return (uint32_t)sys_get_be16(from) << 16 | sys_get_be16(from + 2);
}

static inline void sys_put_le16(uint16_t value, uint8_t* to) {
  to[0] = (uint8_t)value;
  to[1] = (uint8_t)(value >> 8);
}
static inline void sys_put_be16(uint16_t value, uint8_t* to) {
  sys_put_le16(__builtin_bswap16(value), to);
}
static inline void sys_put_le32(uint32_t value, uint8_t* to) {
  sys_put_le16((uint16_t)value, to);
  sys_put_le16((uint16_t)(value >> 16), to + 2);
}
static inline void sys_put_be32(uint32_t value, uint8_t* to) {
  sys_put_le32(__builtin_bswap32(value), to);
}

#define sys_cpu_to_le16 htole16
#define sys_cpu_to_be16 htobe16
#define sys_cpu_to_le32 htole32
#define sys_cpu_to_be32 htobe32
#define sys_le16_to_cpu le16toh
#define sys_be16_to_cpu be16toh
#define sys_le32_to_cpu le32toh
#define sys_be32_to_cpu be32toh
