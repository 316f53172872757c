#include "models/devices/eeprom.h"

#include <algorithm>
#include <stdexcept>

#include "models/i2c/time.h"

namespace is31sim::model {

eeprom::eeprom(const device_part& part, const std::vector<std::uint8_t>& image)
    : part_(part), memory_(image), known_(image.size(), true) {
  constexpr std::uint8_t erased = 0xff;
  if (image.size() > static_cast<std::size_t>(part.memory_bytes)) {
    throw std::invalid_argument("the image is longer than a " + std::string(part.name));
  }
  memory_.resize(part.memory_bytes, erased);
  known_.resize(part.memory_bytes, false);
}

bool eeprom::start(picoseconds time, int address, bool is_read) {
  address_bytes_due_ = is_read ? 0 : part_.word_address_bytes();
  next_pointer_ = address % part_.address_span();
  return time >= busy_until_;
}

bool eeprom::write(picoseconds /*time*/, std::uint8_t byte) {
  if (address_bytes_due_ > 0) {
    next_pointer_ = next_pointer_ * 256 + byte;
    if (--address_bytes_due_ == 0) {
      pointer_ = next_pointer_ % part_.memory_bytes;
      pointer_is_known_ = true;
    }
    return true;
  }
  page_buffer_[pointer_] = byte;
  // A write wraps within its page, and a read only at the end of the memory.
  pointer_ += (pointer_ + 1) % part_.page_bytes == 0 ? 1 - part_.page_bytes : 1;
  return true;
}

std::uint8_t eeprom::read(picoseconds /*time*/) {
  const std::uint8_t byte = memory_[pointer_];
  pointer_ = (pointer_ + 1) % part_.memory_bytes;
  return byte;
}

void eeprom::stop(picoseconds time) {
  if (page_buffer_.empty()) {
    return;
  }
  for (const auto& [word, byte] : page_buffer_) {
    memory_[word] = byte;
    known_[word] = true;
  }
  page_buffer_.clear();
  busy_until_ = saturating_add(time, write_cycle);
}

// A real write cycle may end early, and one may be under way when a capture begins.
std::optional<bool> eeprom::expected_ack(picoseconds time, bool /*is_read*/) const {
  return time < std::max(busy_until_, write_cycle) ? std::nullopt : std::optional{true};
}

}  // namespace is31sim::model
