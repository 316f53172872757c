// Start-up, the LED calls and logging.
#include <fmt/format.h>
#include <zephyr/drivers/led.h>
#include <zephyr/drivers/led_strip.h>
#include <zephyr/logging/log.h>

#include <algorithm>
#include <cctype>
#include <cstdarg>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "testbench/platforms/runtime/platform.h"

namespace {

constexpr int default_priority = 90;  // that of LED drivers

struct init_entry {
  std::tuple<int, int, int> rank;
  const device* dev;
  int (*init)(const device*);
  size_t data_size;
  std::vector<char> power_on_data;
};

std::vector<init_entry>& init_entries() {
  static std::vector<init_entry> entries;
  return entries;
}

struct booted_devices {
  bool booted = false;
  std::set<const device*> ready;
};

int number_or(const char* text, int otherwise) {
  text += strspn(text, "( ");
  return isdigit(*text) != 0 ? atoi(text) : otherwise;
}

// Drivers cache the chip's state, so each new board starts with their data reset.
void restore_power_on_data(init_entry& entry) {
  if (entry.data_size == 0) {
    return;
  }
  char* data = static_cast<char*>(entry.dev->data);
  if (entry.power_on_data.empty()) {
    entry.power_on_data.assign(data, data + entry.data_size);
  }
  std::copy(entry.power_on_data.begin(), entry.power_on_data.end(), data);
}

template <typename Api>
const Api& api_of(const device* dev) {
  is31sim_zephyr_boot();
  return *static_cast<const Api*>(dev->api);
}

template <typename Api, typename Function, typename... Arguments>
int call_driver(Function Api::*call, const device* dev, Arguments... arguments) {
  const Function function = api_of<Api>(dev).*call;
  return function == nullptr ? -ENOSYS : function(dev, arguments...);
}

bool is_logged(const is31sim_log_module* module, int level) {
  return level <= number_or(module->level, LOG_LEVEL_INF);
}

}  // namespace

void is31sim_zephyr_register(const device* dev, size_t data_size, int (*init)(const device*),
                             is31sim_init_level level, const char* priority, int order) {
  const bool has_data = dev != nullptr && dev->data != nullptr && data_size != SIZE_MAX;
  init_entry entry{{level, number_or(priority, default_priority), order},
                   dev,
                   init,
                   has_data ? data_size : 0,
                   {}};
  auto& entries = init_entries();
  const auto later = std::find_if(entries.begin(), entries.end(),
                                  [&](const init_entry& other) { return other.rank > entry.rank; });
  entries.insert(later, std::move(entry));
}

void is31sim_zephyr_boot() {
  auto& devices = is31sim::platforms::board_state<booted_devices>();
  if (std::exchange(devices.booted, true)) {
    return;
  }
  std::for_each(init_entries().begin(), init_entries().end(), restore_power_on_data);
  for (const init_entry& entry : init_entries()) {
    const int status = entry.init == nullptr ? 0 : entry.init(entry.dev);
    if (entry.dev != nullptr && status == 0) {
      devices.ready.insert(entry.dev);
    } else if (entry.dev != nullptr) {
      is31sim::platforms::remark(
          fmt::format("Device {} is not ready: its init returned {}.", entry.dev->name, status));
    }
  }
}

bool device_is_ready(const device* dev) {
  is31sim_zephyr_boot();
  const bool ready = is31sim::platforms::board_state<booted_devices>().ready.count(dev) != 0;
  if (!ready) {
    is31sim::platforms::poll();
  }
  return ready;
}

const device* device_get_binding(const char* name) {
  for (const init_entry& entry : init_entries()) {
    if (name != nullptr && entry.dev != nullptr && strcmp(entry.dev->name, name) == 0) {
      return device_is_ready(entry.dev) ? entry.dev : nullptr;
    }
  }
  return nullptr;
}

int led_on(const device* dev, uint32_t led) {
  const auto on = api_of<led_driver_api>(dev).on;
  return on != nullptr ? on(dev, led)
                       : call_driver(&led_driver_api::set_brightness, dev, led, LED_BRIGHTNESS_MAX);
}

int led_off(const device* dev, uint32_t led) {
  const auto off = api_of<led_driver_api>(dev).off;
  return off != nullptr ? off(dev, led) : call_driver(&led_driver_api::set_brightness, dev, led, 0);
}

int led_set_brightness(const device* dev, uint32_t led, uint8_t percent) {
  if (percent > LED_BRIGHTNESS_MAX) {
    return -EINVAL;
  }
  if (const auto set = api_of<led_driver_api>(dev).set_brightness; set != nullptr) {
    return set(dev, led, percent);
  }
  return call_driver(percent != 0 ? &led_driver_api::on : &led_driver_api::off, dev, led);
}

int led_blink(const device* dev, uint32_t led, uint32_t on_ms, uint32_t off_ms) {
  return call_driver(&led_driver_api::blink, dev, led, on_ms, off_ms);
}

int led_get_info(const device* dev, uint32_t led, const led_info** info) {
  *info = nullptr;
  return call_driver(&led_driver_api::get_info, dev, led, info);
}

int led_set_color(const device* dev, uint32_t led, uint8_t count, const uint8_t* color) {
  return call_driver(&led_driver_api::set_color, dev, led, count, color);
}

int led_write_channels(const device* dev, uint32_t first, uint32_t count, const uint8_t* values) {
  return call_driver(&led_driver_api::write_channels, dev, first, count, values);
}

int led_set_channel(const device* dev, uint32_t channel, uint8_t value) {
  return led_write_channels(dev, channel, 1, &value);
}

int led_strip_update_rgb(const device* dev, led_rgb* pixels, size_t count) {
  if (api_of<led_strip_driver_api>(dev).length != nullptr && count > led_strip_length(dev)) {
    return -ERANGE;
  }
  return call_driver(&led_strip_driver_api::update_rgb, dev, pixels, count);
}

int led_strip_update_channels(const device* dev, uint8_t* channels, size_t count) {
  return call_driver(&led_strip_driver_api::update_channels, dev, channels, count);
}

size_t led_strip_length(const device* dev) { return api_of<led_strip_driver_api>(dev).length(dev); }

void is31sim_zephyr_log(const is31sim_log_module* module, int level, const char* format, ...) {
  if (!is_logged(module, level)) {
    return;
  }
  constexpr const char* level_names[] = {"", "err", "wrn", "inf", "dbg"};
  const std::chrono::duration<double> time = is31sim::platforms::now();
  printf("[%.6f] <%s> %s: ", time.count(), level_names[level], module->name);
  va_list arguments;
  va_start(arguments, format);
  vprintf(format, arguments);
  va_end(arguments);
  putchar('\n');
}

void is31sim_zephyr_hexdump(const is31sim_log_module* module, int level, const void* data,
                            size_t size, const char* title) {
  if (!is_logged(module, level)) {
    return;
  }
  std::string line = title;
  for (size_t at = 0; at < size; ++at) {
    line += fmt::format(" {:02x}", static_cast<const uint8_t*>(data)[at]);
  }
  is31sim_zephyr_log(module, level, "%s", line.c_str());
}

void is31sim_zephyr_fail(const char* why) { is31sim::platforms::fail_program(why); }
