#include "testbench/support/os/spool.h"

#include <unistd.h>

#include <algorithm>

#include "testbench/support/text/errors.h"

namespace is31sim::os {
namespace {

constexpr std::size_t spool_bytes_in_memory = 1 << 20;
constexpr std::uint64_t spool_window_bytes = 64 << 10;

}  // namespace

spool::extent spool::append(std::string_view text) {
  if (tail_.size() >= spool_bytes_in_memory && !file_is_full_) {
    spill();
  }
  const extent added{size(), text.size()};
  tail_ += text;
  return added;
}

void spool::append_all(spool more) {
  if (size() == 0) {
    *this = std::move(more);
  } else {
    more.for_each_piece([this](std::string_view piece) { append(piece); });
  }
}

void spool::spill() {
  if (!file_.is_open()) {
    file_ = unnamed_file();
  }
  file_is_full_ = !file_.write_all(tail_);
  if (!file_is_full_) {
    spilled_ += tail_.size();
    tail_.clear();
  }
}

std::string_view spool::read(extent wanted) const {
  if (wanted.start >= spilled_) {
    return std::string_view(tail_).substr(wanted.start - spilled_, wanted.size);
  }
  if (wanted.start < window_start_ || wanted.start + wanted.size > window_start_ + window_.size()) {
    window_start_ = wanted.start;
    window_.resize(std::min(std::max(wanted.size, spool_window_bytes), spilled_ - wanted.start));
    if (::pread(file_.number(), window_.data(), window_.size(), static_cast<off_t>(wanted.start)) !=
        static_cast<ssize_t>(window_.size())) {
      throw text::output_error("a temporary file cannot be read back");
    }
  }
  return std::string_view(window_).substr(wanted.start - window_start_, wanted.size);
}

void spool::for_each_piece(const std::function<void(std::string_view)>& take) const {
  for (std::uint64_t start = 0; start < spilled_; start += spool_window_bytes) {
    take(read({start, std::min(spool_window_bytes, spilled_ - start)}));
  }
  take(tail_);
}

std::string spool::text() const {
  std::string whole;
  for_each_piece([&whole](std::string_view piece) { whole += piece; });
  return whole;
}

}  // namespace is31sim::os
