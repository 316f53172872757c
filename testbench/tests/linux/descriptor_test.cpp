// An open /dev/i2c-N against Linux's i2c-dev.
#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

struct ExecDescriptor : testing::Test, sandbox {
  // `body` is that of a C main, with `bus(FLAGS, ADDRESS)` and `CHECK`.
  command_result exec_main(const std::string& body, const std::string& options = "",
                           const std::string& before = "") const {
    write("main.c", R"(#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#define CHECK(it) if (!(it)) { puts("not so: " #it); return 1; }
int bus(int flags, int address) {
  const int opened = open("/dev/i2c-1", flags);
  ioctl(opened, I2C_SLAVE, address);
  return opened;
}
)" + before + "int main(void) {" +
                        body + "\nreturn 0; }\n");
    return run("cc -g main.c -o main && is31sim exec --chip 3733@0x50 " + options + " -- ./main");
  }
};

TEST_F(ExecDescriptor, MovesBytesOnlyAsItWasOpened) {
  const command_result result = exec_main(R"(
    unsigned char byte = 0xfe;
    const int reader = bus(O_RDONLY, 0x50), writer = dup(bus(O_WRONLY, 0x50));
    CHECK(write(reader, &byte, 1) == -1 && errno == EBADF);
    CHECK(read(writer, &byte, 1) == -1 && errno == EBADF);
    CHECK(write(writer, "\xfe\xc5", 2) == 2);
    struct i2c_msg message = {0x50, 0, 1, &byte};
    CHECK(ioctl(reader, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){&message, 1}) == 1);
    CHECK(read(reader, &byte, 1) == 1 && byte == 0xc5);
    CHECK(write(fileno(fopen("/dev/i2c-1", "r")), &byte, 1) == -1 && errno == EBADF);)");
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(ExecDescriptor, IsACharacterDeviceThatCannotSeek) {
  const command_result result = exec_main(R"(
    const int opened = bus(O_RDWR, 0x50);
    struct stat found;
    struct statx extended;
    CHECK(fstat(opened, &found) == 0 && S_ISCHR(found.st_mode) && found.st_size == 0);
    CHECK(found.st_rdev == makedev(89, 1));
    CHECK(fstatat(opened, "", &found, AT_EMPTY_PATH) == 0 && S_ISCHR(found.st_mode));
    CHECK(statx(opened, "", AT_EMPTY_PATH, STATX_TYPE, &extended) == 0);
    CHECK(S_ISCHR(extended.stx_mode));
    CHECK(lseek(opened, 0, SEEK_SET) == -1 && errno == ESPIPE);
    const int file = open("main.c", O_RDONLY);
    CHECK(fstat(file, &found) == 0 && S_ISREG(found.st_mode));
    CHECK(lseek(file, 0, SEEK_END) == found.st_size);
    CHECK(write(opened, "\xfe", 1) == 1);)");
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(ExecDescriptor, TakesAStream) {
  const command_result result = exec_main(R"(
    FILE* stream = fdopen(bus(O_RDWR, 0x50), "w");
    CHECK(fwrite("\xfe\xc5", 1, 2, stream) == 2 && fflush(stream) == 0 && fclose(stream) == 0);
    CHECK(fdopen(bus(O_RDONLY, 0x50), "w") == NULL && errno == EINVAL);)",
                                          "--record run.i2c");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(read("run.i2c"), testing::HasSubstr("w2@0x50 0xfe 0xc5"));
}

TEST_F(ExecDescriptor, FailsAsARaspberryPiDoesWhenAsked) {
  const command_result result = exec_main(R"(
    unsigned char byte = 0xfe;
    const int opened = bus(O_RDWR, 0x50);
    CHECK(write(opened, &byte, 1) == -1 && errno == EREMOTEIO);
    CHECK(write(bus(O_RDWR, 0x51), "", 0) == -1 && errno == EREMOTEIO);
    struct i2c_msg messages[] = {{0x50, 0, 1, &byte}, {0x50, I2C_M_RD, 1, &byte}, {0x50, 0, 0}};
    CHECK(ioctl(opened, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, 3}) == -1);
    CHECK(errno == EOPNOTSUPP);
    CHECK(ioctl(opened, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, 2}) == 2);)",
                                          "--raspberry-pi --at '0s fault bus nack 2'");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, testing::HasSubstr("A transfer was refused"));
}

// The paths are those that rustc and cargo put in a program's debug information.
TEST_F(ExecDescriptor, AFindingPassesOverRustsLibraries) {
  const command_result result = exec_main("transmit(bus(O_RDWR, 0x50));", "", R"(
#line 346 "/rustc/59807616e1fa/library/std/src/sys/fd/unix.rs"
long write_all(int to) { return write(to, "\xfd\x01", 2); }
#line 120 "/home/me/.cargo/registry/src/index/i2cdev-0.6.1/src/linux.rs"
long transmit(int to) { return write_all(to); }
#line 7 "panel.rs"
)");
  EXPECT_THAT(result.out, testing::HasSubstr("panel.rs:7: error: page-locked"));
  EXPECT_THAT(result.out, testing::Not(testing::ContainsRegex("unix.rs|linux.rs")));
}

}  // namespace
}  // namespace is31sim::tests
