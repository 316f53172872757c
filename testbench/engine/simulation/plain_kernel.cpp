#include <algorithm>
#include <vector>

#include "testbench/engine/simulation/kernel.h"

namespace is31sim {
namespace {

class plain_kernel final : public kernel {
 public:
  model::chip_core& add_chip(const model::chip_setup& setup) override {
    return *chips_.emplace_back(model::make_core(setup));
  }

 private:
  picoseconds clock_time() const override { return now_; }

  picoseconds first_wake() const override {
    picoseconds next = model::never;
    for (const auto& chip : chips_) {
      next = std::min(next, chip->next_event());
    }
    return next;
  }

  void run(picoseconds time) override {
    for (picoseconds next = first_wake(); next <= time; next = first_wake()) {
      now_ = std::max(now_, next);
      for (const auto& chip : chips_) {
        if (chip->next_event() <= next) {
          chip->advance_to(next);
        }
      }
    }
    now_ = std::max(now_, time);
  }

  std::vector<std::unique_ptr<model::chip_core>> chips_;
  picoseconds now_{0};
};

}  // namespace

std::unique_ptr<kernel> make_plain_kernel() { return std::make_unique<plain_kernel>(); }

}  // namespace is31sim
