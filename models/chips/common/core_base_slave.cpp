// The I2C side of a core: selection, the register pointer, and bursts.
#include <algorithm>

#include "models/chips/common/core_base.h"

namespace is31sim::model {

bool core_base::would_acknowledge(picoseconds time, bool is_read) const {
  const bool can_be_read = part_.has(feature::readable) || setup_.config.readback;
  const bool is_deaf = (!status_.sdb && part_.has(feature::deaf_while_sdb_low)) ||
                       (status_.asleep && setup_.config.wake_time.count() > 0);
  return !status_.iicrst && !is_deaf && time >= absent_until_ && time >= deaf_until_ &&
         (!is_read || can_be_read);
}

bool core_base::start(picoseconds time, bool is_read) {
  advance_to(time);
  if (status_.asleep && status_.sdb) {
    announce_change();
    set_asleep(false);
    end_change();
  }
  selected_ = would_acknowledge(now(), is_read);
  pointer_comes_next_ = !is_read;
  burst_position_ = 0;
  previous_byte_.reset();
  return selected_;
}

void core_base::stop(picoseconds time) {
  advance_to(time);
  // The message that asks for sleep must end first. Any other traffic has SCL edges, and so wakes
  // it.
  const bool sleeps = selected_ && wants_sleep();
  if (sleeps != status_.asleep && status_.sdb) {
    announce_change();
    set_asleep(sleeps);
    end_change();
  }
  selected_ = false;
}

register_access core_base::access_at_pointer(bool is_read, const register_info& target) const {
  access_outcome outcome = access_outcome::applied;
  if (target.kind == register_kind::unmapped) {
    outcome = access_outcome::unmapped;
  } else if (is_read && !target.readable) {
    outcome = access_outcome::write_only;
  } else if (!is_read && !target.writable) {
    outcome = access_outcome::read_only;
  }
  return {now(),   {}, is_read, status_.page, pointer_,        target,        outcome,
          nullptr, 1,  nullptr, nullptr,      burst_position_, previous_byte_};
}

void core_base::pass_bytes(const std::uint8_t* bytes, std::size_t count) {
  pointer_ += count;
  burst_position_ += count;
  previous_byte_ = bytes[count - 1];
}

std::size_t core_base::write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                             std::size_t count) {
  advance_to(time);
  if (!selected_ || count == 0) {
    return 0;
  }
  if (!pointer_comes_next_) {
    return write_data(period, bytes, count);
  }
  pointer_comes_next_ = false;
  pointer_ = bytes[0];
  if (count == 1 || next_event() <= time + period) {
    return 1;
  }
  advance_to(time + period);
  return 1 + write_data(period, bytes + 1, count - 1);
}

std::size_t core_base::write_data(picoseconds period, const std::uint8_t* bytes,
                                  std::size_t count) {
  if (!is_breathing()) {
    if (const pwm_run run = open_pwm_run(bytes_before_interruption(period, count)); run.room > 0) {
      return write_pwm_run(run, period, bytes);
    }
  }
  write_byte(period, bytes);
  return 1;
}

void core_base::write_byte(picoseconds period, const std::uint8_t* byte) {
  announce_change();
  register_access access =
      access_at_pointer(false, describe_register(part_, status_.page, pointer_));
  const std::uint8_t held = peek(access.page, access.address);
  access.period = period;
  access.values = byte;
  access.before = &held;
  write_register(access, *byte);
  pass_bytes(byte, 1);
  end_change(&access);
}

// A run must end before the chip's own next event and, if slots are followed, with the slot.
std::size_t core_base::bytes_before_interruption(picoseconds period, std::size_t count) const {
  const picoseconds last_free =
      std::min(next_event_ - picoseconds{1}, slots_followed_ ? stage_.next_slot() : never);
  count = std::min<std::size_t>(count, longest_pwm_run);
  if (period * static_cast<std::int64_t>(count - 1) <= last_free - now()) {
    return count;
  }
  return (last_free - now()) / period + 1;
}

[[gnu::flatten]] std::size_t core_base::write_pwm_run(const pwm_run& run, picoseconds period,
                                                      const std::uint8_t* bytes) {
  for (chip_observer* observer : burst_followers_) {
    observer->before_change(*this, now());
  }
  register_access access = access_at_pointer(false, run.block->describe(pointer_));
  last_run_.first = access.time;
  last_run_.period = period;
  last_run_.first_cell = access.target.index;
  last_run_.count = static_cast<int>(run.room);
  std::copy_n(run.registers, run.room, last_run_.before.begin());
  std::copy_n(bytes, run.room, run.registers);
  access.period = period;
  access.count = static_cast<int>(run.room);
  access.values = bytes;
  access.before = last_run_.before.data();
  const auto change = stage_.set_pwm_run(access.target.index, bytes, access.count, period);
  pass_bytes(bytes, run.room);

  for (chip_observer* observer : burst_followers_) {
    observer->on_access(*this, access);
  }
  if (change) {
    for (chip_observer* observer : burst_followers_) {
      observer->on_output(*this, *change);
    }
  }
  return run.room;
}

void core_base::undo_later_bytes(scan_slot& slot) const {
  const past_pwm_run& run = last_run_;
  if (run.count == 0 || slot.start < run.first ||
      slot.start >= run.first + run.period * (run.count - 1)) {
    return;
  }
  const int arrived = static_cast<int>((slot.start - run.first) / run.period) + 1;
  const int row_start = slot.row * part_.columns();
  const int end = std::min(row_start + part_.columns(), run.first_cell + run.count);
  for (int cell = std::max(row_start, run.first_cell + arrived); cell < end; ++cell) {
    if (stage_.follows_pwm_byte(cell)) {
      slot.duty[cell - row_start] = run.before[cell - run.first_cell];
    }
  }
}

std::uint8_t core_base::read(picoseconds time) {
  advance_to(time);
  if (!selected_) {
    return 0xff;  // nothing pulls SDA low
  }
  announce_change();
  register_access access =
      access_at_pointer(true, describe_register(part_, status_.page, pointer_));
  const std::uint8_t held = peek(access.page, access.address);
  const std::uint8_t value = read_register(access);
  access.values = &value;
  access.before = &held;
  pass_bytes(&value, 1);
  end_change(&access);
  return value;
}

}  // namespace is31sim::model
