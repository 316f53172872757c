// The master at bit level: a step for each edge it drives, or for a burst if the wire takes it.
#pragma once

#include "testbench/engine/simulation/bus_master.h"

namespace is31sim {

// Open-drain SCL and SDA, with the board's bit_slave on them.
class bus_wire {
 public:
  virtual ~bus_wire() = default;

  virtual void drive(picoseconds time, bool scl, bool sda) = 0;
  virtual bool sda() const = 0;
  virtual void jam(picoseconds time, bool jammed) = 0;

  // From the acknowledge of one byte, sends more without their edges, up to where the last is to
  // be answered. Returns how many: 0 if this wire needs the edges.
  virtual std::size_t send_burst(const model::byte_burst& /*burst*/) { return 0; }
};

class bit_master final : public bus_master {
 public:
  bit_master(board_link& link, bus_wire& wire) : bus_master(link), wire_(wire) {}

  picoseconds next_step() const override { return is_sending() ? next_ : model::never; }
  void step(picoseconds horizon) override;

 private:
  enum class action { begin_symbol, change_data, raise_clock, end_bit, make_condition };

  void on_begin() override;
  bool send_burst(picoseconds horizon);
  void act();
  void begin_symbol();
  void begin_bit();
  void raise_clock();
  void end_bit();
  void make_condition();
  bool level_to_send() const;
  bool is_byte() const;
  void schedule(action next_action, picoseconds time);
  void drive(bool scl, bool sda);

  bus_wire& wire_;
  action action_ = action::begin_symbol;
  picoseconds next_{0};
  picoseconds fell_{0};
  int bit_ = 0;  // 8 is the acknowledge
  unsigned received_ = 0;
  bool sda_ = true;
};

}  // namespace is31sim
