#include "testbench/formats/scenario/step_store.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <type_traits>

#include "testbench/formats/board_file/limits.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::scenario {
namespace {

static_assert(std::is_trivially_copyable_v<step>);
using payload_size = std::uint32_t;

constexpr std::size_t bytes_in_memory = 1 << 20;
constexpr std::size_t window_bytes = 64 << 10;

void check_spill(bool succeeded) {
  if (!succeeded) {
    const char* cause = std::strerror(errno);
    throw text::output_error(
        fmt::format("cannot keep a long scenario in {}: {}; set TMPDIR to a folder with room",
                    text::printable(os::temporary_folder()), cause));
  }
}

}  // namespace

step_store::position step_store::add(const step& added, std::string_view payload) {
  if (tail_.size() >= bytes_in_memory) {
    spill();
  }
  const position at = size();
  const auto length = static_cast<payload_size>(payload.size());
  tail_.append(reinterpret_cast<const char*>(&added), sizeof added);
  tail_.append(reinterpret_cast<const char*>(&length), sizeof length);
  tail_.append(payload);
  if (std::holds_alternative<actions::transact>(added.action)) {
    last_transaction_ = {at, added};
  }
  return at;
}

void step_store::replace(position at, const step& changed) {
  if (at >= spilled_) {
    std::memcpy(tail_.data() + (at - spilled_), &changed, sizeof changed);
  } else {
    check_spill(::pwrite(file_.number(), &changed, sizeof changed, static_cast<off_t>(at)) ==
                sizeof changed);
  }
}

void step_store::expect_nack_of_last_transaction() {
  if (last_transaction_) {
    std::get<actions::transact>(last_transaction_->second.action).nack_expected = true;
    replace(last_transaction_->first, last_transaction_->second);
  }
}

actions::check step_store::add(expectation added, std::string_view text) {
  if (expectations_.size() == limits::expectations) {
    throw text::input_error(
        fmt::format("there are more expectations than the limit of {}: split the scenario",
                    limits::expectations));
  }
  added.text = texts_.append(text);
  expectations_.push_back(added);
  return {expectations_.size() - 1};
}

void step_store::spill() {
  if (!file_.is_open()) {
    file_ = os::unnamed_file();
    check_spill(file_.is_open());
  }
  check_spill(file_.write_all(tail_));
  spilled_ += tail_.size();
  tail_.clear();
}

const char* step_store::cursor::take(std::size_t count) {
  const position from = std::exchange(at, at + count);
  if (from >= store_.spilled_) {
    return store_.tail_.data() + (from - store_.spilled_);
  }
  if (from < window_start_ || at > window_start_ + window_.size()) {
    window_.resize(std::min<position>(std::max(count, window_bytes), store_.spilled_ - from));
    window_start_ = from;
    check_spill(::pread(store_.file_.number(), window_.data(), window_.size(),
                        static_cast<off_t>(from)) == static_cast<ssize_t>(window_.size()));
  }
  return window_.data() + (from - window_start_);
}

bool step_store::cursor::next(step& found, std::string_view& payload) {
  if (at >= store_.size()) {
    return false;
  }
  payload_size length = 0;
  const char* head = take(sizeof found + sizeof length);
  std::memcpy(static_cast<void*>(&found), head, sizeof found);
  std::memcpy(&length, head + sizeof found, sizeof length);
  payload = {take(length), length};
  return true;
}

}  // namespace is31sim::scenario
