/* Every way of naming an I2C device: ours are served, and any other does not exist. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"

enum { no_bus = -1 };

static bool same_folder(int base, const char* path, size_t length, const char* absolute) {
  char folder[PATH_MAX];
  struct stat one;
  struct stat other;
  snprintf(folder, sizeof folder, "%.*s.", (int)length, path);
  return REAL(fstatat)(base, folder, &one, 0) == 0 && REAL(stat)(absolute, &other) == 0 &&
         one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

/* /dev/i2c-N or /dev/i2c/N, however the path gets to /dev and whether or not they exist. */
static int bus_by_name(int base, const char* path) {
  static const size_t stem = sizeof "i2c-" - 1;
  size_t digits = strlen(path);
  while (digits > 0 && path[digits - 1] >= '0' && path[digits - 1] <= '9') {
    --digits;
  }
  if (path[digits] == '\0' || digits < stem || strlen(path + digits) > 7) {
    return no_bus;
  }
  const size_t name = digits - stem;
  const bool is_named =
      (name == 0 || path[name - 1] == '/') &&
      (strncmp(path + name, "i2c-", stem) == 0 || strncmp(path + name, "i2c/", stem) == 0);
  return is_named && same_folder(base, path, name, "/dev") ? atoi(path + digits) : no_bus;
}

static int bus_at(int base, const char* path) {
  const int callers_errno = errno;
  int bus = path == NULL ? no_bus : bus_by_name(base, path);
  struct stat status;
  char target[PATH_MAX] = "";
  if (bus != no_bus || path == NULL) {
    /* Its name has settled it. */
  } else if (REAL(fstatat)(base, path, &status, 0) == 0) {
    const bool is_device = S_ISCHR(status.st_mode) && major(status.st_rdev) == i2c_dev_major;
    bus = is_device ? (int)minor(status.st_rdev) : no_bus;
  } else if (readlinkat(base, path, target, sizeof target - 1) > 0 && target[0] == '/') {
    bus = bus_by_name(AT_FDCWD, target);
  }
  errno = callers_errno;
  return bus;
}

static bool is_ours(int bus) { return board_bus_after(bus - 1) == bus; }

static int open_numbered_bus(int bus, int flags) {
  if (is_ours(bus)) {
    return open_bus(bus, flags);
  }
  board_note_missed_bus(bus);
  return fail_with(ENOENT);
}

#define DEFINE_OPEN(name, base, parameters, ...)                                     \
  EXPORTED int name parameters {                                                     \
    const int bus = bus_at(base, path);                                              \
    if (bus != no_bus) {                                                             \
      return open_numbered_bus(bus, flags);                                          \
    }                                                                                \
    va_list rest;                                                                    \
    va_start(rest, flags);                                                           \
    const bool creates = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE; \
    const mode_t mode = creates ? va_arg(rest, mode_t) : 0;                          \
    va_end(rest);                                                                    \
    return REAL(name)(__VA_ARGS__, flags, mode);                                     \
  }

DEFINE_OPEN(open, AT_FDCWD, (const char* path, int flags, ...), path)
DEFINE_OPEN(open64, AT_FDCWD, (const char* path, int flags, ...), path)
DEFINE_OPEN(openat, base, (int base, const char* path, int flags, ...), base, path)
DEFINE_OPEN(openat64, base, (int base, const char* path, int flags, ...), base, path)

/* What those become under _FORTIFY_SOURCE. */
// NOLINTBEGIN(bugprone-reserved-identifier): the C library's names
EXPORTED int __open_2(const char* path, int flags) { return open(path, flags, 0); }
EXPORTED int __open64_2(const char* path, int flags) { return open64(path, flags, 0); }
EXPORTED int __openat_2(int base, const char* path, int flags) {
  return openat(base, path, flags, 0);
}
EXPORTED int __openat64_2(int base, const char* path, int flags) {
  return openat64(base, path, flags, 0);
}
// NOLINTEND(bugprone-reserved-identifier)

EXPORTED int creat(const char* path, mode_t mode) {
  return open(path, O_CREAT | O_WRONLY | O_TRUNC, mode);
}

EXPORTED int creat64(const char* path, mode_t mode) {
  return open64(path, O_CREAT | O_WRONLY | O_TRUNC, mode);
}

/* A stream's own reads and writes never pass through read and write, so it needs these. */
static ssize_t read_stream(void* descriptor, char* data, size_t size) {
  return read_bus((int)(intptr_t)descriptor, data, size);
}

static ssize_t write_stream(void* descriptor, const char* data, size_t size) {
  const ssize_t written = write_bus((int)(intptr_t)descriptor, data, size);
  return written < 0 ? 0 : written;
}

static int close_stream(void* descriptor) { return close((int)(intptr_t)descriptor); }

static int open_flags_of(const char* mode) {
  const int one_way = mode[0] == 'r' ? O_RDONLY : O_WRONLY;
  return (strchr(mode, '+') != NULL ? O_RDWR : one_way) |
         (strchr(mode, 'e') != NULL ? O_CLOEXEC : 0);
}

static FILE* stream_on_bus(intptr_t descriptor, const char* mode) {
  const cookie_io_functions_t functions = {read_stream, write_stream, NULL, close_stream};
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the cookie is the descriptor
  FILE* stream = fopencookie((void*)descriptor, mode, functions);
  if (stream != NULL) {
    stream->_fileno = (int)descriptor; /* so that fileno() gives something for ioctl */
  }
  return stream;
}

static FILE* open_listing(void) {
  enum { room = 4096 }; /* for 64 buses */
  FILE* listing = fmemopen(NULL, room, "w+");
  if (listing == NULL) {
    return NULL;
  }
  for (int bus = board_bus_after(no_bus); bus != no_bus; bus = board_bus_after(bus)) {
    fprintf(listing, "i2c-%d\ti2c\tis31sim\tI2C adapter\n", bus);
  }
  fseek(listing, 0, SEEK_SET);
  return listing;
}

static FILE* open_stream(FILE* (*real_open)(const char*, const char*), const char* path,
                         const char* mode) {
  /* Where `i2cdetect -l` looks first. */
  if (path != NULL && strcmp(path, "/proc/bus/i2c") == 0) {
    return open_listing();
  }
  const int bus = bus_at(AT_FDCWD, path);
  if (bus == no_bus) {
    return real_open(path, mode);
  }
  const int descriptor = open_numbered_bus(bus, open_flags_of(mode));
  return descriptor < 0 ? NULL : stream_on_bus(descriptor, mode);
}

EXPORTED FILE* fdopen(int descriptor, const char* mode) {
  struct bus_state state;
  if (!is_bus(descriptor, &state)) {
    return REAL(fdopen)(descriptor, mode);
  }
  if (state.access != O_RDWR && state.access != (open_flags_of(mode) & O_ACCMODE)) {
    errno = EINVAL;
    return NULL;
  }
  return stream_on_bus(descriptor, mode);
}

EXPORTED FILE* fopen(const char* path, const char* mode) {
  return open_stream(REAL(fopen), path, mode);
}

EXPORTED FILE* fopen64(const char* path, const char* mode) {
  return open_stream(REAL(fopen64), path, mode);
}

/* A stream that exists already cannot be given our functions, so no bus can be reopened on it. */
EXPORTED FILE* freopen(const char* path, const char* mode, FILE* stream) {
  return REAL(freopen)(bus_at(AT_FDCWD, path) == no_bus ? path : "", mode, stream);
}

EXPORTED FILE* freopen64(const char* path, const char* mode, FILE* stream) {
  return REAL(freopen64)(bus_at(AT_FDCWD, path) == no_bus ? path : "", mode, stream);
}

/* To a program that only looks, each of our buses is a character device that anyone may use. */
const char* stand_in(int base, const char* path) {
  const int callers_errno = errno;
  const int bus = path == NULL ? no_bus : bus_by_name(base, path);
  errno = callers_errno;
  if (bus == no_bus) {
    return path;
  }
  return is_ours(bus) ? "/dev/null" : "/dev/is31sim-has-no-such-bus";
}

#define DEFINE_LOOK(name, parameters, ...) \
  EXPORTED int name parameters { return REAL(name)(__VA_ARGS__); }

DEFINE_LOOK(access, (const char* path, int mode), stand_in(AT_FDCWD, path), mode)
DEFINE_LOOK(eaccess, (const char* path, int mode), stand_in(AT_FDCWD, path), mode)
DEFINE_LOOK(euidaccess, (const char* path, int mode), stand_in(AT_FDCWD, path), mode)
DEFINE_LOOK(faccessat, (int base, const char* path, int mode, int flags), base,
            stand_in(base, path), mode, flags)
DEFINE_LOOK(stat, (const char* path, struct stat* found), stand_in(AT_FDCWD, path), found)
DEFINE_LOOK(stat64, (const char* path, struct stat64* found), stand_in(AT_FDCWD, path), found)
DEFINE_LOOK(lstat, (const char* path, struct stat* found), stand_in(AT_FDCWD, path), found)
DEFINE_LOOK(lstat64, (const char* path, struct stat64* found), stand_in(AT_FDCWD, path), found)
