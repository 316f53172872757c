// A strict VCD reader that shares nothing with the writer. It throws std::runtime_error.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace is31sim::tests {

struct vcd_pulse {
  std::int64_t begin, end;
  std::int64_t length() const { return end - begin; }
};

struct vcd_signal {
  using change = std::pair<std::int64_t, std::string>;
  std::vector<change> changes;  // one for each time; vectors in decimal

  void add(std::int64_t time, const std::string& value);  // the last for a time counts

  const std::string& at(std::int64_t time) const;
  std::vector<std::string> values() const;
  std::vector<vcd_pulse> pulses(const std::string& value) const;  // those that end
  double integral(std::int64_t end) const;
};

// Times are in nanoseconds.
struct vcd_contents {
  explicit vcd_contents(const std::string& text);

  const vcd_signal& operator[](const std::string& name) const;  // "u1.SW1"
  bool has(const std::string& name) const { return signals.count(name) != 0; }

  std::map<std::string, vcd_signal> signals;
  std::int64_t begin = -1;
  std::int64_t end = -1;
};

}  // namespace is31sim::tests
