// The tick, and the callbacks that firmware may replace.
#include <is31sim/sim.h>
#include <is31sim/stm32_cubemx.h>

#include <cstdio>

#include "testbench/platforms/runtime/platform.h"

namespace {

struct cortex_core {
  bool masked = false;
};

}  // namespace

HAL_StatusTypeDef HAL_Init() { return HAL_OK; }

void is31sim_stm32_idle() { is31sim::platforms::poll(); }

uint32_t is31sim_stm32_primask() { return is31sim::platforms::board_state<cortex_core>().masked; }

void is31sim_stm32_set_primask(uint32_t masked) {
  is31sim::platforms::board_state<cortex_core>().masked = masked != 0;
  is31sim::platforms::mask_interrupts(masked != 0);
}

__weak uint32_t HAL_GetTick() { return is31sim_now_ns() / 1'000'000; }

__weak void HAL_Delay(uint32_t milliseconds) {
  if (is31sim_stm32_primask() != 0) {
    is31sim::platforms::fail_program(
        "it called HAL_Delay() with interrupts off, which stops the tick");
  }
  if (is31sim::platforms::in_interrupt()) {
    is31sim::platforms::remark(
        "HAL_Delay() was called in an interrupt, where it never returns unless SysTick has the "
        "higher priority.");
  }
  constexpr uint64_t tick_ns = 1'000'000;
  const uint64_t into_tick = is31sim::platforms::now().count() / 1000 % tick_ns;
  is31sim_delay_ns((milliseconds + uint64_t{1}) * tick_ns - into_tick);
}

__weak HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef* /*uart*/, const uint8_t* data,
                                           uint16_t size, uint32_t /*timeout*/) {
  is31sim::platforms::poll();
  std::fwrite(data, 1, size, stdout);
  return HAL_OK;
}

__weak void Error_Handler() { is31sim::platforms::fail_program("it called Error_Handler()"); }

__weak void MX_GPIO_Init() {}
__weak void MX_I2C1_Init() {}
__weak void MX_I2C2_Init() {}
__weak void MX_I2C3_Init() {}
__weak void MX_I2C4_Init() {}

__weak I2C_HandleTypeDef hi2c1{I2C1, {}, {}, {}, {}, {}, {}, {}};
__weak I2C_HandleTypeDef hi2c2{I2C2, {}, {}, {}, {}, {}, {}, {}};
__weak I2C_HandleTypeDef hi2c3{I2C3, {}, {}, {}, {}, {}, {}, {}};
__weak I2C_HandleTypeDef hi2c4{I2C4, {}, {}, {}, {}, {}, {}, {}};

__weak void HAL_GPIO_EXTI_Callback(uint16_t /*pin*/) {}
__weak void HAL_GPIO_EXTI_Rising_Callback(uint16_t /*pin*/) {}
__weak void HAL_GPIO_EXTI_Falling_Callback(uint16_t /*pin*/) {}
__weak void HAL_I2C_MspInit(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_MspDeInit(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_ErrorCallback(I2C_HandleTypeDef* /*i2c*/) {}
__weak void HAL_I2C_AbortCpltCallback(I2C_HandleTypeDef* /*i2c*/) {}
