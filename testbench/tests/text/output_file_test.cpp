#include "testbench/support/os/output_file.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>

#include "testbench/support/os/files.h"
#include "testbench/tests/support/command.h"
#include "testbench/tests/support/input_error.h"

namespace is31sim::os {
namespace {

using ::testing::ElementsAre;
using ::testing::ExitedWithCode;
using ::testing::HasSubstr;

class OutputFile : public ::testing::Test {
 protected:
  void SetUp() override { folder_.write("out", "old"); }

  static void save(const std::string& path, const std::string& contents) {
    output_file file(path);
    file.write(contents);
    file.commit();
  }
  void expect_untouched() {
    EXPECT_THAT(folder_.files(), ElementsAre("out"));
    EXPECT_EQ(folder_.read("out"), "old");
  }

  tests::sandbox folder_;
  const std::string out_ = folder_.path("out");
  const std::string large_ = std::string(200'000, 'x');
};

TEST_F(OutputFile, ReplacesAFileOnlyWhenCommittedAndKeepsItsMode) {
  folder_.run("chmod 640 out");
  output_file file(out_);
  file.write("a");
  file.write(large_);
  file.write("b");
  file.close();
  EXPECT_EQ(folder_.read("out"), "old");
  file.commit();
  EXPECT_EQ(folder_.read("out"), "a" + large_ + "b");
  EXPECT_EQ(folder_.run("ls -A; stat -c %a out").out, "out\n640\n");
}

TEST_F(OutputFile, KeepsNoBlocksBeyondItsEnd) {
  const std::string megabyte(1 << 20, 'x');
  output_file file(out_);
  for (int count = 0; count < 7; ++count) {
    file.write(megabyte);
  }
  file.close();
  file.commit();
  EXPECT_EQ(folder_.run("stat -c %s out").out, std::to_string(7 << 20) + "\n");
  EXPECT_LT(std::stoi(folder_.run("du -k out").out), 8 << 10);
}

TEST_F(OutputFile, LeavesNothingIfAbandoned) {
  output_file(out_).write(large_);
  expect_untouched();
}

TEST_F(OutputFile, IsNeverCommittedAfterAFailedWrite) {
  const auto fill_the_disk = [&] {
    std::signal(SIGXFSZ, SIG_IGN);
    const rlimit small{1000, 1000};
    setrlimit(RLIMIT_FSIZE, &small);
    output_file file(out_);
    int failures = 0;
    try {
      file.write(large_);
    } catch (const text::output_error&) {
      ++failures;
    }
    try {
      file.commit();
    } catch (const text::output_error&) {
      ++failures;
    }
    remove_temporary_files();
    _exit(failures);
  };
  EXPECT_EXIT(fill_the_disk(), ExitedWithCode(2), "");
  expect_untouched();
}

TEST_F(OutputFile, AChildThatExitsRemovesItsOwnFilesAndNotItsParents) {
  output_file parents(folder_.path("parent"));
  const auto child = [&] {
    const output_file own(out_);
    std::exit(0);
  };
  EXPECT_EXIT(child(), ExitedWithCode(0), "");
  parents.commit();
  EXPECT_THAT(folder_.files(), ElementsAre("out", "parent"));
}

TEST_F(OutputFile, WritesThroughLinksEvenDanglingOnes) {
  folder_.run("mkdir in; ln -s ../out in/link; ln -s ../new in/dangling");
  output_file(folder_.path("in/link")).write(large_);
  EXPECT_EQ(folder_.read("out"), "old");
  save(folder_.path("in/link"), "one");
  save(folder_.path("in/dangling"), "two");
  EXPECT_EQ(folder_.run("test -L in/link -a -L in/dangling && cat out new").out, "onetwo");
}

TEST_F(OutputFile, WritesThroughAFifo) {
  folder_.run("mkfifo fifo");
  const descriptor reader(open(folder_.path("fifo").c_str(), O_RDONLY | O_NONBLOCK));
  save(folder_.path("fifo"), "abc");
  std::string got(3, ' ');
  EXPECT_EQ(read(reader.number(), got.data(), got.size()), 3);
  EXPECT_EQ(got, "abc");
  EXPECT_EQ(folder_.run("test -p fifo").status, 0);
}

TEST_F(OutputFile, AddsToAFileThatIsOpenAsADescriptor) {
  const descriptor open_file(open(out_.c_str(), O_WRONLY | O_APPEND));
  save("/dev/fd/" + std::to_string(open_file.number()), " and new");
  EXPECT_EQ(folder_.read("out"), "old and new");
}

TEST_F(OutputFile, APathThatCannotBeWrittenIsBadInput) {
  const auto refusal = [](const std::string& path) {
    return tests::refusal_of([&] { save(path, ""); });
  };
  EXPECT_THAT(refusal(folder_.path("no/such")), HasSubstr("make its folder first"));
  EXPECT_THAT(refusal(folder_.path("")), HasSubstr("Is a directory"));
  EXPECT_THAT(refusal(""), HasSubstr("name is empty"));
  expect_untouched();
}

TEST_F(OutputFile, OneFileIsKnownUnderAnyName) {
  folder_.run("mkdir in; ln -s ../out in/soft; ln out hard; ln -s new dangling; cp out copy");
  for (const char* name : {"out", "in/../out", "in/soft", "hard"}) {
    EXPECT_TRUE(same_file(out_, folder_.path(name))) << name;
  }
  EXPECT_TRUE(same_file(folder_.path("in/../new"), folder_.path("dangling")));
  EXPECT_FALSE(same_file(out_, folder_.path("copy")));
  EXPECT_FALSE(same_file(out_, folder_.path("new")));
  EXPECT_FALSE(same_file("/dev/null", "/dev/null"));
}

}  // namespace
}  // namespace is31sim::os
