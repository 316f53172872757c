/* To a program that looks at it, an open bus is a character device, which cannot seek. */
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"

enum { device_mode = S_IFCHR | 0666 };

static bool means_open_bus(int descriptor, const char* path, struct bus_state* state) {
  return (path == NULL || path[0] == '\0') && is_bus(descriptor, state);
}

#define DEFINE_STATUS(name, descriptor, path, parameters, ...)     \
  EXPORTED int name parameters {                                   \
    const int result = REAL(name)(__VA_ARGS__);                    \
    struct bus_state state;                                        \
    if (result == 0 && means_open_bus(descriptor, path, &state)) { \
      found->st_mode = device_mode;                                \
      found->st_rdev = makedev(i2c_dev_major, state.bus);          \
      found->st_nlink = 1;                                         \
      found->st_size = 0;                                          \
    }                                                              \
    return result;                                                 \
  }

DEFINE_STATUS(fstat, descriptor, NULL, (int descriptor, struct stat* found), descriptor, found)
DEFINE_STATUS(fstat64, descriptor, NULL, (int descriptor, struct stat64* found), descriptor, found)
DEFINE_STATUS(fstatat, base, path, (int base, const char* path, struct stat* found, int flags),
              base, stand_in(base, path), found, flags)
DEFINE_STATUS(fstatat64, base, path, (int base, const char* path, struct stat64* found, int flags),
              base, stand_in(base, path), found, flags)

EXPORTED int statx(int base, const char* path, int flags, unsigned mask, struct statx* found) {
  const int result = REAL(statx)(base, stand_in(base, path), flags, mask, found);
  struct bus_state state;
  if (result == 0 && means_open_bus(base, path, &state)) {
    found->stx_mode = device_mode;
    found->stx_rdev_major = i2c_dev_major;
    found->stx_rdev_minor = state.bus;
    found->stx_nlink = 1;
    found->stx_size = 0;
  }
  return result;
}

EXPORTED off_t lseek(int descriptor, off_t offset, int from) {
  return is_bus(descriptor, NULL) ? fail_with(ESPIPE) : REAL(lseek)(descriptor, offset, from);
}

EXPORTED off64_t lseek64(int descriptor, off64_t offset, int from) {
  return is_bus(descriptor, NULL) ? fail_with(ESPIPE) : REAL(lseek64)(descriptor, offset, from);
}
