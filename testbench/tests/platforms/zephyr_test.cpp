#include <zephyr/drivers/led.h>

#include "testbench/tests/platforms/wired_board.h"
#include "testbench/tests/platforms/zephyr_driver.h"
#include "testbench/tests/support/command.h"

#define DT_DRV_COMPAT test_leds
LOG_MODULE_REGISTER(test, CONFIG_LED_LOG_LEVEL);

namespace is31sim::tests {
namespace {

const device* const leds = DEVICE_DT_GET(DT_ALIAS(status_leds));
const device* const missing = DEVICE_DT_GET(DT_NODELABEL(missing));
const test_config& config_of(const device* dev) {
  return *static_cast<const test_config*>(dev->config);
}
int starts_of(const device* dev) { return static_cast<test_data*>(dev->data)->starts; }

std::vector<std::string> events;

int note_early() {
  events.push_back("early " + std::to_string(starts_of(leds)));
  return 0;
}
int note_late() {
  events.push_back("late " + std::to_string(starts_of(leds)));
  return 0;
}
SYS_INIT(note_late, POST_KERNEL, CONFIG_LATE_PRIORITY);
SYS_INIT(note_early, PRE_KERNEL_1, 99);

void note_work(k_work* /*work*/) { events.emplace_back(k_is_in_isr() ? "work in isr" : "work"); }

class Zephyr : public wired_board {
 protected:
  Zephyr() : wired_board("P0.12", "PB3") { events.clear(); }

  const i2c_dt_spec& i2c = config_of(leds).i2c;
};

TEST(ZephyrDevicetree, NodesAndInstances) {
  EXPECT_EQ(DT_NUM_INST_STATUS_OKAY(test_leds), 2);
  EXPECT_EQ(DT_NUM_INST_STATUS_OKAY(no_such), 0);
  EXPECT_EQ(DT_INST_REG_ADDR(1), 0x21);
  EXPECT_EQ(DEVICE_DT_GET_ANY(other_leds), missing);
  const device* const spare = DEVICE_DT_GET_OR_NULL(DT_NODELABEL(spare));
  EXPECT_EQ(spare, nullptr);
  EXPECT_TRUE(DT_NODE_EXISTS(DT_PATH(soc, i2c1, leds_3d)));
  EXPECT_FALSE(DT_NODE_EXISTS(DT_NODELABEL(no_such)));
  EXPECT_STREQ(config_of(leds).i2c.bus->name, "i2c1");
  EXPECT_EQ(DT_INST_CHILD_NUM(0), 3);
  EXPECT_THAT(config_of(leds).colours, ElementsAre(1, 2, 3, 9));
}

TEST(ZephyrDevicetree, APathMayBeLong) {
  EXPECT_STREQ(DT_NODE_FULL_NAME(DT_PATH(soc, i2c1, leds_3c, red)), "red");
  EXPECT_FALSE(DT_NODE_EXISTS(DT_PATH(soc, i2c1, leds_3c, no_such)));
  EXPECT_TRUE(DT_SAME_NODE(DT_PATH(a, b, c, d, e, f, g, h, i), DT_NODELABEL(deep)));
  EXPECT_STREQ(DT_NODE_FULL_NAME(DT_PATH(a)), "a");
  EXPECT_STREQ(STRINGIFY(CONCAT(a, _, DT_DRV_COMPAT)), "a_test_leds");
}

TEST(ZephyrDevicetree, PropertiesFromTheOverlayAndTheBindings) {
  EXPECT_EQ(DT_INST_ENUM_IDX(0, mode), 1);
  EXPECT_EQ(DT_INST_ENUM_IDX(1, mode), 0);
  EXPECT_STREQ(STRINGIFY(DT_INST_STRING_UPPER_TOKEN(0, mode)), "VERY_DIM");
  EXPECT_TRUE(DT_INST_PROP(0, inverted));
  EXPECT_FALSE(DT_INST_PROP(1, inverted));
  EXPECT_EQ(DT_INST_PROP(1, limit), 128);
  EXPECT_EQ(DT_INST_PROP_OR(0, no_such, 7), 7);
  EXPECT_THAT(config_of(leds).map, ElementsAre(1, 10, 255));
  EXPECT_THAT(config_of(missing).map, ElementsAre(4, 5, 0));
  EXPECT_EQ(config_of(leds).intb.dt_flags, 0x11);
  EXPECT_EQ(config_of(missing).sdb.port, nullptr);
  EXPECT_TRUE(IS_ENABLED(CONFIG_LED));
  EXPECT_FALSE(IS_ENABLED(CONFIG_SHELL));
}

TEST(ZephyrDevicetree, TheIs31fl3733NeedsNoBinding) {
  EXPECT_EQ(DT_PROP(DT_NODELABEL(matrix), current_limit), 255);
  EXPECT_EQ(DT_ENUM_IDX(DT_NODELABEL(matrix), sync_mode), 2);
}

TEST(ZephyrDevicetree, ADriverWithNoOverlayIsToldSo) {
  const sandbox folder;
  folder.write("a.c", "#include <zephyr/device.h>\nDT_INST_FOREACH_STATUS_OKAY(EACH)\n");
  const std::string headers = shell_word(ZEPHYR_HEADERS);
  EXPECT_THAT(folder.run("cc -fsyntax-only a.c -I" + headers).err, HasSubstr("write app.overlay"));
}

TEST(ZephyrDevicetree, AFaultyOverlayIsRefusedAtItsLine) {
  const sandbox folder;
  folder.write("b/x.yaml",
               "compatible: x\nproperties:\n  size:\n    required: true\n    enum: [1, 2]\n");
  const auto error_for = [&](const std::string& body) {
    folder.write("in.dts", "# 1 \"app.overlay\"\n&i2c0 {\n a {\n" + body);
    const command_result result = folder.run(shell_word(DEVICETREE_TOOL) + " in.dts out b");
    EXPECT_EQ(result.status, 2);
    return result.err;
  };
  EXPECT_THAT(error_for("reg = 5;\n"), HasSubstr("app.overlay:3: expected a value"));
  EXPECT_THAT(error_for("reg = <5>;\n"), HasSubstr("the end of the file"));
  EXPECT_THAT(error_for("label = \"open;\n"), HasSubstr("app.overlay:3: expected a string"));
  EXPECT_THAT(error_for("compatible = \"x\"; }; };"),
              HasSubstr("app.overlay:2: a needs the property 'size'"));
  EXPECT_THAT(error_for("compatible = \"x\";\nsize = <3>; }; };"),
              HasSubstr("app.overlay:4: size cannot be 3; use 1 or 2"));
  EXPECT_FALSE(folder.has("out.h"));
}

TEST(ZephyrBoot, EachBoardStartsTheDevicesAfreshAndInOrder) {
  for (int turn = 0; turn < 2; ++turn) {
    board fresh;
    fresh.add(part::is31fl3235a, 0x3c);
    events.clear();
    EXPECT_TRUE(device_is_ready(leds));
    EXPECT_FALSE(device_is_ready(missing));
    EXPECT_EQ(device_get_binding("leds@3c"), leds);
    EXPECT_THAT(events, ElementsAre("early 100", "late 101"));
  }
}

TEST_F(Zephyr, LedCallsReachTheDriverOrSayWhyNot) {
  EXPECT_EQ(led_on(leds, 2), 0);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 2), 100);
  EXPECT_EQ(led_set_brightness(leds, 2, 101), -EINVAL);
  EXPECT_EQ(led_blink(leds, 2, 1, 1), -ENOSYS);
  EXPECT_EQ(led_off(missing, 0), -EIO);
}

TEST_F(Zephyr, ABurstIsOneMessageAtTheConfiguredClock) {
  const uint8_t levels[] = {1, 2};
  const auto burst = [&] { i2c_burst_write_dt(&i2c, first_pwm, levels, 2); };
  EXPECT_EQ(time_of(burst), clocks_for(3) * 10us);
  EXPECT_EQ(i2c_configure(i2c.bus, I2C_MODE_CONTROLLER | I2C_SPEED_SET(I2C_SPEED_FAST)), 0);
  EXPECT_EQ(time_of(burst), clocks_for(3) * 2500ns);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 1), 2);
}

TEST_F(Zephyr, MessagesPartAtAStopAndMayEndInACallback) {
  uint8_t bytes[] = {lock, unlocked, 0};
  i2c_msg messages[] = {
      {bytes, 2, I2C_MSG_STOP}, {bytes, 1, I2C_MSG_WRITE}, {bytes + 2, 1, I2C_MSG_READ}};
  EXPECT_EQ(i2c_transfer(i2c.bus, messages, 3, matrix), 0);
  EXPECT_EQ(std::exchange(bytes[2], 0), unlocked);

  K_SEM_DEFINE(done, 0, 1);
  const i2c_callback_t give = [](const device*, int, void* it) {
    k_sem_give(static_cast<k_sem*>(it));
  };
  EXPECT_EQ(i2c_transfer_cb(i2c.bus, messages, 3, matrix, give, &done), 0);
  EXPECT_EQ(k_sem_take(&done, K_NO_WAIT), -EBUSY);
  EXPECT_EQ(k_sem_take(&done, K_FOREVER), 0);
  EXPECT_EQ(k_sem_take(&done, K_MSEC(1)), -EAGAIN);
  EXPECT_EQ(bytes[2], unlocked);
  EXPECT_EQ(bench.timing().transactions, 4);
}

TEST_F(Zephyr, AnActiveLowPinIsInverted) {
  const gpio_dt_spec& sdb = config_of(leds).sdb;
  gpio_pin_configure_dt(&sdb, GPIO_OUTPUT_ACTIVE);
  EXPECT_TRUE(sdb_is_low());
  gpio_pin_set_dt(&sdb, 0);
  EXPECT_FALSE(sdb_is_low());
}

TEST_F(Zephyr, AnInterruptHandsWorkToTheThread) {
  static K_WORK_DEFINE(work, note_work);
  const gpio_dt_spec& intb = config_of(leds).intb;
  gpio_callback callback;
  gpio_init_callback(
      &callback, [](const device*, gpio_callback*, gpio_port_pins_t) { k_work_submit(&work); },
      BIT(intb.pin));
  gpio_pin_configure_dt(&intb, GPIO_INPUT);
  gpio_add_callback_dt(&intb, &callback);
  gpio_pin_interrupt_configure_dt(&intb, GPIO_INT_EDGE_TO_ACTIVE);
  start_detecting_an_open_led();
  EXPECT_EQ(time_of([] { k_msleep(5); }), 5ms);
  EXPECT_EQ(gpio_pin_get_dt(&intb), 1);
  release_intb();
  k_msleep(1);
  EXPECT_THAT(events, ElementsAre("work"));
}

TEST_F(Zephyr, DelayedWorkWaitsForItsTimeAndForTheMutex) {
  K_WORK_DELAYABLE_DEFINE(work, note_work);
  K_MUTEX_DEFINE(mutex);
  EXPECT_EQ(k_work_schedule(&work, K_MSEC(5)), 1);
  EXPECT_EQ(k_work_schedule(&work, K_MSEC(1)), 0);
  k_msleep(4);
  k_mutex_lock(&mutex, K_FOREVER);
  k_msleep(4);
  EXPECT_THAT(events, ElementsAre());
  k_mutex_unlock(&mutex);
  EXPECT_THAT(events, ElementsAre("work"));
  EXPECT_EQ(k_mutex_unlock(&mutex), -EINVAL);
}

TEST_F(Zephyr, AnInterruptMayNotWait) {
  const k_timer_expiry_t expired = [](k_timer* /*timer*/) {
    K_MUTEX_DEFINE(mutex);
    K_SEM_DEFINE(semaphore, 1, 1);
    EXPECT_THROW(k_msleep(1), std::runtime_error);
    EXPECT_THROW(k_mutex_lock(&mutex, K_NO_WAIT), std::runtime_error);
    EXPECT_THROW(k_sem_take(&semaphore, K_FOREVER), std::runtime_error);
    EXPECT_EQ(k_sem_take(&semaphore, K_NO_WAIT), 0);
    i2c_reg_write_byte_dt(&config_of(leds).i2c, first_pwm, 1);
  };
  K_TIMER_DEFINE(timer, expired, nullptr);
  k_timer_start(&timer, K_MSEC(1), K_NO_WAIT);
  k_msleep(2);
  EXPECT_THAT(bench.summary(), HasSubstr("An I2C transfer was made in an interrupt"));
}

TEST_F(Zephyr, APeriodicTimerCountsUntilItIsStopped) {
  K_TIMER_DEFINE(timer, nullptr, nullptr);
  k_timer_start(&timer, K_MSEC(5), K_MSEC(2));
  EXPECT_EQ(k_timer_status_sync(&timer), 1U);
  EXPECT_EQ(k_uptime_get(), 5);
  k_msleep(7);
  k_timer_stop(&timer);
  k_msleep(7);
  EXPECT_EQ(k_timer_status_get(&timer), 3U);
}

TEST_F(Zephyr, LogsAtTheConfiguredLevelAndFailsAnAssertion) {
  ::testing::internal::CaptureStdout();
  LOG_WRN("%d left", 3);
  LOG_INF("unheard");
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "[0.000000] <wrn> test: 3 left\n");
  EXPECT_THROW(__ASSERT(bench.now() > 1s, "too early"), std::runtime_error);
}

TEST_F(Zephyr, EachControllerHasItsBusClockAndBackgroundTransfer) {
  chip_handle& first = bench.add("3235a@0x3c,bus=1");
  chip_handle& third = bench.add("3235a@0x3c,bus=3");
  uint8_t dim[] = {first_pwm, 1};
  uint8_t bright[] = {first_pwm, 200};
  i2c_msg messages[] = {{dim, 2, I2C_MSG_WRITE}, {bright, 2, I2C_MSG_WRITE}};
  const i2c_callback_t note = [](const device* bus, int result, void* /*context*/) {
    events.push_back(bus->name + (" " + std::to_string(result)));
  };
  EXPECT_EQ(
      i2c_transfer_cb(DEVICE_DT_GET(DT_NODELABEL(i2c1)), &messages[0], 1, plain, note, nullptr), 0);
  EXPECT_EQ(
      i2c_transfer_cb(DEVICE_DT_GET(DT_NODELABEL(i2c3)), &messages[1], 1, plain, note, nullptr), 0);
  bench.run_until([] { return events.size() == 1; }, 1ms);
  EXPECT_EQ(bench.now(), clocks_for(2) * 2500ns);  // only i2c1 has a clock-frequency
  bench.run_until([] { return events.size() == 2; }, 1ms);
  EXPECT_EQ(bench.now(), clocks_for(2) * 10us);
  EXPECT_THAT(events, ElementsAre("i2c3 0", "i2c1 0"));
  EXPECT_EQ(first.peek(0, first_pwm), 1);
  EXPECT_EQ(third.peek(0, first_pwm), 200);
}

}  // namespace
}  // namespace is31sim::tests
