#include <zephyr/drivers/i2c.h>

#include <algorithm>
#include <map>
#include <utility>

#include "testbench/platforms/runtime/bus_master.h"
#include "testbench/platforms/runtime/platform.h"

namespace {

namespace platforms = is31sim::platforms;

// By I2C_SPEED_STANDARD and so on.
constexpr uint32_t bitrates[] = {0,
                                 I2C_BITRATE_STANDARD,
                                 I2C_BITRATE_FAST,
                                 I2C_BITRATE_FAST_PLUS,
                                 I2C_BITRATE_HIGH,
                                 I2C_BITRATE_ULTRA};

struct configured_clocks : std::map<const device*, uint32_t> {};

is31sim_controller config_of(const device* bus) {
  return bus->config == nullptr ? is31sim_controller{0, IS31SIM_DEFAULT_BUS}
                                : *static_cast<const is31sim_controller*>(bus->config);
}

uint32_t& bitrate_of(const device* bus) {
  const uint32_t declared = config_of(bus).clock_frequency;
  return platforms::board_state<configured_clocks>().try_emplace(bus, declared).first->second;
}

// The caller's messages up to one STOP, with those that run together joined.
class transaction {
 public:
  transaction(const device* bus, const i2c_msg* first, const i2c_msg* end, uint16_t address)
      : first_(first), end_(end) {
    if (const uint32_t hertz = bitrate_of(bus); hertz != 0) {
      is31sim_set_clock_on(config_of(bus).bus, hertz);
    }
    size_t total = 0;
    std::for_each(first, end, [&](const i2c_msg& piece) { total += piece.len; });
    bytes_.reserve(total);  // the messages point into it
    for (const i2c_msg* piece = first; piece != end; ++piece) {
      append(*piece, platforms::seven_bit_address(address));
    }
  }

  const std::vector<is31sim_message>& messages() const { return messages_; }

  int finish(is31sim_status status) const {
    if (status != IS31SIM_OK) {
      return -EIO;
    }
    const uint8_t* next = bytes_.data();
    for (const i2c_msg* piece = first_; piece != end_; next += piece->len, ++piece) {
      if (is_read(*piece)) {
        std::copy_n(next, piece->len, piece->buf);
      }
    }
    return 0;
  }

 private:
  static bool is_read(const i2c_msg& piece) { return (piece.flags & I2C_MSG_READ) != 0; }

  void append(const i2c_msg& piece, uint8_t address) {
    if (messages_.empty() || messages_.back().is_read != is_read(piece) ||
        (piece.flags & I2C_MSG_RESTART) != 0) {
      messages_.push_back({address, is_read(piece), bytes_.data() + bytes_.size(), 0});
    }
    bytes_.insert(bytes_.end(), piece.buf, piece.buf + piece.len);
    messages_.back().size += piece.len;
  }

  const i2c_msg* first_;
  const i2c_msg* end_;
  std::vector<uint8_t> bytes_;
  std::vector<is31sim_message> messages_;
};

const i2c_msg* after_stop(const i2c_msg* first, const i2c_msg* end) {
  const auto stops = [](const i2c_msg& piece) { return (piece.flags & I2C_MSG_STOP) != 0; };
  return std::find_if(first, end - 1, stops) + 1;
}

struct background_transfer {
  const device* bus;
  const i2c_msg* next;
  const i2c_msg* end;
  uint16_t address;
  i2c_callback_t done;
  void* context;
  std::optional<transaction> running;
};
using background_slot = std::optional<background_transfer>;
struct background_slots : std::map<const device*, background_slot> {};

void continue_in_background(is31sim_status status, void* context) {
  background_slot& slot = *static_cast<background_slot*>(context);
  background_transfer& job = slot.value();
  const int result = job.running ? job.running->finish(status) : 0;
  if (result == 0 && job.next != job.end) {
    const i2c_msg* first = std::exchange(job.next, after_stop(job.next, job.end));
    const auto& messages = job.running.emplace(job.bus, first, job.next, job.address).messages();
    is31sim_transfer_async_on(config_of(job.bus).bus, messages.data(), messages.size(), true,
                              continue_in_background, &slot);
    return;
  }
  const background_transfer ended = std::move(job);
  slot.reset();
  if (ended.done != nullptr) {
    ended.done(ended.bus, result, ended.context);
  }
}

i2c_msg write_of(const void* data, size_t size) {
  return {static_cast<uint8_t*>(const_cast<void*>(data)), static_cast<uint32_t>(size),
          I2C_MSG_WRITE};
}

i2c_msg read_of(void* data, size_t size) {
  return {static_cast<uint8_t*>(data), static_cast<uint32_t>(size), I2C_MSG_READ};
}

}  // namespace

int i2c_configure(const device* bus, uint32_t settings) {
  const uint32_t speed = I2C_SPEED_GET(settings);
  if (speed == I2C_SPEED_DT) {
    platforms::board_state<configured_clocks>().erase(bus);
    return 0;
  }
  if (speed == 0 || speed >= std::size(bitrates) || (settings & I2C_ADDR_10_BITS) != 0) {
    return -EINVAL;
  }
  bitrate_of(bus) = bitrates[speed];
  return 0;
}

int i2c_get_config(const device* bus, uint32_t* settings) {
  const size_t speed = std::find(bitrates + 1, std::end(bitrates), bitrate_of(bus)) - bitrates;
  *settings =
      I2C_MODE_CONTROLLER | I2C_SPEED_SET(speed < std::size(bitrates) ? speed : I2C_SPEED_DT);
  return 0;
}

int i2c_recover_bus(const device* /*bus*/) { return -ENOSYS; }

int i2c_transfer(const device* bus, i2c_msg* messages, uint8_t count, uint16_t address) {
  if (platforms::in_interrupt()) {
    platforms::remark(
        "An I2C transfer was made in an interrupt, where most of Zephyr's controller drivers hang "
        "or fail; submit a work item there instead.");
  }
  const i2c_msg* const end = messages + count;
  int result = 0;
  for (const i2c_msg* next = messages; next != end && result == 0; next = after_stop(next, end)) {
    const transaction one(bus, next, after_stop(next, end), address);
    result = one.finish(is31sim_transfer_on(config_of(bus).bus, one.messages().data(),
                                            one.messages().size(), true));
  }
  return result;
}

int i2c_transfer_cb(const device* bus, i2c_msg* messages, uint8_t count, uint16_t address,
                    i2c_callback_t done, void* context) {
  background_slot& slot = platforms::board_state<background_slots>()[bus];
  if (slot) {
    platforms::poll();
    return -EWOULDBLOCK;
  }
  slot = background_transfer{bus, messages, messages + count, address, done, context, {}};
  continue_in_background(IS31SIM_OK, &slot);
  return 0;
}

int i2c_write(const device* bus, const uint8_t* data, uint32_t size, uint16_t address) {
  i2c_msg message = write_of(data, size);
  return i2c_transfer(bus, &message, 1, address);
}

int i2c_read(const device* bus, uint8_t* data, uint32_t size, uint16_t address) {
  i2c_msg message = read_of(data, size);
  return i2c_transfer(bus, &message, 1, address);
}

int i2c_write_read(const device* bus, uint16_t address, const void* out, size_t out_size, void* in,
                   size_t in_size) {
  i2c_msg messages[] = {write_of(out, out_size), read_of(in, in_size)};
  return i2c_transfer(bus, messages, 2, address);
}

int i2c_burst_write(const device* bus, uint16_t address, uint8_t reg, const uint8_t* data,
                    uint32_t size) {
  i2c_msg messages[] = {write_of(&reg, 1), write_of(data, size)};
  return i2c_transfer(bus, messages, 2, address);
}

int i2c_burst_read(const device* bus, uint16_t address, uint8_t reg, uint8_t* data, uint32_t size) {
  return i2c_write_read(bus, address, &reg, 1, data, size);
}

int i2c_reg_write_byte(const device* bus, uint16_t address, uint8_t reg, uint8_t value) {
  return i2c_burst_write(bus, address, reg, &value, 1);
}

int i2c_reg_read_byte(const device* bus, uint16_t address, uint8_t reg, uint8_t* value) {
  return i2c_burst_read(bus, address, reg, value, 1);
}

int i2c_reg_update_byte(const device* bus, uint16_t address, uint8_t reg, uint8_t mask,
                        uint8_t value) {
  uint8_t old = 0;
  const int result = i2c_reg_read_byte(bus, address, reg, &old);
  const uint8_t updated = (old & ~mask) | (value & mask);
  return result != 0 || updated == old ? result : i2c_reg_write_byte(bus, address, reg, updated);
}
