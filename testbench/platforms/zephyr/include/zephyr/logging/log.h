/* Zephyr's logging and printk, on standard output. */
#pragma once

#include <stdio.h>
#include <zephyr/sys/util.h>

#define LOG_LEVEL_NONE 0
#define LOG_LEVEL_ERR 1
#define LOG_LEVEL_WRN 2
#define LOG_LEVEL_INF 3
#define LOG_LEVEL_DBG 4

#ifdef __cplusplus
extern "C" {
#endif

/* The level is kept as text, so that a CONFIG_ name which nobody defined compiles, and means INF.
 */
struct is31sim_log_module {
  const char* name;
  const char* level;
};

void is31sim_zephyr_log(const struct is31sim_log_module* module, int level, const char* format,
                        ...);
void is31sim_zephyr_hexdump(const struct is31sim_log_module* module, int level, const void* data,
                            size_t size, const char* title);

#ifdef __cplusplus
}
#endif

#define IS31SIM_LOG_MODULE(name, level, ...) \
  __maybe_unused static const struct is31sim_log_module is31sim_log = {#name, STRINGIFY(level)}
#define LOG_MODULE_REGISTER(...) IS31SIM_LOG_MODULE(__VA_ARGS__, LOG_LEVEL, ~)
#define LOG_MODULE_DECLARE LOG_MODULE_REGISTER

#define LOG_ERR(...) is31sim_zephyr_log(&is31sim_log, LOG_LEVEL_ERR, __VA_ARGS__)
#define LOG_WRN(...) is31sim_zephyr_log(&is31sim_log, LOG_LEVEL_WRN, __VA_ARGS__)
#define LOG_INF(...) is31sim_zephyr_log(&is31sim_log, LOG_LEVEL_INF, __VA_ARGS__)
#define LOG_DBG(...) is31sim_zephyr_log(&is31sim_log, LOG_LEVEL_DBG, __VA_ARGS__)
#define LOG_HEXDUMP_ERR(...) is31sim_zephyr_hexdump(&is31sim_log, LOG_LEVEL_ERR, __VA_ARGS__)
#define LOG_HEXDUMP_WRN(...) is31sim_zephyr_hexdump(&is31sim_log, LOG_LEVEL_WRN, __VA_ARGS__)
#define LOG_HEXDUMP_INF(...) is31sim_zephyr_hexdump(&is31sim_log, LOG_LEVEL_INF, __VA_ARGS__)
#define LOG_HEXDUMP_DBG(...) is31sim_zephyr_hexdump(&is31sim_log, LOG_LEVEL_DBG, __VA_ARGS__)
#define LOG_ERR_DEVICE_NOT_READY(dev) LOG_ERR("%s device not ready", (dev)->name)
#define LOG_PRINTK printf
#define log_strdup(text) (text)

#define printk printf
#define snprintk snprintf
