#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"
#include "testbench/tests/support/tools.h"

namespace is31sim::tests {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

// Debian's own interpreter is the one that has python3-smbus2.
const std::string python = "/usr/bin/python3";

struct Exec : testing::Test, sandbox {
  command_result exec(const std::string& rest) const {
    return run("PATH=$PATH:/usr/sbin; is31sim exec --chip 3733@0x50 " + rest);
  }

  void compile(const std::string& source, const std::string& flags = "-g") const {
    write("program.c",
          "#include <errno.h>\n#include <fcntl.h>\n#include <linux/i2c-dev.h>\n#include <stdio.h>\n"
          "#include <sys/ioctl.h>\n#include <unistd.h>\n" +
              source);
    ASSERT_EQ(run("cc " + flags + " program.c -o program").status, 0);
  }

  static std::string example(const std::string& name) {
    return shell_word(IS31SIM_SOURCE_DIR "/examples/linux/" + name);
  }
};

TEST_F(Exec, RunsI2cToolsInOneShellScript) {
  SKIP_WITHOUT(i2c_tools);
  const auto result = exec("--strict --expect 'u1 SW3.CS5 2.32mA' -- " + example("one_led.sh"));
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr("50: 50 -- --"));
  EXPECT_THAT(result.out, HasSubstr("open bits of SW3: 0x00"));
  EXPECT_THAT(exec("--at '0s fault u1 SW3.CS5 open' -- " + example("one_led.sh")).out,
              HasSubstr("open bits of SW3: 0x10"));
}

TEST_F(Exec, RunsSmbus2AndPassesItsSleepsExactly) {
  SKIP_WITHOUT(smbus2);
  const auto result =
      exec("--strict --expect 'u1 SW1.CS16 3.268mA' --record run.i2c -- " + example("fade.py"));
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(read("run.i2c"), ContainsRegex("wait (3.75s|3750ms)\n"));
}

TEST_F(Exec, SendsEachSmbusCommandAsLinuxDoes) {
  SKIP_WITHOUT(smbus2);
  write("all.py",
        "from smbus2 import SMBus, i2c_msg\nb = SMBus(1)\nb.write_quick(0x57)\n"
        "b.write_byte(0x57, 1)\nb.read_byte(0x57)\nb.write_word_data(0x57, 2, 0x1234)\n"
        "assert b.read_word_data(0x57, 3) == 0xffff\nb.write_block_data(0x57, 4, [9, 8])\n"
        "assert b.read_i2c_block_data(0x57, 5, 3) == [255] * 3\nb.process_call(0x57, 6, 0x0102)\n"
        "b.i2c_rdwr(i2c_msg.write(0x57, [7]), i2c_msg.read(0x57, 2))\n"
        "b.pec = 1\nb.write_word_data(0x5a, 0x06, 0xcdab)\n");
  write("board.toml", "[bus]\ndevices = [0x57, 0x5a]\n[[chip]]\npart = '3733'\naddress = 0x50\n");
  const auto result = run("is31sim exec --board board.toml --record run.i2c -- " + python +
                          " all.py >&2 && grep '^[wr][0-9]' run.i2c | sed 's/ *#.*//'");
  EXPECT_EQ(result.out,
            "w0@0x57\nw1@0x57 0x01\nr1@0x57\nw3@0x57 0x02 0x34 0x12\nw1@0x57 0x03 r2\n"
            "w4@0x57 0x04 0x02 0x09 0x08\nw1@0x57 0x05 r3\nw3@0x57 0x06 0x02 0x01 r2\n"
            "w1@0x57 0x07 r2\nw4@0x5a 0x06 0xab 0xcd 0x5f\n")  // CRC-8 of B4 06 AB CD is 5F
      << result;
}

TEST_F(Exec, AFindingNamesTheLineInPythonOrCOrElseTheCommand) {
  SKIP_WITHOUT(i2c_tools);
  SKIP_WITHOUT(smbus2);
  write("bug.py", "from smbus2 import SMBus\nbus = SMBus(1)\nbus.write_byte_data(0x50, 0xfd, 1)\n");
  EXPECT_THAT(exec("-- " + python + " bug.py").out, HasSubstr("bug.py:3"));
  compile(R"(int main(void) { int bus = open("/dev/i2c-1", O_RDWR); ioctl(bus, I2C_SLAVE, 0x50);
             return write(bus, "\xfd\x01", 2) != 2; })");
  EXPECT_THAT(exec("-- ./program").out, HasSubstr("program.c:8"));
  const auto result = exec("-- sh -c 'P=0xfd; i2cset -y 1 0x50 $P 1'");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("i2cset -y 1 0x50 0xfd 1"));
}

TEST_F(Exec, ServesStreamsDuplicatesAndFortifiedCalls) {
  compile(R"(int main(int count, char** words) {
    char byte[4] = {0};
    FILE* stream = fopen("/dev/../dev/i2c-1", "r+");
    if (ioctl(fileno(stream), I2C_SLAVE, 0x50) != 0) return 3;
    fwrite("\xfe\xc5", 1, 2, stream);
    fflush(stream);
    int copy = dup(fileno(stream));
    if (write(copy, "\xfe", 1) != 1 || read(copy, byte, count) != 1 || byte[0] != '\xc5') return 4;
    int other = open("/dev/i2c/1", O_RDWR * count);
    ioctl(other, I2C_SLAVE, 0x51);
    if (write(other, "", 0) != -1 || errno != ENXIO) return 5;
    return ioctl(other, I2C_SLAVE, 0xa0) == -1 && errno == EINVAL && words ? 0 : 6;
  })",
          "-O2 -D_FORTIFY_SOURCE=2");
  const auto result = exec("-- ./program");
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(Exec, NamesAnEightBitAddressThatLinuxRefuses) {
  SKIP_WITHOUT(smbus2);
  for (const std::string address : {"0xa0", "0xa1", "0xa2"}) {
    write("long.py",
          "from smbus2 import SMBus\nSMBus(1).write_byte_data(" + address + ", 0xfe, 0xc5)\n");
    const auto result = exec("-- /usr/bin/python3 long.py");
    EXPECT_EQ(result.status, 1) << result;
    EXPECT_EQ(result.out.find("u1's 8-bit address") != std::string::npos, address != "0xa2")
        << result;
  }
}

TEST_F(Exec, ServesOnlyItsOwnBusNumber) {
  SKIP_WITHOUT(i2c_tools);
  const auto result = exec(
      "--bus-number 7 -- sh -c 'test -c /dev/i2c-7 && ! test -e /dev/i2c-1 && i2cdetect -l && "
      "! i2cget -y 1 0x50 && i2cget -y 7 0x50 0xfe'");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr("i2c-7\t"));
  EXPECT_THAT(result.out, HasSubstr("tried to open /dev/i2c-1"));
}

TEST_F(Exec, ServesAChildWithAnEmptyEnvironment) {
  SKIP_WITHOUT(i2c_tools);
  const auto result = exec("-- env -i /usr/sbin/i2cget -y 1 0x50 0xfe");
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(Exec, RefusesAStaticProgramAndKeepsAStaticChildFromI2cCalls) {
  compile("int main(void) { return ioctl(0, I2C_SLAVE, 0x50) == -1 && errno == EPERM ? 0 : 9; }",
          "-static");
  const auto refused = exec("--json report.json -- ./program");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("linked statically"));
  EXPECT_FALSE(has("report.json"));
  EXPECT_EQ(run("./program").status, 9);
  EXPECT_EQ(exec("-- sh -c ./program").status, 0);
}

TEST_F(Exec, ACommandThatIsMissingIsBadUsageAndOneThatFailsFailsTheRun) {
  EXPECT_EQ(exec("-- no-such-command").status, 2);
  const auto failed = exec("-- sh -c 'exit 7'");
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.out, HasSubstr("status 7"));
  EXPECT_THAT(exec("-- sh -c 'kill -SEGV $$'").out, HasSubstr("signal 11"));
}

TEST_F(Exec, StopsAnEndlessCommandAndItsChildren) {
  // A child that was left would hold the pipe open for ever.
  const auto result = exec(
      "--json - -- sh -c 'echo hello; mkfifo idle; cat idle & "
      "while :; do sleep 50; done' 2>&1 >report.json | cat");
  EXPECT_THAT(read("report.json"), ContainsRegex("^\\{.*\"passed\":true.*\"time_s\":120"));
  EXPECT_EQ(result.out.substr(0, 6), "hello\n");
}

TEST_F(Exec, SleepsOverlapAndAnIdleThreadDoesNotUseUpTheRun) {
  write("threads.py",
        "import signal, threading, time\n"
        "def work():\n  for _ in range(3): time.sleep(1)\n"
        "threading.Thread(target=time.sleep, args=[1000], daemon=True).start()\n"
        "threading.Thread(target=signal.pause, daemon=True).start()\n"
        "other = threading.Thread(target=work)\nother.start()\nwork()\nother.join()\n");
  EXPECT_THAT(exec("-- " + python + " threads.py").out, HasSubstr(": 3 s simulated"));
}

TEST_F(Exec, TheProgramsClocksShowSimulatedTime) {
  SKIP_WITHOUT(smbus2);
  write("loop.py",
        "import time\nfrom smbus2 import SMBus\nbus = SMBus(1)\nday, began = time.time(), "
        "time.monotonic()\n"
        "while time.monotonic() - began < 0.2: bus.write_byte_data(0x50, 0xfe, 0xc5)\n"
        "while time.perf_counter() - began < 2: pass\n"
        "time.sleep(60)\nprint(round(time.time() - day, 1))\n");
  const auto result = exec("-- " + python + " loop.py");
  EXPECT_THAT(result.out, testing::StartsWith("62.0\n")) << result;
  EXPECT_THAT(result.out, HasSubstr("2667 transactions"));  // of 75 us
  EXPECT_THAT(exec("-- sh -c 'a=$(date +%s); sleep 90; echo $(($(date +%s) - a))'").out,
              testing::StartsWith("90\n"));
}

TEST_F(Exec, PythonsLocksTakeNoTime) {
  write("locks.py", R"(import threading, time
lock, began = threading.Lock(), time.monotonic()
for _ in range(5000):
  with lock: pass
print(time.monotonic() - began)
while time.monotonic() - began < 0.1:
  with lock: pass
print(round(time.monotonic() - began, 2))
)");
  const auto result = exec("-- " + python + " locks.py");
  EXPECT_THAT(result.out, testing::StartsWith("0.0\n0.1\n")) << result;
}

TEST_F(Exec, PythonsTimedWaitsEndInSimulatedTime) {
  write("waits.py", R"(import asyncio, os, select, signal, threading, time
def timed(wait):
  began = time.monotonic()
  print(wait(), round(time.monotonic() - began, 1))
never, event = os.pipe()[0], threading.Event()
timed(lambda: event.wait(10))
threading.Timer(3, event.set).start()
timed(lambda: event.wait(10))
timed(lambda: select.select([never], [], [], 10)[0])
timed(lambda: asyncio.run(asyncio.sleep(10)))
timed(lambda: signal.sigtimedwait([signal.SIGUSR1], 10))
signal.signal(signal.SIGALRM, lambda *_: None)
signal.alarm(7)
timed(signal.pause)
)");
  const auto result = exec("-- " + python + " waits.py");
  EXPECT_THAT(result.out, testing::StartsWith(
                              "False 10.0\nTrue 3.0\n[] 10.0\nNone 10.0\nNone 10.0\nNone 7.0\n"))
      << result;
}

TEST_F(Exec, TimedWaitsAndTimersOfCEndInSimulatedTime) {
  compile(R"(#include <linux/futex.h>
    #include <poll.h>
    #include <pthread.h>
    #include <sys/syscall.h>
    #include <sys/timerfd.h>
    #include <time.h>
    int main(void) {
      pthread_cond_t never = PTHREAD_COND_INITIALIZER;
      pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
      struct timespec end;
      clock_gettime(CLOCK_REALTIME, &end);
      pthread_mutex_lock(&mutex);
      end.tv_sec += 10;
      if (pthread_cond_timedwait(&never, &mutex, &end) != ETIMEDOUT) return 3;
      end.tv_sec += 10;
      if (pthread_mutex_timedlock(&mutex, &end) != ETIMEDOUT) return 4;
      int word = 0;
      if (syscall(SYS_futex, &word, FUTEX_WAIT, 0, &(struct timespec){10, 0}) != -1 || errno != ETIMEDOUT) return 5;
      struct pollfd timer = {timerfd_create(CLOCK_MONOTONIC, 0), POLLIN, 0};
      timerfd_settime(timer.fd, 0, &(struct itimerspec){{5, 0}, {5, 0}}, NULL);
      if (poll(&timer, 1, 4000) != 0) return 6;
      for (long long ticks, left = 3; left > 0; left -= ticks) if (read(timer.fd, &ticks, 8) != 8) return 7;
      return 0;
    })",
          "-pthread");
  const auto result = exec("-- ./program");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr(": 45 s simulated"));
  EXPECT_THAT(exec("-- sh -c 'timeout 20 sleep 100; true'").out, HasSubstr(": 20 s simulated"));
}

TEST_F(Exec, KeepsBufferedOutputAtTheTimeLimit) {
  write("tick.py",
        "import time\nlog = open('log', 'w')\nwhile True: print('tick'); log.write('.'); "
        "time.sleep(1)\n");
  exec("--for 2s -- sh -c 'unset PYTHONUNBUFFERED; " + python + " tick.py | sed s/i/o/ > out'");
  EXPECT_EQ(read("out"), "tock\ntock\ntock\n");
  EXPECT_EQ(read("log"), "...");
  compile(R"(int main(void) { for (;; sleep(1)) putchar('.'); })");
  EXPECT_THAT(exec("--for 2s -- ./program").out, testing::StartsWith("..."));
}

TEST_F(Exec, StopsADeadlockButNotAWaitForItsInput) {
  write("stuck.py",
        "import threading\nprint('locking')\nlock = "
        "threading.Lock()\nlock.acquire()\nlock.acquire()\n");
  const auto result = exec("--json report.json -- env -u PYTHONUNBUFFERED " + python + " stuck.py");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::StartsWith("locking\n"));
  EXPECT_THAT(read("report.json"), HasSubstr("deadlocked"));
  EXPECT_EQ(run("(sleep 3; echo) | is31sim exec --chip 3733@0x50 -- sh -c 'head -1; true'").status,
            0);
}

TEST_F(Exec, ASignalEndsASleepAndLeavesItsRest) {
  compile(R"(#include <signal.h>
    static void hear(int number) { (void)number; }
    int main(void) { signal(SIGTERM, hear); return sleep(50) == 48 ? 0 : 3; })");
  const auto result = exec("-- sh -c './program & sleep 1.5; kill $!; wait $!'");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr(": 1.5 s simulated"));
}

// This send() holds the program where a busy machine may: its sleep is requested, and not begun.
TEST_F(Exec, ASignalRightAfterTheRequestEndsTheSleepToo) {
  compile(R"(#include <signal.h>
    #include <sys/socket.h>
    static volatile sig_atomic_t heard;
    static void hear(int number) { heard = number; }
    ssize_t send(int socket, const void* data, size_t size, int flags) {
      const ssize_t sent = sendto(socket, data, size, flags, NULL, 0);
      sigset_t pending;
      do { sigpending(&pending); } while (!heard && !sigismember(&pending, SIGTERM));
      return sent;
    }
    int main(void) { signal(SIGTERM, hear); return sleep(50) == 48 ? 0 : 3; })");
  const auto result = exec("-- sh -c './program & sleep 1.5; kill $!; wait $!'");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr(": 1.5 s simulated"));
}

TEST_F(Exec, AFindingNamesSourcesInFoldersThatAreNamedLikeOurs) {
  write("models/i2c/page.c", R"(#include <unistd.h>
    int select_page(int bus) { return write(bus, "\xfd\1", 2) != 2; })");
  write("testbench/api/main.c", R"(#include <fcntl.h>
    #include <linux/i2c-dev.h>
    #include <sys/ioctl.h>
    int select_page(int bus);
    int main(void) { int bus = open("/dev/i2c-1", O_RDWR); ioctl(bus, I2C_SLAVE, 0x50);
      return select_page(bus); })");
  ASSERT_EQ(run("cc -g models/i2c/page.c testbench/api/main.c -o program").status, 0);
  const auto result = exec("-- ./program");
  EXPECT_THAT(result.out, HasSubstr("models/i2c/page.c:2: error: page-locked"));
  EXPECT_THAT(result.out, HasSubstr("testbench/api/main.c:6"));
}

TEST_F(Exec, SaysWhyAScriptCannotBeStarted) {
  write("not-executable", "");
  write("script", "#!./not-executable\n");
  ASSERT_EQ(run("chmod +x script").status, 0);
  const auto result = exec("-- ./script");
  EXPECT_EQ(result.status, 2) << result;
  EXPECT_THAT(result.err, HasSubstr("cannot run './script': Permission denied"));
}

TEST_F(Exec, ServesABackgroundChildAfterTheCommandHasEnded) {
  SKIP_WITHOUT(i2c_tools);
  const auto result =
      exec("-- sh -c 'mkfifo idle; cat idle & (sleep 3; i2cset -y 1 0x50 0xfd 1) &' | cat");
  EXPECT_THAT(result.out, HasSubstr("page-locked (u1, at 3"));
}

TEST_F(Exec, AnInterruptThatAlsoKillsTheCommandIsAnInterrupt) {
  const auto result = exec("-- sh -c 'kill -TERM $PPID $$'");
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.out, HasSubstr("Interrupted"));
}

TEST_F(Exec, StopsACommandThatSpins) {
  const auto result = exec("-- sh -c 'while :; do :; done'");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("spins"));
}

TEST_F(Exec, ServesEachBusOfABoardWithSeveral) {
  SKIP_WITHOUT(i2c_tools);
  const auto result = exec(
      "--chip 3733@0x50,bus=2 -- sh -c 'i2ctransfer -y 2 w2@0x50 0xfe 0xc5 && "
      "i2ctransfer -y 0 w1@0x50 0xfe r1 && i2ctransfer -y 2 w1@0x50 0xfe r1 && i2cdetect -l && "
      "test -c /dev/i2c-2 && ! test -e /dev/i2c-1 && ! i2cget -y 1 0x50'");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, ContainsRegex("^0x00\n0xc5\ni2c-0\t[^\n]*\ni2c-2\t"));
  EXPECT_THAT(result.out, HasSubstr("tried to open /dev/i2c-1"));
  EXPECT_THAT(exec("--chip 3733@0x50,bus=2 -- i2cset -y 2 0x50 0xfd 1").out,
              HasSubstr("i2cset -y 2 0x50 0xfd 1"));

  const auto refused = exec("--chip 3733@0x50,bus=2 --bus-number 2 -- true");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--bus-number is for a board with one bus"));
}

TEST_F(Exec, ALoneBusIsAlsoBehindItsOwnNumber) {
  SKIP_WITHOUT(i2c_tools);
  const auto result =
      run("PATH=$PATH:/usr/sbin; is31sim exec --chip 3733@0x50,bus=2 -- "
          "sh -c 'i2cset -y 2 0x50 0xfe 0xc5 && i2cget -y 1 0x50 0xfe && ! test -e /dev/i2c-0'");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr("0xc5\n"));
  EXPECT_THAT(result.out, HasSubstr("used I2C buses 1 and 2"));
}

// Three transfers of 30 clocks at 1 kHz take 90 ms on each bus.
TEST_F(Exec, ProcessesOnTwoBusesOverlapInTime) {
  SKIP_WITHOUT(i2c_tools);
  write("both.sh",
        "send() { for n in 1 2 3; do i2ctransfer -y $1 w2@0x50 0xfe 0xc5; done; }\n"
        "send 0 & send 2; wait\n");
  const auto result = exec("--chip 3733@0x50,bus=2 --bus 1kHz -- sh both.sh");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr("90 ms"));
  EXPECT_THAT(result.out, HasSubstr("Bus 0   1 kHz, 3 transactions"));
  EXPECT_THAT(result.out, HasSubstr("Bus 2   1 kHz, 3 transactions"));
}

}  // namespace
}  // namespace is31sim::tests
