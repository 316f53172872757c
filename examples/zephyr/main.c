/* Lights the first eight outputs, one after another. */
#include <zephyr/drivers/led.h>
#include <zephyr/kernel.h>

int main(void) {
  const struct device* panel = DEVICE_DT_GET(DT_NODELABEL(panel));
  if (!device_is_ready(panel)) {
    return -ENODEV;
  }
  for (uint32_t led = 0; led < 8; ++led) {
    led_on(panel, led);
    k_msleep(50);
  }
  return 0;
}
