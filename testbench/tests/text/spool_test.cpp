#include "testbench/support/os/spool.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <vector>

namespace is31sim::os {
namespace {

// Three megabytes, in pieces from empty to larger than what is read at a time.
void expect_pieces_come_back() {
  std::mt19937 random(1);
  spool kept;
  std::string whole;
  std::vector<spool::extent> extents;
  while (whole.size() < 3'000'000) {
    const std::size_t size = random() % 50 == 0 ? random() % 200'000 : random() % 100;
    const std::string piece = std::to_string(random()).append(size, 'x').substr(0, size);
    extents.push_back(kept.append(piece));
    whole += piece;
  }
  std::shuffle(extents.begin(), extents.end(), random);
  for (const spool::extent extent : extents) {
    ASSERT_EQ(kept.read(extent), whole.substr(extent.start, extent.size));
  }
  spool joined("start");
  joined.append_all(std::move(kept));
  EXPECT_TRUE(joined.text() == "start" + whole);
}

TEST(Spool, GivesBackWhatWasAdded) { expect_pieces_come_back(); }

TEST(Spool, DoesWithoutATemporaryFolder) {
  const std::string usual = temporary_folder();
  setenv("TMPDIR", "/dev/null/absent", 1);
  expect_pieces_come_back();
  setenv("TMPDIR", usual.c_str(), 1);
}

}  // namespace
}  // namespace is31sim::os
