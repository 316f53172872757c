// Counts the bytes on a bus, or on all of them, and knows which are to be lost or changed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>

namespace is31sim {

class byte_losses {
 public:
  // Both count from now, from 1.
  void lose(std::int64_t nth) { losses_.insert(bytes_seen_ + nth); }

  void flip(std::int64_t nth, int bit) { flips_[bytes_seen_ + nth] ^= 1U << bit; }

  bool is_empty() const { return losses_.empty() && flips_.empty(); }

  // Counts a byte, and says whether it is lost.
  bool count_one() { return ++bytes_seen_ == next_loss() && losses_.erase(bytes_seen_) != 0; }
  // The bits to invert in the byte last counted.
  std::uint8_t take_flips() {
    return bytes_seen_ == next_flip() ? flips_.extract(flips_.begin()).mapped() : 0;
  }
  // How many of `count` bytes, from the one last counted, come before the next loss or flip.
  std::size_t before_next_loss(std::size_t count) const {
    return std::min<std::size_t>(count, std::min(next_loss(), next_flip()) - bytes_seen_);
  }
  // Bytes need to be counted only while a fault is in store.
  void count_more(std::size_t count) { bytes_seen_ += static_cast<std::int64_t>(count); }

 private:
  std::int64_t next_loss() const { return losses_.empty() ? INT64_MAX : *losses_.begin(); }
  std::int64_t next_flip() const { return flips_.empty() ? INT64_MAX : flips_.begin()->first; }

  std::int64_t bytes_seen_ = 0;
  std::set<std::int64_t> losses_;
  std::map<std::int64_t, std::uint8_t> flips_;
};

}  // namespace is31sim
