#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

struct Serve : testing::Test, sandbox {
  // Sends each line, and prints the replies with a | after each.
  command_result talk(const std::string& requests, const std::string& options = "") const {
    write("requests", requests);
    write("client.sh",
          "while IFS= read -r line; do echo \"$line\" >&$IS31SIM_FD\n"
          "  [[ $line == +* ]] || { read -r reply <&$IS31SIM_FD; printf '%s|' \"$reply\"; }\n"
          "done <requests\n");
    return run("is31sim serve --chip 3733@0x50 --allow never-lit " + options + " bash client.sh");
  }

  command_result serve(const std::string& script, const std::string& options = "") const {
    return run("is31sim serve --chip 3733@0x50 --json run.json " + options + " -- bash -c " +
               shell_word(script));
  }
};

TEST_F(Serve, LightsAnLedFromTheExample) {
  // 840 V / 20 kΩ × 255/256 × 255/256 / 12.75
  const auto result = run("is31sim serve --chip 3733@0x50 --strict --expect 'u1 SW1.CS1 3.268mA' " +
                          shell_word(IS31SIM_SOURCE_DIR "/examples/serve/one_led.py"));
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(Serve, AnswersEachRequest) {
  const auto result = talk(
      "hello 1\nclock 0 400000\r\nstart 10\naddress 20 0x50 w\nwrite 30 0xf1\nstart 40\n"
      "address 50 0x50 r\nread 60\nstop 70\nstart 80\naddress 90 0x51 w\nstop 100\n"
      "pin 110 u1.SDB 0\npin 120 u1.SDB\npin 130 u1.SDB z\npin 140 u1.SDB\nsync 1000\n"
      "sync 2000000000\nsync 2000000001\n",
      "--for 1ms");
  EXPECT_THAT(result.out, StartsWith("ok 1|ok|ok|ack|ack|ok|ack|0x00|ok|ok|nack|ok|ok|0|ok|1|ok|"
                                     "end|end|"));
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(Serve, PromisesUpToTheNextFault) {
  const auto result = talk(
      "ahead 0\n+start 10\n+address 20 0x50 w\n+stop 30\nahead 1000000\n"
      "start 1000001\nahead 3000000\nstart 3000000\n",
      "--at '1us fault bus stuck 2us'");
  EXPECT_THAT(result.out,
              StartsWith("ok 0 1000000 0x50|ok 1000000 3000000|stuck|ok 3000000 100003000000 0x50|"
                         "ok|"));
}

TEST_F(Serve, JudgesWiredPinsOnlyOfAClientThatHasPins) {
  write("board.toml", "[[chip]]\npart = '3733'\naddress = 0x51\ngpio = { SDB = 4 }\n");
  EXPECT_THAT(talk("pin 0 4 z\n", "--board board.toml").out, HasSubstr("pin-undriven"));
  EXPECT_THAT(talk("sync 1\n", "--board board.toml").out, testing::Not(HasSubstr("pin-undriven")));
}

TEST_F(Serve, KeepsBusesApartAndNamesTheClientsLine) {
  const auto result = talk(
      "bus 2\nfrom leds.js:12\tmain.js:3\nstart 0\naddress 1 0x50 w\nwrite 2 1\nstop 3\n"
      "start 4\naddress 5 0x51 w\nwrite 6 0xfd\nwrite 7 1\nstop 8\nbus 3\n",
      "--chip 3733@0x51,bus=2");
  EXPECT_THAT(result.out, StartsWith("ok|ok|ok|nack|nack|ok|ok|ack|ack|ack|ok|error "));
  EXPECT_THAT(result.out, HasSubstr("leds.js:12"));
}

TEST_F(Serve, FailsAClientThatSendsNonsense) {
  const std::pair<const char*, const char*> cases[] = {
      {"strat 5", "did you mean 'start'?"},
      {"sync 4", "time goes back, from 5 ps"},
      {"sync 1e6", "not '1e6'"},
      {"sync 99999999999999999999", "whole number"},
      {"sync", "is missing"},
      {"sync 6 7", "one word too many"},
      {"write 6 1", "comes after a start"},
      {"address 6 0xa0 w", "7-bit address"},
      {"clock 6 0", "0 Hz"},
      {"hello 2", "only version"}};
  for (const auto& [request, cause] : cases) {
    const auto result = talk(std::string("sync 5\n") + request + "\nsync 5\n");
    EXPECT_EQ(result.status, 1) << result;
    EXPECT_THAT(result.out, testing::ContainsRegex("^ok\\|error [^|]*\\|ok\\|"));
    EXPECT_THAT(result.out, HasSubstr(cause));
  }
}

TEST_F(Serve, ReportsOnAClientThatHangsOrDies) {
  const std::pair<const char*, const char*> cases[] = {
      {"exec sleep 60", "hangs: it sent no request"},
      {"exec yes '+sync 0' >&$IS31SIM_FD", "its time stays at"},
      {"exec head -c 100000 /dev/zero >&$IS31SIM_FD", "no line feed"},
      {"printf 'sync 1' >&$IS31SIM_FD", "in the middle of the request"},
      {"echo 'start 0' >&$IS31SIM_FD; kill -9 $$", "killed by signal 9"},
      {"exit 7", "exited with status 7"}};
  for (const auto& [script, cause] : cases) {
    const auto result = serve(script, script == cases[0].first ? "--timeout 200ms" : "");
    EXPECT_EQ(result.status, 1) << result;
    EXPECT_THAT(read("run.json"), HasSubstr(cause));
  }
}

TEST_F(Serve, WaitsAtASocketAndRemovesIt) {
  write("client.py",
        "import socket\ns = socket.socket(socket.AF_UNIX)\ns.connect('bus')\n"
        "s.send(b'sync 5000000000\\n')\nprint(s.recv(9))\n");
  const auto result =
      run("mkfifo ready; is31sim serve --socket bus 2>ready & read -r <ready; python3 client.py; "
          "wait $!");
  EXPECT_THAT(result.out, HasSubstr("b'ok\\n'"));
  EXPECT_THAT(result.out, HasSubstr("5 ms"));
  EXPECT_EQ(run("test -e bus").status, 1);

  EXPECT_EQ(run("is31sim serve --socket client.py").status, 2);
  EXPECT_THAT(read("client.py"), HasSubstr("import"));
}

TEST_F(Serve, KeepsTheClientsOutputOutOfAReportOnStandardOutput) {
  const auto result = run("is31sim serve --json - -- echo hello");
  EXPECT_THAT(result.out, StartsWith("{"));
  EXPECT_THAT(result.err, StartsWith("hello"));
}

TEST_F(Serve, SuggestsThePartWhenNoneIsGiven) {
  const auto result =
      run("is31sim serve " + shell_word(IS31SIM_SOURCE_DIR "/examples/serve/one_led.py"));
  EXPECT_THAT(result.out, HasSubstr("--chip IS31FL3733@0x50"));
}

}  // namespace
}  // namespace is31sim::tests
