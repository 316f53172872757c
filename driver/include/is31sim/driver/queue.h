// Calls that never block: a chip's transfers wait in a queue, and go out one at a time.
//
// A queue is a bus, so it serves every chip class. It is filled by one call of the chip, and then
// belongs to the background_bus until it is empty. Only its `phase` is shared with interrupts.
#pragma once

#include "link.h"

namespace is31 {

// One transaction. The bytes stay as they are until it has ended.
struct transfer {
  uint8_t address;
  bool is_read;    // write bytes[0], then read into the rest
  uint8_t size;    // of `bytes`
  uint8_t* bytes;  // the register, then the data
};

class background_bus;

namespace detail {

inline void fence() {
#ifdef __GNUC__
  __atomic_thread_fence(__ATOMIC_ACQ_REL);
#endif
}

// A byte that hands other memory over between an interrupt and the main loop.
template <typename Byte>
class handover {
 public:
  explicit handover(Byte value) : value_(value) {}
  Byte get() const {
    const Byte value = value_;
    fence();
    return value;
  }
  void set(Byte value) {
    fence();
    value_ = value;
  }

 private:
  volatile Byte value_;
};

// An entry is its kind, its size, and that many bytes.
class transfer_queue : public bus {
 public:
  // The longest sequence that a chip starts again if it is cut must fit.
  enum : uint16_t { least_bytes = 96 };

  transfer_queue(background_bus& owner, uint8_t* bytes, uint16_t capacity);
  transfer_queue(const transfer_queue&) = delete;
  transfer_queue& operator=(const transfer_queue&) = delete;

  status write(uint8_t address, uint8_t reg, const uint8_t* data, size_t size) override {
    return push_transfer(write_entry, address, reg, data, size);
  }
  status read(uint8_t address, uint8_t reg, uint8_t* data, size_t size) override;
  size_t buffer_size() const override;
  void delay_us(uint16_t microseconds) override;

  status delivery_status(status so_far) override;

 private:
  friend class is31::background_bus;

  // Interrupts touch a queue only while it is `sending`.
  enum class phase : uint8_t { filling, sending, pause_due, pausing, failed };
  enum : uint8_t { write_entry, read_entry, pause_entry };
  enum : uint8_t { header_bytes = 2, pause_bytes = 3, page_select_bytes = 8 };
  enum : uint8_t { page_reg = 0xfd, longest_blocking_wait_us = 50 };

  status hand_over(status so_far);
  status send_now();

  // Room for a pause is kept, since a chip cannot be told that one was refused.
  status push_transfer(uint8_t kind, uint8_t address, uint8_t reg, const uint8_t* data,
                       size_t size) {
    if (phase_.get() != phase::filling ||
        used_ + header_bytes + 1U + size + pause_bytes > capacity_) {
      return in_progress;
    }
    address_ = address;
    push_entry(kind, static_cast<uint8_t>(size + 1), reg);
    for (size_t index = 0; index < size; ++index) {
      bytes_[used_++] = data[index];
    }
    return status::ok;
  }

  void push_entry(uint8_t kind, uint8_t size, uint8_t first) {
    bytes_[used_++] = kind;
    bytes_[used_++] = size;
    bytes_[used_++] = first;
  }

  uint16_t after(uint16_t entry) const {
    return static_cast<uint16_t>(entry + header_bytes + bytes_[entry + 1]);
  }

  // Of the entries that arrived before a failure, only unlocks and page selects are sent again.
  void move_to(uint16_t entry) {
    while (entry < arrived_ &&
           (bytes_[entry] != write_entry || bytes_[entry + header_bytes] < page_reg)) {
      entry = after(entry);
    }
    next_ = entry;
    failure_ = status::ok;
    if (entry == used_) {
      used_ = arrived_ = 0;
      phase_.set(phase::filling);
    } else {
      phase_.set(bytes_[entry] == pause_entry ? phase::pause_due : phase::sending);
    }
  }

  transfer next_transfer() const {
    return {address_, bytes_[next_] == read_entry, bytes_[next_ + 1],
            bytes_ + next_ + header_bytes};
  }

  // A pause follows a failed transfer too, since the chip may have taken a reset all the same.
  void entry_ended(status result) {
    const uint16_t following = after(next_);
    if (result == status::ok) {
      arrived_ = following > arrived_ ? following : arrived_;
      move_to(following);
      return;
    }
    failure_ = result;
    next_ = following;
    phase_.set(following < used_ && bytes_[following] == pause_entry ? phase::pause_due
                                                                     : phase::failed);
  }

  uint8_t pause_ms() const { return bytes_[next_ + header_bytes]; }

  // The first tick may come at once, so it does not count.
  void follow_clock(uint16_t now_ms) {
    const phase now = phase_.get();
    if (now == phase::pause_due) {
      paused_at_ms_ = now_ms;
      phase_.set(phase::pausing);
    } else if (now == phase::pausing &&
               static_cast<uint16_t>(now_ms - paused_at_ms_) > pause_ms()) {
      end_pause();
    }
  }

  void end_pause() {
    if (failure_ == status::ok) {
      entry_ended(status::ok);
    } else {
      phase_.set(phase::failed);
    }
  }

  background_bus& owner_;
  transfer_queue* neighbour_;
  uint8_t* bytes_;
  uint16_t capacity_;
  uint16_t used_ = 0;
  uint16_t next_ = 0;
  uint16_t arrived_ = 0;
  uint16_t paused_at_ms_ = 0;
  uint8_t address_ = 0;
  uint8_t ticket_ = 0;  // its turn on the bus
  status failure_ = status::ok;
  bool has_read_ = false;
  handover<phase> phase_{phase::filling};
};

}  // namespace detail

// Sends the transfers of the queued chips on one bus. As it is, each poll() makes one transfer on
// `i2c`. For interrupts or DMA, override start(), and call finished() when the transfer ends.
class background_bus {
 public:
  // No transfer is longer than `slice_bytes` after its address.
  explicit background_bus(bus& i2c, uint8_t slice_bytes = 255)
      : i2c_(i2c), slice_bytes_(slice_bytes) {}
  background_bus(const background_bus&) = delete;
  background_bus& operator=(const background_bus&) = delete;

  // From the main loop, with any clock that counts milliseconds. Starts at most one transfer.
  void poll(uint32_t now_ms) {
    for (queue* each = first_; each != nullptr; each = each->neighbour_) {
      each->follow_clock(static_cast<uint16_t>(now_ms));
    }
    if (is_idle()) {
      start_next();
    }
  }

  // From the interrupt, for a transfer that start() began. Starts the next.
  void finished(status result) {
    if (!is_idle()) {
      sender_->entry_ended(result);
      start_next();
    }
  }

  // No transfer is under way, so until the next poll() other devices may use the bus.
  bool is_idle() const { return !active_.get(); }

  // Blocks until all that a chip, a sync group or a panel holds has arrived, or a transfer fails.
  template <typename Flushable>
  IS31_NODISCARD status complete(Flushable& chips) {
    status result = chips.flush();
    while (result == in_progress) {
      result = drain() ? chips.flush() : status::bus_error;
    }
    return result;
  }

 protected:
  // Returns in_progress if finished() will be called, and else the transfer's result.
  virtual status start(const transfer& next) {
    const size_t size = next.size - 1U;
    return next.is_read ? i2c_.read(next.address, next.bytes[0], next.bytes + 1, size)
                        : i2c_.write(next.address, next.bytes[0], next.bytes + 1, size);
  }

 private:
  using queue = detail::transfer_queue;
  friend class detail::transfer_queue;

  void start_next() {
    sender_ = longest_waiting();
    active_.set(sender_ != nullptr);
    if (sender_ == nullptr) {
      return;
    }
    const status result = start(sender_->next_transfer());
    if (result != in_progress) {
      sender_->entry_ended(result);
      active_.set(false);
    }
  }

  // Queues go out in the order of the calls that filled them. One that pauses or fails is passed.
  queue* longest_waiting() const {
    queue* oldest = nullptr;
    for (queue* each = first_; each != nullptr; each = each->neighbour_) {
      if (each->phase_.get() == queue::phase::sending &&
          (oldest == nullptr || static_cast<int8_t>(each->ticket_ - oldest->ticket_) < 0)) {
        oldest = each;
      }
    }
    return oldest;
  }

  // Until every queue is empty or has failed. False if the bus has hung for a second.
  bool drain() {
    for (queue* each = first_; each != nullptr;) {
      const queue::phase now = each->phase_.get();
      if (now == queue::phase::pause_due || now == queue::phase::pausing) {
        for (uint8_t left = each->pause_ms(); left > 0; --left) {
          i2c_.delay_us(1000);
        }
        each->end_pause();
      } else if (!wait_until_idle()) {
        return false;
      } else if (now == queue::phase::sending) {
        start_next();
      } else {
        each = each->neighbour_;
      }
    }
    return true;
  }

  bool wait_until_idle() {
    for (uint16_t waits = 0; waits < 10000 && !is_idle(); ++waits) {
      i2c_.delay_us(100);
    }
    return is_idle();
  }

  bus& i2c_;
  queue* first_ = nullptr;
  queue* sender_ = nullptr;
  uint8_t slice_bytes_;
  uint8_t next_ticket_ = 0;
  detail::handover<bool> active_{false};
};

namespace detail {

inline transfer_queue::transfer_queue(background_bus& owner, uint8_t* bytes, uint16_t capacity)
    : owner_(owner), neighbour_(owner.first_), bytes_(bytes), capacity_(capacity) {
  fence();
  owner.first_ = this;
}

// Ends the filling. A failure is reported once, and that starts the next attempt.
inline status transfer_queue::hand_over(status so_far) {
  const phase now = phase_.get();
  if (now == phase::filling && used_ == 0) {
    return so_far;
  }
  const status result = worse(so_far, now == phase::failed ? failure_ : in_progress);
  if (now == phase::filling || now == phase::failed) {
    ticket_ = owner_.next_ticket_++;
    move_to(0);
  }
  return result;
}

inline status transfer_queue::send_now() {
  const status result = hand_over(status::ok);
  if (result != in_progress) {
    return result;
  }
  return owner_.drain() ? hand_over(status::ok) : status::bus_error;
}

// A call that has read something blocks to its end, so that its status is that of its results.
inline status transfer_queue::delivery_status(status so_far) {
  const bool blocks = has_read_ && so_far == status::ok;
  has_read_ = false;
  return blocks ? send_now() : hand_over(so_far);
}

// The caller wants the bytes now, so this blocks, unless it is only a reset.
inline status transfer_queue::read(uint8_t address, uint8_t reg, uint8_t* data, size_t size) {
  if (data == discarded_byte()) {
    return push_transfer(read_entry, address, reg, data, size);
  }
  has_read_ = true;
  const status result = send_now();
  return result == status::ok ? owner_.i2c_.read(address, reg, data, size) : result;
}

inline size_t transfer_queue::buffer_size() const {
  const size_t fits = capacity_ - size_t{page_select_bytes + header_bytes + pause_bytes};
  const size_t slice = owner_.slice_bytes_ < fits ? owner_.slice_bytes_ : fits;
  const size_t carried = owner_.i2c_.buffer_size();
  return carried < slice ? carried : slice;
}

// A short wait with nothing queued before it times a pulse on a pin.
inline void transfer_queue::delay_us(uint16_t microseconds) {
  const bool is_open = phase_.get() == phase::filling;
  if (microseconds == 0) {
    return;
  }
  if (microseconds <= longest_blocking_wait_us && (!is_open || used_ == 0)) {
    owner_.i2c_.delay_us(microseconds);
  } else if (is_open && capacity_ - used_ >= pause_bytes) {
    push_entry(pause_entry, 1, static_cast<uint8_t>((microseconds - 1U) / 1000 + 1));
  }
}

// A base of queued<>, so that it is made before the chip.
template <uint16_t Bytes>
struct queue_storage {
  explicit queue_storage(background_bus& owner) : own_queue(owner, queue_bytes, Bytes) {}
  uint8_t queue_bytes[Bytes];
  transfer_queue own_queue;
};

}  // namespace detail

// Any chip class, with calls that return in_progress where they would have waited for the bus.
// A queue that is smaller than a frame is filled again by each flush().
template <typename Chip, uint16_t QueueBytes = 256>
class queued : private detail::queue_storage<QueueBytes>, public Chip {
  static_assert(QueueBytes >= detail::transfer_queue::least_bytes, "a queue needs 96 bytes");

 public:
  // The bus then knows this chip for good, so the chip must last as long as the bus is used.
  queued(background_bus& i2c, uint8_t i2c_address, output_pin* sdb = nullptr)
      : detail::queue_storage<QueueBytes>(i2c), Chip(this->own_queue, i2c_address, sdb) {}
};

}  // namespace is31
