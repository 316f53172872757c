#include <i2c.h>
#include <stm32g0xx_hal.h>

#include "testbench/tests/platforms/wired_board.h"

namespace {
std::vector<std::string> calls;
}

void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef* /*i2c*/) { calls.emplace_back("sent"); }
void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef* /*i2c*/) { calls.emplace_back("received"); }
void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef* /*i2c*/) { calls.emplace_back("written"); }
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef* /*i2c*/) { calls.emplace_back("error"); }
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin) {
  calls.push_back("fell " + std::to_string(pin));
}

namespace is31sim::tests {
namespace {

class Stm32 : public wired_board {
 protected:
  Stm32() : wired_board("PB5", "PC3") {
    calls.clear();
    i2c.Init.ClockSpeed = 100000;
    HAL_I2C_Init(&i2c);
  }

  HAL_StatusTypeDef write(uint8_t address, uint32_t timeout = 100) {
    return HAL_I2C_Mem_Write(&i2c, address << 1, first_pwm, I2C_MEMADD_SIZE_8BIT, levels, 28,
                             timeout);
  }
  HAL_StatusTypeDef write_by_dma(uint8_t address) {
    return HAL_I2C_Mem_Write_DMA(&i2c, address << 1, first_pwm, I2C_MEMADD_SIZE_8BIT, levels, 28);
  }
  void wait_for_bus() {
    while (HAL_I2C_GetState(&i2c) != HAL_I2C_STATE_READY) {
    }
  }

  I2C_HandleTypeDef i2c{};
  uint8_t levels[28] = {1, 2, 3};
};

TEST_F(Stm32, ABlockingWriteRunsAtClockSpeed) {
  EXPECT_EQ(time_of([&] { EXPECT_EQ(write(plain), HAL_OK); }), clocks_for(29) * 10us);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 2), 3);
  EXPECT_THAT(calls, ElementsAre());
}

TEST_F(Stm32, AHandleThatWasNeverSetUpWorksAtAnAssumedClockUntilDeInit) {
  I2C_HandleTypeDef bare{};
  EXPECT_EQ(HAL_I2C_IsDeviceReady(&bare, plain << 1, 1, 10), HAL_OK);
  EXPECT_THAT(bench.summary(), HasSubstr("assumed"));
  HAL_I2C_DeInit(&bare);
  EXPECT_EQ(HAL_I2C_IsDeviceReady(&bare, plain << 1, 1, 10), HAL_BUSY);
}

TEST_F(Stm32, CubeMxNamesWorkWithoutTheirSources) {
  MX_I2C1_Init();
  EXPECT_EQ(HAL_I2C_IsDeviceReady(&hi2c1, plain << 1, 1, 10), HAL_OK);
  UART_HandleTypeDef uart{};
  const uint8_t text[] = "hello";
  testing::internal::CaptureStdout();
  HAL_UART_Transmit(&uart, text, 4, HAL_MAX_DELAY);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "hell");
  EXPECT_THROW(Error_Handler(), std::runtime_error);
}

TEST_F(Stm32, FailuresHaveTheirStatusAndErrorCode) {
  EXPECT_EQ(HAL_I2C_IsDeviceReady(&i2c, absent << 1, 3, 10), HAL_ERROR);
  EXPECT_EQ(bench.timing().nacks, 3);
  EXPECT_EQ(HAL_I2C_GetError(&i2c), HAL_I2C_ERROR_NONE);
  EXPECT_EQ(write(absent), HAL_ERROR);
  EXPECT_EQ(HAL_I2C_GetError(&i2c), HAL_I2C_ERROR_AF);
  bench.stick_bus(40ms);
  EXPECT_THAT(time_of([&] { EXPECT_EQ(write(plain), HAL_BUSY); }), AllOf(Ge(25ms), Lt(26ms)));
  EXPECT_EQ(write(plain, HAL_MAX_DELAY), HAL_OK);
  EXPECT_EQ(HAL_I2C_GetError(&i2c), HAL_I2C_ERROR_NONE);
}

TEST_F(Stm32, ATimeoutOfZeroFailsAtOnce) {
  EXPECT_EQ(time_of([&] { EXPECT_EQ(write(plain, 0), HAL_ERROR); }), 0us);
  EXPECT_EQ(HAL_I2C_GetError(&i2c), HAL_I2C_ERROR_TIMEOUT);
  EXPECT_EQ(bench.timing().transactions, 0);
  EXPECT_THAT(bench.summary(), HasSubstr("timeout of 0"));
}

// The second tick comes after 1.5 ms, in which the address, the register and 14 levels fit.
TEST_F(Stm32, ATransferThatTimesOutStopsThereAndLeavesTheBusBusy) {
  std::fill_n(levels, 28, 7);
  bench.run_for(500us);
  EXPECT_EQ(write(plain, 1), HAL_ERROR);
  EXPECT_EQ(HAL_I2C_GetError(&i2c), HAL_I2C_ERROR_TIMEOUT);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 13), 7);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 14), 0);
  EXPECT_EQ(write(plain), HAL_BUSY);
  EXPECT_THAT(bench.summary(), AllOf(HasSubstr("15 of its 29 bytes"), HasSubstr("no STOP")));
  HAL_I2C_Init(&i2c);
  EXPECT_EQ(write(plain, 3), HAL_OK);
}

TEST_F(Stm32, ClockSpeedIsReadByInitAndStopsAt400Kilohertz) {
  i2c.Init.ClockSpeed = 1000000;
  EXPECT_EQ(time_of([&] { write(plain); }), clocks_for(29) * 10us);
  HAL_I2C_Init(&i2c);
  EXPECT_EQ(time_of([&] { write(plain); }), clocks_for(29) * 2500ns);
  EXPECT_THAT(bench.summary(), HasSubstr("400 kHz at most"));
}

TEST_F(Stm32, TheNewerBlockHasItsOwnErrors) {
  I2C_HandleTypeDef newer{};
  newer.Init.Timing = 0x10802d9b;
  EXPECT_EQ(HAL_I2C_IsDeviceReady(&newer, absent << 1, 1, 10), HAL_ERROR);
  EXPECT_EQ(HAL_I2C_GetError(&newer), HAL_I2C_ERROR_TIMEOUT);
  EXPECT_EQ(HAL_I2C_Mem_Write(&newer, plain << 1, 0, I2C_MEMADD_SIZE_8BIT, levels, 0, 10),
            HAL_ERROR);
  EXPECT_EQ(HAL_I2C_Mem_Write(&i2c, plain << 1, 0, I2C_MEMADD_SIZE_8BIT, levels, 0, 10), HAL_OK);
  bench.stick_bus(40ms);
  EXPECT_EQ(HAL_I2C_Master_Transmit(&newer, plain << 1, levels, 1, 100), HAL_ERROR);
}

TEST_F(Stm32, DelayNeedsTheTick) {
  HAL_I2C_RegisterCallback(&i2c, HAL_I2C_MEM_TX_COMPLETE_CB_ID,
                           [](I2C_HandleTypeDef*) { HAL_Delay(1); });
  write_by_dma(plain);
  wait_for_bus();
  EXPECT_THAT(bench.summary(), HasSubstr("HAL_Delay() was called in an interrupt"));
  __disable_irq();
  EXPECT_THROW(HAL_Delay(1), std::runtime_error);
}

TEST_F(Stm32, DmaEndsLaterAndKeepsTheHandleBusy) {
  EXPECT_EQ(time_of([&] { EXPECT_EQ(write_by_dma(plain), HAL_OK); }), 0us);
  EXPECT_EQ(HAL_I2C_GetState(&i2c), HAL_I2C_STATE_BUSY_TX);
  EXPECT_EQ(HAL_I2C_GetMode(&i2c), HAL_I2C_MODE_MEM);
  EXPECT_EQ(write(plain), HAL_BUSY);
  bench.run_for(2ms);
  EXPECT_THAT(calls, ElementsAre());
  bench.run_for(1ms);
  EXPECT_THAT(calls, ElementsAre("written"));
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 2), 3);
}

TEST_F(Stm32, ARefusedDmaEndsInTheErrorCallback) {
  write_by_dma(absent);
  wait_for_bus();
  EXPECT_THAT(calls, ElementsAre("error"));
  EXPECT_EQ(HAL_I2C_GetError(&i2c), HAL_I2C_ERROR_AF);
}

TEST_F(Stm32, ABufferChangedUnderDmaIsRemarkedOn) {
  write_by_dma(plain);
  levels[27] = 9;
  wait_for_bus();
  EXPECT_THAT(bench.summary(), HasSubstr("A buffer changed"));
}

TEST_F(Stm32, ARegisteredCallbackReplacesTheWeakOne) {
  HAL_I2C_RegisterCallback(&i2c, HAL_I2C_MEM_TX_COMPLETE_CB_ID,
                           [](I2C_HandleTypeDef*) { calls.emplace_back("registered"); });
  write_by_dma(plain);
  wait_for_bus();
  EXPECT_THAT(calls, ElementsAre("registered"));
}

TEST_F(Stm32, FramesMakeOneTransaction) {
  uint8_t bytes[] = {lock, unlocked, 0};
  HAL_I2C_Master_Seq_Transmit_IT(&i2c, matrix << 1, bytes, 1, I2C_FIRST_FRAME);
  wait_for_bus();
  HAL_I2C_Master_Seq_Transmit_IT(&i2c, matrix << 1, bytes + 1, 1, I2C_LAST_FRAME);
  wait_for_bus();
  HAL_I2C_Master_Seq_Transmit_IT(&i2c, matrix << 1, bytes, 1, I2C_FIRST_FRAME);
  wait_for_bus();
  HAL_I2C_Master_Seq_Receive_IT(&i2c, matrix << 1, bytes + 2, 1, I2C_LAST_FRAME);
  wait_for_bus();
  EXPECT_EQ(bytes[2], unlocked);
  EXPECT_EQ(bench.timing().transactions, 2);
  EXPECT_THAT(calls, ElementsAre("sent", "sent", "sent", "received"));
}

TEST_F(Stm32, OtherFramesBeginWithARepeatedStart) {
  uint8_t bytes[] = {first_pwm, 1, first_pwm + 5, 2, lock, unlocked};
  const auto send = [&](uint8_t address, int first, int count, uint32_t frame) {
    EXPECT_EQ(HAL_I2C_Master_Seq_Transmit_IT(&i2c, address << 1, bytes + first, count, frame),
              HAL_OK);
    wait_for_bus();
  };
  send(plain, 0, 2, I2C_FIRST_FRAME);
  send(plain, 2, 1, I2C_OTHER_FRAME);
  send(plain, 3, 1, I2C_NEXT_FRAME);
  send(matrix, 4, 2, I2C_OTHER_AND_LAST_FRAME);
  EXPECT_EQ(bench.timing().transactions, 1);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 1), 0);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 5), 2);
  EXPECT_EQ(bench.read(matrix, 1, {lock}), std::vector<uint8_t>{unlocked});
}

TEST_F(Stm32, PinsAndExti) {
  HAL_GPIO_WritePin(GPIOB, GPIO_PIN_4 | GPIO_PIN_5, GPIO_PIN_RESET);
  EXPECT_TRUE(sdb_is_low());
  HAL_GPIO_TogglePin(GPIOB, GPIO_PIN_5);
  const GPIO_InitTypeDef intb{GPIO_PIN_3, GPIO_MODE_IT_FALLING, GPIO_PULLUP, 0, 0};
  HAL_GPIO_Init(GPIOC, &intb);
  start_detecting_an_open_led();
  HAL_Delay(5);
  EXPECT_EQ(HAL_GPIO_ReadPin(GPIOC, GPIO_PIN_3), GPIO_PIN_RESET);
  EXPECT_THAT(calls, ElementsAre("fell 8"));
}

TEST_F(Stm32, DelayEndsOnTheTickAfterNext) {
  bench.run_for(300us);
  HAL_Delay(1);
  EXPECT_EQ(bench.now(), 2ms);
}

TEST(Stm32Buses, DmaTransfersOverlapEachAtItsOwnClock) {
  board bench;
  chip_handle& first = bench.add("3235a@0x3c,bus=1");
  chip_handle& second = bench.add("3235a@0x3c,bus=2");
  calls.clear();
  constexpr uint8_t plain = 0x3c, first_pwm = 0x05;
  constexpr int clocks = 9 * 30 + 3;  // the address, the register and 28 levels; START, STOP, pause
  I2C_HandleTypeDef slow{};
  slow.Instance = I2C1;
  slow.Init.ClockSpeed = 100000;
  I2C_HandleTypeDef fast = hi2c2;
  fast.Init.ClockSpeed = 400000;
  uint8_t levels[28] = {1};
  uint8_t others[28] = {9};
  EXPECT_EQ(HAL_I2C_Mem_Write_DMA(&slow, plain << 1, first_pwm, I2C_MEMADD_SIZE_8BIT, levels, 28),
            HAL_OK);
  EXPECT_EQ(HAL_I2C_Mem_Write_DMA(&fast, plain << 1, first_pwm, I2C_MEMADD_SIZE_8BIT, others, 28),
            HAL_OK);
  bench.run_until([] { return calls.size() == 1; }, 10ms);
  EXPECT_EQ(bench.now(), clocks * 2500ns);
  EXPECT_EQ(HAL_I2C_GetState(&fast), HAL_I2C_STATE_READY);
  EXPECT_EQ(HAL_I2C_GetState(&slow), HAL_I2C_STATE_BUSY_TX);
  bench.run_until([] { return calls.size() == 2; }, 10ms);
  EXPECT_EQ(bench.now(), clocks * 10us);
  EXPECT_EQ(first.peek(0, first_pwm), 1);
  EXPECT_EQ(second.peek(0, first_pwm), 9);
}

}  // namespace
}  // namespace is31sim::tests
