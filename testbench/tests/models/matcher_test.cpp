// Maps that share addresses must be told apart by their traffic.
#include <gmock/gmock.h>

#include "models/chips/common/traffic_matcher.h"
#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

using match = model::traffic_matcher::match;

match match_of(part id, const std::vector<bytes>& messages) {
  const auto matcher = model::info(id).family->make_matcher();
  for (const bytes& message : messages) {
    matcher->on_address(false, true);
    for (std::size_t index = 1; index < message.size(); ++index) {
      matcher->on_write(message[0] + index - 1, message[index], index == 1);
    }
  }
  return matcher->verdict(model::info(id));
}

TEST(Matchers, TellFramesFromRowCurrents) {
  const std::vector<bytes> frames{{0xfd, 0x0b}, {0x0a, 1}, {0xfd, 0}, {0x24, 9}};
  const std::vector<bytes> rows{{0xfd, 3}, {0x13, 0xaa}, {0xfd, 1}, {0xb0, 1, 2, 3, 4, 5}};
  EXPECT_EQ(match_of(part::is31fl3731, frames), match::likely);
  EXPECT_EQ(match_of(part::snled27351, frames), match::none);
  EXPECT_EQ(match_of(part::snled27351, rows), match::likely);
  EXPECT_EQ(match_of(part::is31fl3731, rows), match::none);
}

TEST(Matchers, PreferThePartThatHasEveryRegisterWritten) {
  const std::vector<bytes> outputs{{0x10, 9}, {0x49, 1}, {0x25, 0}};
  EXPECT_EQ(match_of(part::is31fl3236, outputs), match::likely);
  EXPECT_EQ(match_of(part::is31fl3235a, outputs), match::fits);

  const std::vector<bytes> slow_pwm{{0xfe, 0xc5}, {0xfd, 4}, {0x36, 3}};
  EXPECT_EQ(match_of(part::is31fl3741a, slow_pwm), match::fits);
  EXPECT_EQ(match_of(part::is31fl3741, slow_pwm), match::none);
}

}  // namespace
}  // namespace is31sim::tests
