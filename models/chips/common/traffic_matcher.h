// Tells from the traffic to one address whether a part of one family is there.
#pragma once

#include <cstdint>

namespace is31sim::model {

struct part_info;

class traffic_matcher {
 public:
  enum class match : std::uint8_t {
    none,  // the traffic is wrong for the part, or would make sense for some other device
    fits,
    likely,  // it also has a pattern that is this part's own
  };

  virtual ~traffic_matcher() = default;

  // The address byte, and what became of it.
  virtual void on_address(bool is_read, bool acknowledged) = 0;
  // An acknowledged byte after the register address. `is_first` is for the first of its burst.
  virtual void on_write(std::uint8_t address, std::uint8_t value, bool is_first) = 0;

  virtual match verdict(const part_info& part) const = 0;
};

}  // namespace is31sim::model
