// What the C interface keeps in its opaque memory, and how a call finds the chip's class.
#pragma once

#include <is31sim/driver.h>
#include <is31sim/driver/c_bus.h>

namespace is31 {
namespace detail {

// An AVR has no <new>.
struct at_address {
  void* memory;
};

}  // namespace detail
}  // namespace is31

inline void* operator new(size_t /*size*/, is31::detail::at_address place) { return place.memory; }

namespace is31 {
namespace detail {

#define IS31_EACH_PART(PART)    \
  PART(IS31_3733, is31fl3733)   \
  PART(IS31_3733B, is31fl3733b) \
  PART(IS31_3737, is31fl3737)   \
  PART(IS31_3737B, is31fl3737b) \
  PART(IS31_3738, is32fl3738)   \
  PART(IS31_3235A, is31fl3235a) \
  PART(IS31_3736, is31fl3736)   \
  PART(IS31_3736B, is31fl3736b) \
  PART(IS31_3236, is31fl3236)   \
  PART(IS31_3236A, is31fl3236a) \
  PART(IS31_3731, is31fl3731)   \
  PART(IS31_3741, is31fl3741)   \
  PART(IS31_3741A, is31fl3741a) \
  PART(IS31_SNLED27351, snled27351)

class c_pin final : public output_pin {
 public:
  explicit c_pin(const is31_pin* pin) : pin_(pin) {}
  void set(bool high) override { pin_->set(pin_->context, high); }

 private:
  const is31_pin* pin_;
};

class c_background final : public background_bus {
 public:
  c_background(const is31_bus& i2c, uint8_t slice_bytes, is31_starter starter)
      : background_bus(blocking_, slice_bytes),
        blocking_(i2c),
        starter_(starter),
        context_(i2c.context) {}

 private:
  status start(const transfer& next) override {
    return starter_ == nullptr ? background_bus::start(next)
                               : static_cast<status>(starter_(context_, next.address, next.is_read,
                                                              next.bytes, next.size));
  }

  c_bus<const is31_bus&> blocking_;
  is31_starter starter_;
  void* context_;
};
static_assert(sizeof(c_background) <= sizeof(is31_background), "is31_background is too small");

// An is31_chip starts with this. The object of the part's class follows.
struct c_chip {
  unsigned part;  // 0 if it was refused
  alignas(void*) uint8_t bus_memory[sizeof(transfer_queue)];
  alignas(void*) uint8_t pin_memory[sizeof(c_pin)];

  void* object() { return this + 1; }
};

inline c_chip& head_of(is31_chip* chip) { return *reinterpret_cast<c_chip*>(chip); }

#define IS31_FITS(code, type)                                                             \
  static_assert(                                                                          \
      ((IS31_PARTS) & (code)) == 0 || sizeof(c_chip) + sizeof(type) <= sizeof(is31_chip), \
      "is31_chip is too small");
IS31_EACH_PART(IS31_FITS)
#undef IS31_FITS

// Gives Call::on(0, chip, arguments...), or `refused` for a chip that is not set up. Overloads of
// on() that take an int are preferred to those that take a long.
template <typename Call, typename Result, typename... Arguments>
Result visit(is31_chip* chip, Result refused, Arguments... arguments) {
  c_chip& head = head_of(chip);
// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot be put in them
#define IS31_VISIT(code, type)                                                                 \
  if (((IS31_PARTS) & (code)) != 0 && head.part == (code)) {                                   \
    return static_cast<Result>(Call::on(0, *static_cast<type*>(head.object()), arguments...)); \
  }
  IS31_EACH_PART(IS31_VISIT)
#undef IS31_VISIT
  // NOLINTEND(bugprone-macro-parentheses)
  return refused;
}

template <typename Call, typename... Arguments>
is31_status status_of(is31_chip* chip, Arguments... arguments) {
  return visit<Call>(chip, IS31_INVALID_ARGUMENT, arguments...);
}

struct c_panel {
  alignas(void*) uint8_t base_memory[sizeof(panel_base)];
  alignas(panel_chip) uint8_t chip_memory[IS31_PANEL_CHIPS][sizeof(panel_chip)];
};
static_assert(sizeof(c_panel) <= sizeof(is31_panel), "is31_panel is too small");
static_assert(sizeof(is31_pixel) == sizeof(pixel) && sizeof(is31_rgb) == sizeof(rgb),
              "C's tables and pictures are read as they are");

}  // namespace detail
}  // namespace is31
