#include <fmt/format.h>
#include <is31sim/stm32_i2c.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "testbench/platforms/runtime/bus_master.h"
#include "testbench/platforms/runtime/platform.h"

I2C_TypeDef is31sim_stm32_i2c[4];

namespace {

namespace platforms = is31sim::platforms;
using std::chrono::milliseconds;

constexpr milliseconds busy_flag_timeout{25};
constexpr uint32_t fastest_clock_speed = 400'000;

// Written frames that no START parts.
struct held_write {
  uint16_t address;
  std::vector<uint8_t> bytes;
};

struct request {
  HAL_I2C_CallbackIDTypeDef kind = HAL_I2C_MASTER_TX_COMPLETE_CB_ID;  // named by how it ends
  uint16_t address = 0;
  std::vector<uint8_t> prefix;  // a register address, or earlier frames
  uint8_t* data = nullptr;
  uint16_t size = 0;
  std::vector<held_write> earlier = {};  // each ends in a repeated START

  bool is_read() const {
    return kind == HAL_I2C_MASTER_RX_COMPLETE_CB_ID || kind == HAL_I2C_MEM_RX_COMPLETE_CB_ID;
  }
  bool is_memory() const { return kind >= HAL_I2C_MEM_TX_COMPLETE_CB_ID; }
};

constexpr std::array<pI2C_CallbackTypeDef, 6> weak_callbacks{
    HAL_I2C_MasterTxCpltCallback, HAL_I2C_MasterRxCpltCallback, HAL_I2C_MemTxCpltCallback,
    HAL_I2C_MemRxCpltCallback,    HAL_I2C_ErrorCallback,        HAL_I2C_AbortCpltCallback};

// What the real handle keeps and ours does not show.
struct peripheral {
  bool seen = false;
  std::array<pI2C_CallbackTypeDef, 6> callbacks = weak_callbacks;
  std::vector<held_write> held_frames;
  std::optional<uint32_t> clock_speed;  // as HAL_I2C_Init found it
  bool timed_out = false;               // no STOP was sent, so the BUSY flag stays set
  unsigned epoch = 0;  // a transfer from before the last Init or DeInit calls no callback
};

peripheral& peripheral_of(I2C_HandleTypeDef* i2c) {
  peripheral& unit = platforms::board_state<std::map<I2C_HandleTypeDef*, peripheral>>()[i2c];
  // A handle that is new to this board is reset: its state may be left from an earlier board.
  if (!std::exchange(unit.seen, true)) {
    i2c->State = HAL_I2C_STATE_READY;
  }
  return unit;
}

// That of every family but the F1, F2, F4 and L1, whose HAL differs a little.
bool has_newer_block(const I2C_HandleTypeDef* i2c) { return i2c->Init.Timing != 0; }

int bus_of(const I2C_HandleTypeDef* i2c) {
  int number = 1;
  for (const I2C_TypeDef& instance : is31sim_stm32_i2c) {
    if (i2c->Instance == &instance) {
      return number;
    }
    ++number;
  }
  return IS31SIM_DEFAULT_BUS;
}

request memory_request(HAL_I2C_CallbackIDTypeDef kind, uint16_t address, uint16_t reg,
                       uint16_t reg_size, uint8_t* data, uint16_t size) {
  const int reg_bytes = reg_size == I2C_MEMADD_SIZE_8BIT ? 1 : 2;
  return {kind, address, platforms::register_write_bytes(reg, reg_bytes, nullptr, 0), data, size};
}

uint8_t on_the_wire(uint16_t address) { return platforms::seven_bit_address(address >> 1); }

// The messages point into `job`, whose prefix takes in the data of a write.
std::vector<is31sim_message> messages_of(request& job) {
  std::vector<is31sim_message> messages;
  for (held_write& write : job.earlier) {
    messages.push_back({on_the_wire(write.address), false, write.bytes.data(), write.bytes.size()});
  }
  const uint8_t address = on_the_wire(job.address);
  if (job.is_read()) {
    const auto own = platforms::write_then_read(address, job.prefix.data(), job.prefix.size(),
                                                job.data, job.size);
    messages.insert(messages.end(), own.begin(), own.end());
  } else if (job.prefix.empty()) {
    messages.push_back({address, false, job.data, job.size});
  } else {
    job.prefix.insert(job.prefix.end(), job.data, job.data + job.size);
    messages.push_back({address, false, job.prefix.data(), job.prefix.size()});
  }
  return messages;
}

void set_clock(I2C_HandleTypeDef* i2c) {
  const uint32_t hertz = peripheral_of(i2c).clock_speed.value_or(i2c->Init.ClockSpeed);
  if (hertz > fastest_clock_speed) {
    platforms::remark(
        fmt::format("Init.ClockSpeed is {}, but this I2C block is made for 400 kHz at most, and "
                    "ran at that here.",
                    hertz));
  }
  if (hertz != 0) {
    is31sim_set_clock_on(bus_of(i2c), std::min(hertz, fastest_clock_speed));
  }
}

HAL_StatusTypeDef bus_stayed_busy(I2C_HandleTypeDef* i2c) {
  i2c->ErrorCode = HAL_I2C_ERROR_TIMEOUT;
  return has_newer_block(i2c) ? HAL_ERROR : HAL_BUSY;
}

HAL_StatusTypeDef claim(I2C_HandleTypeDef* i2c, const request& job) {
  const peripheral& unit = peripheral_of(i2c);
  if (i2c->State != HAL_I2C_STATE_READY) {
    platforms::poll();
    return HAL_BUSY;
  }
  const bool is_empty = job.is_memory() && job.size == 0 && has_newer_block(i2c);
  if (is_empty) {
    platforms::remark("This family's HAL refuses a Mem_ call of 0 bytes, so nothing was sent.");
  }
  if (is_empty || (job.data == nullptr && job.size > 0)) {
    i2c->ErrorCode = HAL_I2C_ERROR_INVALID_PARAM;
    return HAL_ERROR;
  }
  if (unit.timed_out) {
    platforms::remark(
        "The HAL sends no STOP after a timeout, so later transfers found the bus busy; "
        "HAL_I2C_Init frees it.");
    is31sim_delay_ms(busy_flag_timeout.count());
    return bus_stayed_busy(i2c);
  }
  i2c->State = job.is_read() ? HAL_I2C_STATE_BUSY_RX : HAL_I2C_STATE_BUSY_TX;
  i2c->Mode = job.is_memory() ? HAL_I2C_MODE_MEM : HAL_I2C_MODE_MASTER;
  i2c->ErrorCode = HAL_I2C_ERROR_NONE;
  set_clock(i2c);
  return HAL_OK;
}

void release(I2C_HandleTypeDef* i2c, is31sim_status status) {
  i2c->State = HAL_I2C_STATE_READY;
  i2c->Mode = HAL_I2C_MODE_NONE;
  if (status != IS31SIM_OK) {
    i2c->ErrorCode = status == IS31SIM_BUS_STUCK ? HAL_I2C_ERROR_TIMEOUT : HAL_I2C_ERROR_AF;
  }
}

HAL_StatusTypeDef run_blocking(I2C_HandleTypeDef* i2c, request job, uint32_t timeout) {
  if (const HAL_StatusTypeDef refusal = claim(i2c, job); refusal != HAL_OK) {
    return refusal;
  }
  const std::vector<is31sim_message> messages = messages_of(job);
  // The HAL gives up once its tick has grown by more than `timeout`.
  constexpr milliseconds tick{1};
  const is31sim::picoseconds span = timeout == 0
                                        ? is31sim::picoseconds{0}
                                        : (timeout + int64_t{1}) * tick - platforms::now() % tick;
  const std::optional<is31sim_status> status =
      platforms::transfer_within(bus_of(i2c), messages, true, span, busy_flag_timeout);
  release(i2c, status.value_or(IS31SIM_OK));
  if (!status) {
    peripheral_of(i2c).timed_out = true;
    i2c->ErrorCode = HAL_I2C_ERROR_TIMEOUT;
  } else if (status == IS31SIM_BUS_STUCK) {
    return bus_stayed_busy(i2c);
  }
  return status == IS31SIM_OK ? HAL_OK : HAL_ERROR;
}

struct running_transfer {
  I2C_HandleTypeDef* i2c;
  unsigned epoch;
  request job;
};
using running_transfers = std::map<const void*, std::unique_ptr<running_transfer>>;

void call_back(I2C_HandleTypeDef* i2c, HAL_I2C_CallbackIDTypeDef kind, is31sim_status status) {
  if (i2c->State == HAL_I2C_STATE_ABORT) {
    kind = HAL_I2C_ABORT_CB_ID;
  } else if (status != IS31SIM_OK) {
    kind = HAL_I2C_ERROR_CB_ID;
  }
  release(i2c, status);
  peripheral_of(i2c).callbacks[kind](i2c);
}

void transfer_ended(is31sim_status status, void* context) {
  const auto entry = platforms::board_state<running_transfers>().extract(context);
  const auto& [i2c, epoch, job] = *entry.mapped();
  if (epoch != peripheral_of(i2c).epoch) {
    return;
  }
  const bool was_copied = !job.is_read() && !job.prefix.empty();
  if (was_copied && !std::equal(job.data, job.data + job.size, job.prefix.end() - job.size)) {
    platforms::remark(
        "A buffer changed while an _IT or _DMA transfer was sending it; the bytes from its start "
        "were sent here, but a real master would have sent a mixture.");
  }
  call_back(i2c, job.kind, status);
}

bool ends_with_stop(uint32_t frame) {
  return frame == I2C_FIRST_AND_LAST_FRAME || frame == I2C_LAST_FRAME ||
         frame == I2C_OTHER_AND_LAST_FRAME;
}

bool forces_start(uint32_t frame) { return frame >= I2C_OTHER_FRAME; }

HAL_StatusTypeDef run_later(I2C_HandleTypeDef* i2c, request job,
                            uint32_t frame = I2C_OTHER_AND_LAST_FRAME) {
  if (const HAL_StatusTypeDef refusal = claim(i2c, job); refusal != HAL_OK) {
    return refusal;
  }
  peripheral& unit = peripheral_of(i2c);
  job.earlier = std::exchange(unit.held_frames, {});
  if (!job.earlier.empty() && !job.is_read() && !forces_start(frame)) {
    job.address = job.earlier.back().address;
    job.prefix = std::move(job.earlier.back().bytes);
    job.earlier.pop_back();
  }
  auto running =
      std::make_unique<running_transfer>(running_transfer{i2c, unit.epoch, std::move(job)});
  const std::vector<is31sim_message> messages = messages_of(running->job);
  void* context = running.get();
  platforms::board_state<running_transfers>()[context] = std::move(running);
  is31sim_transfer_async_on(bus_of(i2c), messages.data(), messages.size(), ends_with_stop(frame),
                            transfer_ended, context);
  return HAL_OK;
}

void restart(I2C_HandleTypeDef* i2c, HAL_I2C_StateTypeDef state) {
  peripheral& unit = peripheral_of(i2c);
  ++unit.epoch;
  unit.held_frames.clear();
  unit.clock_speed = i2c->Init.ClockSpeed;
  unit.timed_out = false;
  i2c->State = state;
  i2c->Mode = HAL_I2C_MODE_NONE;
  i2c->ErrorCode = HAL_I2C_ERROR_NONE;
}

}  // namespace

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef* i2c) {
  if (i2c == nullptr) {
    return HAL_ERROR;
  }
  if (i2c->State == HAL_I2C_STATE_RESET) {
    peripheral_of(i2c).callbacks = weak_callbacks;
    HAL_I2C_MspInit(i2c);
  }
  restart(i2c, HAL_I2C_STATE_READY);
  return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef* i2c) {
  if (i2c == nullptr) {
    return HAL_ERROR;
  }
  HAL_I2C_MspDeInit(i2c);
  restart(i2c, HAL_I2C_STATE_RESET);
  return HAL_OK;
}

HAL_I2C_StateTypeDef HAL_I2C_GetState(I2C_HandleTypeDef* i2c) {
  peripheral_of(i2c);
  platforms::poll();
  return i2c->State;
}

HAL_I2C_ModeTypeDef HAL_I2C_GetMode(const I2C_HandleTypeDef* i2c) {
  platforms::poll();
  return i2c->Mode;
}

uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef* i2c) {
  platforms::poll();
  return i2c->ErrorCode;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef* i2c, uint16_t address, uint8_t* data,
                                          uint16_t size, uint32_t timeout) {
  return run_blocking(i2c, {HAL_I2C_MASTER_TX_COMPLETE_CB_ID, address, {}, data, size}, timeout);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef* i2c, uint16_t address, uint8_t* data,
                                         uint16_t size, uint32_t timeout) {
  return run_blocking(i2c, {HAL_I2C_MASTER_RX_COMPLETE_CB_ID, address, {}, data, size}, timeout);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t reg,
                                    uint16_t reg_size, uint8_t* data, uint16_t size,
                                    uint32_t timeout) {
  return run_blocking(
      i2c, memory_request(HAL_I2C_MEM_TX_COMPLETE_CB_ID, address, reg, reg_size, data, size),
      timeout);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t reg,
                                   uint16_t reg_size, uint8_t* data, uint16_t size,
                                   uint32_t timeout) {
  return run_blocking(
      i2c, memory_request(HAL_I2C_MEM_RX_COMPLETE_CB_ID, address, reg, reg_size, data, size),
      timeout);
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef* i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout) {
  for (uint32_t tried = 1;; ++tried) {
    const HAL_StatusTypeDef status = HAL_I2C_Master_Transmit(i2c, address, nullptr, 0, timeout);
    if (status != HAL_ERROR) {
      return status;
    }
    if (i2c->ErrorCode != HAL_I2C_ERROR_AF) {
      return has_newer_block(i2c) ? HAL_ERROR : HAL_TIMEOUT;
    }
    if (tried >= trials) {
      i2c->ErrorCode = has_newer_block(i2c) ? HAL_I2C_ERROR_TIMEOUT : HAL_I2C_ERROR_NONE;
      return HAL_ERROR;
    }
  }
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef* i2c, uint16_t address,
                                             uint8_t* data, uint16_t size) {
  return run_later(i2c, {HAL_I2C_MASTER_TX_COMPLETE_CB_ID, address, {}, data, size});
}

HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef* i2c, uint16_t address, uint8_t* data,
                                            uint16_t size) {
  return HAL_I2C_Master_Seq_Receive_IT(i2c, address, data, size, I2C_FIRST_AND_LAST_FRAME);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t reg,
                                       uint16_t reg_size, uint8_t* data, uint16_t size) {
  return run_later(
      i2c, memory_request(HAL_I2C_MEM_TX_COMPLETE_CB_ID, address, reg, reg_size, data, size));
}

HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t reg,
                                      uint16_t reg_size, uint8_t* data, uint16_t size) {
  return run_later(
      i2c, memory_request(HAL_I2C_MEM_RX_COMPLETE_CB_ID, address, reg, reg_size, data, size));
}

HAL_StatusTypeDef HAL_I2C_Master_Seq_Transmit_IT(I2C_HandleTypeDef* i2c, uint16_t address,
                                                 uint8_t* data, uint16_t size, uint32_t frame) {
  const request job{HAL_I2C_MASTER_TX_COMPLETE_CB_ID, address, {}, data, size};
  if (ends_with_stop(frame) || frame == I2C_LAST_FRAME_NO_STOP) {
    return run_later(i2c, job, frame);
  }
  if (const HAL_StatusTypeDef refusal = claim(i2c, job); refusal != HAL_OK) {
    return refusal;
  }
  std::vector<held_write>& held = peripheral_of(i2c).held_frames;
  if (held.empty() || forces_start(frame)) {
    held.push_back({address, {}});
  }
  held.back().bytes.insert(held.back().bytes.end(), data, data + size);
  platforms::start_timer(std::chrono::microseconds{1},
                         [i2c] { call_back(i2c, HAL_I2C_MASTER_TX_COMPLETE_CB_ID, IS31SIM_OK); });
  return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_Master_Seq_Receive_IT(I2C_HandleTypeDef* i2c, uint16_t address,
                                                uint8_t* data, uint16_t size, uint32_t frame) {
  return run_later(i2c, {HAL_I2C_MASTER_RX_COMPLETE_CB_ID, address, {}, data, size}, frame);
}

// The transfer runs to its end, and then calls the abort callback.
HAL_StatusTypeDef HAL_I2C_Master_Abort_IT(I2C_HandleTypeDef* i2c, uint16_t /*address*/) {
  if (i2c->Mode == HAL_I2C_MODE_NONE) {
    return HAL_ERROR;
  }
  i2c->State = HAL_I2C_STATE_ABORT;
  return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_RegisterCallback(I2C_HandleTypeDef* i2c, HAL_I2C_CallbackIDTypeDef id,
                                           pI2C_CallbackTypeDef callback) {
  peripheral& unit = peripheral_of(i2c);
  if (callback == nullptr || i2c->State != HAL_I2C_STATE_READY) {
    i2c->ErrorCode = i2c->ErrorCode | HAL_I2C_ERROR_INVALID_CALLBACK;
    return HAL_ERROR;
  }
  unit.callbacks.at(id) = callback;
  return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_UnRegisterCallback(I2C_HandleTypeDef* i2c, HAL_I2C_CallbackIDTypeDef id) {
  return HAL_I2C_RegisterCallback(i2c, id, weak_callbacks.at(id));
}
