#pragma once

#include "matrix_chip.h"

namespace is31 {

// Matrix chips on one SYNC wire, of any parts. Draw on the chips; call these instead of theirs.
// Each goes on to the other chips when one fails, and returns the first failure. Until all have
// answered, each scans from its own clock, so that a missing chip leaves no other dark.
class sync_group {
 public:
  // The first chip is the master. The array must outlive the group.
  sync_group(matrix_chip* const* chips, size_t count) : chips_(chips), count_(count) {}
  template <size_t Count>
  explicit sync_group(matrix_chip* const (&chips)[Count]) : sync_group(chips, Count) {}
  template <size_t Count>
  explicit sync_group(matrix_chip* const (&&chips)[Count]) = delete;

  status begin(uint8_t global_current = 255) {
    joined_ = false;
    return join_after(each([=](matrix_chip& chip) { return chip.begin(global_current); }));
  }

  // As a chip's take_over(), for chips that run as this group already: they keep their roles.
  void take_over(uint8_t global_current = 255) {
    for (size_t index = 0; index < count_; ++index) {
      chips_[index]->take_over(global_current);
      chips_[index]->stage_sync(index == 0 ? sync_role::master : sync_role::slave);
    }
    joined_ = true;
  }

  // For when any of them has lost power: a slave cannot join a master that already runs.
  status restore() {
    joined_ = false;
    return join_after(each([](matrix_chip& chip) {
      chip.stage_sync(sync_role::none);
      return chip.restore();
    }));
  }

  status flush() {
    return join_after(each([](matrix_chip& chip) { return chip.flush(); }));
  }
  status sleep() {
    return each([](matrix_chip& chip) { return chip.sleep(); });
  }
  status wake() {
    return each([](matrix_chip& chip) { return chip.wake(); });
  }

 private:
  // The master comes last.
  template <typename Call>
  status each(Call call) {
    status first_failure = status::ok;
    for (size_t index = count_; index-- > 0;) {
      first_failure = detail::worse(first_failure, call(*chips_[index]));
    }
    return first_failure;
  }

  status join_after(status result) {
    for (size_t index = count_; !joined_ && result == status::ok && index-- > 0;) {
      result = chips_[index]->set_sync(index == 0 ? sync_role::master : sync_role::slave);
      joined_ = index == 0;
    }
    return result;
  }

  matrix_chip* const* chips_;
  size_t count_;
  bool joined_ = false;
};

}  // namespace is31
