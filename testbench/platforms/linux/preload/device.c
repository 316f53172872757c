/* An open /dev/i2c-N, as Linux's i2c-dev has it.
 *
 * It is a sealed file in memory, known by its size, with its bus_state in its
 * modification time. So it survives dup, fork and exec with no table here, and a write that gets
 * past this library fails instead of vanishing. */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"
#include "testbench/platforms/linux/protocol.h"

enum {
  marking_size = 0x12c31,
  marking_seals = F_SEAL_SEAL | F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_WRITE,
  highest_address = 0x7f,
  address_bits = 7,
};

static int store_state(int descriptor, struct bus_state state) {
  const time_t target = (time_t)state.bus << address_bits | state.address;
  const struct timespec times[2] = {{0, UTIME_OMIT},
                                    {target, state.access << 1 | state.checks_packets}};
  return futimens(descriptor, times);
}

int open_bus(int bus, int flags) {
  const int descriptor =
      memfd_create("is31sim-i2c", MFD_ALLOW_SEALING | ((flags & O_CLOEXEC) != 0 ? MFD_CLOEXEC : 0));
  if (descriptor < 0) {
    return -1;
  }
  if (ftruncate(descriptor, marking_size) != 0 || REAL(lseek)(descriptor, 0, SEEK_END) < 0 ||
      fcntl(descriptor, F_ADD_SEALS, marking_seals) != 0 ||
      store_state(descriptor, (struct bus_state){bus, 0, false, flags & O_ACCMODE}) != 0) {
    const int error = errno;
    close(descriptor);
    return fail_with(error);
  }
  return descriptor;
}

bool is_bus(int descriptor, struct bus_state* state) {
  const int callers_errno = errno;
  struct stat status;
  const bool found = fcntl(descriptor, F_GET_SEALS) == marking_seals &&
                     REAL(fstat)(descriptor, &status) == 0 && status.st_size == marking_size;
  errno = callers_errno;
  if (found && state != NULL) {
    const time_t target = status.st_mtim.tv_sec;
    *state =
        (struct bus_state){(int)(target >> address_bits), target & highest_address,
                           (status.st_mtim.tv_nsec & 1) != 0, (int)(status.st_mtim.tv_nsec >> 1)};
  }
  return found;
}

static ssize_t move_bytes(int descriptor, uint16_t flags, void* data, size_t size) {
  struct bus_state state = {0};
  is_bus(descriptor, &state);
  if (state.access != O_RDWR && state.access != (flags == I2C_M_RD ? O_RDONLY : O_WRONLY)) {
    return fail_with(EBADF);
  }
  struct i2c_msg message = {state.address, flags,
                            size < IS31SIM_LONGEST_MESSAGE ? size : IS31SIM_LONGEST_MESSAGE, data};
  const int error = data == NULL && size > 0 ? EFAULT : board_transfer(state.bus, &message, 1);
  return error == 0 ? message.len : fail_with(error);
}

ssize_t read_bus(int descriptor, void* data, size_t size) {
  return move_bytes(descriptor, I2C_M_RD, data, size);
}

ssize_t write_bus(int descriptor, const void* data, size_t size) {
  return move_bytes(descriptor, 0, (void*)data, size);
}

/* i2c-dev has no vectored calls, so Linux makes a transaction of each piece. */
static ssize_t move_pieces(int descriptor, uint16_t flags, const struct iovec* pieces, int count) {
  ssize_t total = 0;
  for (int index = 0; index < count; ++index) {
    const struct iovec piece = pieces[index];
    const ssize_t moved =
        piece.iov_len > 0 ? move_bytes(descriptor, flags, piece.iov_base, piece.iov_len) : 0;
    if (moved < 0) {
      return total > 0 ? total : moved;
    }
    total += moved;
  }
  return total;
}

static int combined_transfer(int bus, const struct i2c_rdwr_ioctl_data* request) {
  if (request->msgs == NULL || request->nmsgs == 0 || request->nmsgs > IS31SIM_MOST_MESSAGES) {
    return fail_with(EINVAL);
  }
  for (unsigned index = 0; index < request->nmsgs; ++index) {
    const struct i2c_msg* message = &request->msgs[index];
    if ((message->flags & (I2C_M_TEN | I2C_M_RECV_LEN)) != 0) {
      return fail_with(EOPNOTSUPP);
    }
    if (message->len > IS31SIM_LONGEST_MESSAGE) {
      return fail_with(EINVAL);
    }
    if (message->buf == NULL && message->len > 0) {
      return fail_with(EFAULT);
    }
  }
  const int error = board_transfer(bus, request->msgs, request->nmsgs);
  return error == 0 ? (int)request->nmsgs : fail_with(error);
}

static int control_bus(int descriptor, struct bus_state state, unsigned request, void* argument) {
  const uintptr_t value = (uintptr_t)argument;
  if (argument == NULL && (request == I2C_FUNCS || request == I2C_RDWR || request == I2C_SMBUS)) {
    return fail_with(EFAULT);
  }
  switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
      if (value > highest_address) {
        board_note_long_address(state.bus, (int64_t)value);
        return fail_with(EINVAL);
      }
      state.address = value;
      return store_state(descriptor, state);
    case I2C_PEC:
      state.checks_packets = value != 0;
      return store_state(descriptor, state);
    case I2C_TENBIT:
      return value == 0 ? 0 : fail_with(EOPNOTSUPP);
    case I2C_RETRIES:
    case I2C_TIMEOUT:
      return 0;
    case I2C_FUNCS:
      *(unsigned long*)argument = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
      return 0;
    case I2C_RDWR:
      return combined_transfer(state.bus, argument);
    case I2C_SMBUS: {
      const int error = smbus_transfer(&state, argument);
      return error == 0 ? 0 : fail_with(error);
    }
    default:
      return REAL(ioctl)(descriptor, request, argument);
  }
}

EXPORTED int ioctl(int descriptor, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  struct bus_state state;
  return is_bus(descriptor, &state) ? control_bus(descriptor, state, request, argument)
                                    : REAL(ioctl)(descriptor, request, argument);
}

EXPORTED ssize_t read(int descriptor, void* data, size_t size) {
  return is_bus(descriptor, NULL) ? read_bus(descriptor, data, size)
                                  : REAL(read)(descriptor, data, size);
}

/* What read becomes under _FORTIFY_SOURCE. */
// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's name
EXPORTED ssize_t __read_chk(int descriptor, void* data, size_t size, size_t room) {
  return size <= room && is_bus(descriptor, NULL) ? read_bus(descriptor, data, size)
                                                  : REAL(__read_chk)(descriptor, data, size, room);
}

EXPORTED ssize_t write(int descriptor, const void* data, size_t size) {
  return is_bus(descriptor, NULL) ? write_bus(descriptor, data, size)
                                  : REAL(write)(descriptor, data, size);
}

EXPORTED ssize_t readv(int descriptor, const struct iovec* pieces, int count) {
  return is_bus(descriptor, NULL) ? move_pieces(descriptor, I2C_M_RD, pieces, count)
                                  : REAL(readv)(descriptor, pieces, count);
}

EXPORTED ssize_t writev(int descriptor, const struct iovec* pieces, int count) {
  return is_bus(descriptor, NULL) ? move_pieces(descriptor, 0, pieces, count)
                                  : REAL(writev)(descriptor, pieces, count);
}
