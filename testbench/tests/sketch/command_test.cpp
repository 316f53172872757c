// `is31sim sketch` as a user runs it. Each build takes about a second, so a test checks much at
// once.
#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

class Sketch : public ::testing::Test {
 protected:
  // The compiler notes each of its runs in the file `runs`.
  Sketch() { folder.write("compiler", "#!/bin/sh\necho run >> runs\nexec c++ \"$@\"\n"); }

  command_result run(const std::string& script) const {
    return folder.run(
        "chmod +x compiler; : > runs; export XDG_CACHE_HOME=\"$PWD/my cache\" "
        "IS31SIM_CXX=./compiler\n"
        "sketch() { is31sim sketch --chip 3733@0x50 \"$@\"; }\n" +
        script);
  }
  std::size_t compiler_runs() const { return folder.read("runs").size() / 4; }

  sandbox folder;
};

struct core_facts {
  std::string platform;
  std::string printed;
};
std::ostream& operator<<(std::ostream& out, const core_facts& facts) {
  return out << facts.platform;
}

class SketchOnCore : public Sketch, public ::testing::WithParamInterface<core_facts> {};

TEST_P(SketchOnCore, HasItsMacroBufferCodesAndClock) {
  folder.write("a.ino", R"(#include <Wire.h>
enum class strap { GND, SCL, SDA };
int send(int address, int size) {
  Wire.beginTransmission(address);
  int kept = 0;
  while (size-- > 0) kept += Wire.write(0);
  Serial.printf("%d:%d ", kept, Wire.endTransmission());
}
void setup() {
#if defined(ARDUINO_ARCH_AVR) + defined(ESP32) + defined(ARDUINO_ARCH_SAMD) + \
    defined(ARDUINO_ARCH_RP2040) + defined(TEENSYDUINO) == 1 && ARDUINO > 100
  Wire.begin();
#endif
  send(0x50, 2); send(0x21, 0); send(0x21, 1); send(0x50, 300);
  Wire.setClock(800000);
  Serial.println(Wire.getClock());
}
void loop() {}
)");
  const command_result result =
      run("sketch a.ino --at '0s fault bus nack 2' --platform " + GetParam().platform);
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, AllOf(StartsWith(GetParam().printed + "\n"),
                                HasSubstr("a.ino:7: error: buffer-overflow"),
                                HasSubstr("called from a.ino:14"), Not(HasSubstr("--platform"))));
}

// Bytes kept and status: a lost byte, an empty probe, a wrong address, an overflow.
INSTANTIATE_TEST_SUITE_P(Every, SketchOnCore,
                         ::testing::Values(core_facts{"avr", "2:3 0:2 1:2 32:0 800000"},
                                           core_facts{"esp32", "2:4 0:2 1:4 128:0 800000"},
                                           core_facts{"samd", "2:3 0:2 1:2 256:0 800000"},
                                           core_facts{"rp2040", "2:4 0:2 1:4 256:0 800000"},
                                           core_facts{"teensy4", "2:2 0:2 1:2 136:0 400000"}),
                         ::testing::PrintToStringParamName());

TEST_F(Sketch, TabsAreJoinedAndFunctionsDeclared) {
  folder.write("my $sketch/my $sketch.ino",
               "\xef\xbb\xbf"
               R"(#include <Wire.h>
#define SHOW hidden()
const uint8_t gamma[] = {1}; int index, y1; unsigned long time;
struct early { early() { Wire.begin(); Wire.beginTransmission(0x50); Wire.endTransmission(); } } one;
struct limits { static const int most = 1; };
void first() { Serial.println(limits::most); String("a") + min(2, limits::most) + limits::most; }
struct colour { int level; };
#ifdef LOUD
void setup() { Serial.print(LOUD);
#else
void setup() { never();
#endif
  show(colour{2}); show(3.5); scaled(4); Serial.print(twice(5)); SHOW; Serial.println(in_c()); first();
}
void loop() {}
)");
  folder.write(
      "my $sketch/tab.ino",
      "void show(colour c) { Serial.print(c.level); }\r\nstatic void\r\nshow(double d) { "
      "Serial.print(d, 1); }\r\n"
      "void scaled(int a, int b = min(10, 20)) { Serial.print(a * b); }\r\n"
      "template <typename T> T twice(T a) { return a + a; }\r\n"
      "#if 0\r\nlong hidden() {}\r\n#else\r\nvoid hidden() { Serial.print('h'); }\r\n#endif\r\n"
      "extern \"C\" int c_value(); int in_c() { return c_value(); }");
  folder.write("my $sketch/src/deep/value.c", "int c_value(void) { int new = 9; return new; }\n");
  const command_result result = run("sketch 'my $sketch' -DLOUD=1");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, AllOf(StartsWith("123.54010h9\n1\n"), HasSubstr("10 s simulated"),
                                HasSubstr("The platform is avr (default")));
}

TEST_F(Sketch, LibrariesAreFoundAndOnlyWhatChangedIsCompiledAgain) {
  folder.write("a.ino",
               "#include <New.h>\nvoid setup() { Serial.println(value()); }\nvoid loop() {}\n");
  folder.write("other.ino", "void setup() { not C++ }\n");
  folder.write("stray.cpp", "not C++\n");
  folder.write("my libs/A/New.h", "#error a library of that name comes first\n");
  folder.write("my libs/New/src/New.h", "int value();\n");
  folder.write("my libs/New/src/impl/New.cpp", "#include <Old.h>\nint value() { return OLD; }\n");
  folder.write("my libs/New/src/Display.h", "\n");
  folder.write("my libs/New/src/Display.cpp", "not C++\n");
  folder.write("my libs/Old/Old.h", "#include \"number.h\"\n");
  folder.write("my libs/Old/utility/number.h", "#define OLD 1\n");
  const std::string command = "sketch a.ino --lib 'my libs' ";

  const command_result together =
      run(command + "> one & " + command + "> two; wait; cat one two | grep -x 1");
  EXPECT_EQ(together.out, "1\n1\n") << together;
  EXPECT_EQ(compiler_runs(), 3U);  // two sources, and the link

  EXPECT_THAT(run("touch a.ino; " + command + "--for 1s").out, StartsWith("1\n"));
  EXPECT_EQ(compiler_runs(), 0U);

  folder.write("my libs/Old/utility/number.h", "#define OLD 2\n");
  EXPECT_THAT(run(command).out, StartsWith("2\n"));
  EXPECT_EQ(compiler_runs(), 2U);

  EXPECT_THAT(run(command + "--json - 2> /dev/null").out, StartsWith("{"));
  for (const std::string source : {"a.ino", "my libs/Old/Old.h"}) {
    const std::string before = folder.read(source);
    EXPECT_EQ(run(command + "--json " + shell_word(source)).status, 2);
    EXPECT_EQ(folder.read(source), before);
  }
}

TEST_F(Sketch, AnEsp32DriverHasItsMutexAndPinNames) {
  folder.write("a.ino", R"(#include <freertos/semphr.h>
SemaphoreHandle_t lock = xSemaphoreCreateMutex();
void setup() {
  if (xSemaphoreTake(lock, portMAX_DELAY) == pdTRUE) { Serial.print(GPIO_NUM_21); }
  xSemaphoreGive(lock);
}
void loop() {}
)");
  EXPECT_THAT(run("sketch a.ino --platform esp32 --for 1ms").out, StartsWith("21"));
}

TEST_F(Sketch, ErrorsNameTheUsersOwnLine) {
  folder.write("s/s.ino", "void setup() { later(); }\nvoid loop() {}\n");
  folder.write("s/tab.ino", "\nvoid later() {\n  oops();\n}\n#include <Absent.h>\n");
  command_result result = run("sketch s/s.ino");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, AllOf(StartsWith("s/tab.ino:5:"), HasSubstr("--lib DIR")));

  result = run("sed -i /Absent/d s/tab.ino; sketch s/s.ino");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, AllOf(HasSubstr("s/tab.ino:3:3: error"), Not(HasSubstr("ino.cpp"))));
  EXPECT_THAT(result.err, HasSubstr("if it is for another core"));
}

TEST_F(Sketch, AMovedInstallationRunsACppSketchWithItsNeighbour) {
  folder.write("main.cpp",
               "#include <Arduino.h>\n#include \"part.h\"\nvoid setup() { Serial.println(part()); "
               "}\nvoid loop() {}\n");
  folder.write("part.h", "int part();\n");
  folder.write("part.cpp", "int part() { return 6; }\n");
  const command_result result = run(R"sh(built=$(dirname "$(command -v is31sim)")/..
mkdir -p 'new place/bin'; cp "$built/bin/is31sim" 'new place/bin'
PATH="$PWD/new place/bin:$PATH"
ln -s "$built/include" 'new place'; sketch main.cpp; echo "status $?"
ln -s "$built/lib" 'new place'; sketch main.cpp)sh");
  EXPECT_THAT(result.err, HasSubstr("new place/lib/is31sim/sketch.link"));
  EXPECT_THAT(result.out, StartsWith("status 2\n6\n"));
}

TEST_F(Sketch, BadUsageIsRefusedBeforeCompiling) {
  folder.write("a.ino", "void setup() {}\nvoid loop() {}\n");
  folder.write("empty/notes.txt", "");
  const std::pair<const char*, const char*> cases[] = {
      {"sketch b.ino", "cannot open b.ino"},
      {"sketch empty", "no empty.ino"},
      {"sketch empty/notes.txt", "give a .ino or .cpp"},
      {"sketch a.ino --lib empty", "holds no library"},
      {"sketch a.ino --platform esp23", "esp32"},
      {"sketch a.ino -D 1", "NAME=VALUE"},
      {"IS31SIM_CXX=absent sketch a.ino", "cannot run the compiler 'absent'"}};
  for (const auto& [command, message] : cases) {
    const command_result result = run(command);
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_EQ(compiler_runs(), 0U) << command;
  }
}

}  // namespace
}  // namespace is31sim::tests
