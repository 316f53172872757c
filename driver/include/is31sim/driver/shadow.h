// Internal: copies of write-only registers, and how their changes are cut into bursts.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace is31 {
namespace detail {

inline uint8_t mask_of(uint8_t index) { return static_cast<uint8_t>(1U << (index % 8)); }

inline bool flag_at(const uint8_t* flags, uint8_t index) {
  return (flags[index / 8] & mask_of(index)) != 0;
}

inline void set_flag(uint8_t* flags, uint8_t index) { flags[index / 8] |= mask_of(index); }

inline void clear_flag(uint8_t* flags, uint8_t index) {
  flags[index / 8] &= static_cast<uint8_t>(~mask_of(index));
}

constexpr uint8_t with_bits(uint8_t byte, uint8_t mask, uint8_t bits) {
  return static_cast<uint8_t>((byte & ~mask) | (bits & mask));
}

// Assigning an empty value would take as much stack again, and call memcpy.
template <typename Bytes>
void zero(Bytes& object) {
  uint8_t* const bytes = reinterpret_cast<uint8_t*>(&object);
  for (size_t index = 0; index < sizeof object; ++index) {
    bytes[index] = 0;
  }
}

// A shadow of `size` registers is their values, then a flag for each that is dirty.
constexpr uint8_t shadow_bytes(uint8_t size) { return static_cast<uint8_t>(size + (size + 7) / 8); }

inline void set_register(uint8_t* shadow, uint8_t size, uint8_t index, uint8_t value) {
  if (shadow[index] != value) {
    shadow[index] = value;
    set_flag(shadow + size, index);
  }
}

inline void mark_nonzero_dirty(uint8_t* shadow, uint8_t size) {
  for (uint8_t index = 0; index < size; ++index) {
    clear_flag(shadow + size, index);
    if (shadow[index] != 0) {
      set_flag(shadow + size, index);
    }
  }
}

// The work is done by the functions above, so that every size shares one copy of the code.
template <uint8_t Size>
struct shadow {
  uint8_t bytes[shadow_bytes(Size)];

  uint8_t operator[](uint8_t index) const { return bytes[index]; }
  void set(uint8_t index, uint8_t value) { set_register(bytes, Size, index, value); }
  void set_bits(uint8_t index, uint8_t mask, uint8_t bits) {
    set(index, with_bits(bytes[index], mask, bits));
  }

  bool is_dirty() const {
    uint8_t flags = 0;
    for (uint8_t index = Size; index < shadow_bytes(Size); ++index) {
      flags |= bytes[index];
    }
    return flags != 0;
  }
  void mark_dirty(uint8_t index) { set_flag(bytes + Size, index); }
  void mark_all_dirty() {
    for (uint8_t index = 0; index < Size; ++index) {
      mark_dirty(index);
    }
  }

  // A reset leaves every register 0.
  void chip_was_reset() { mark_nonzero_dirty(bytes, Size); }
};

// A new transaction costs 21 clocks and a byte 9, so sending two bytes again is the cheaper.
constexpr uint8_t longest_bridged_gap = 2;

// One past the last register of the burst that starts at `first`, which is dirty. A burst that
// runs out of room ends at its last gap, if it has one: those bytes then need no sending.
inline uint8_t burst_end(const uint8_t* dirty, uint8_t size, uint8_t first, uint8_t room) {
  uint8_t end = first;
  uint8_t last_gap = first;
  for (uint8_t index = first; index < size && index - end <= longest_bridged_gap; ++index) {
    if (!flag_at(dirty, index)) {
      continue;
    }
    if (index != end) {
      last_gap = end;
    }
    if (index - first >= room) {
      return last_gap != first ? last_gap : end;
    }
    end = static_cast<uint8_t>(index + 1);
  }
  return end;
}

}  // namespace detail
}  // namespace is31
