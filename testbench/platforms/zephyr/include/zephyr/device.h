/* Zephyr's devices and their start-up. */
#pragma once

#include <zephyr/devicetree.h>
#include <zephyr/sys/util.h>

#ifdef __cplusplus
extern "C" {
#endif

struct device {
  const char* name;
  const void* config;
  const void* api;
  void* data;
};

/* The config of one of the board's controllers. */
struct is31sim_controller {
  uint32_t clock_frequency; /* 0 where the devicetree gives none */
  int bus;                  /* -1 for the board's default */
};

bool device_is_ready(const struct device* dev);
const struct device* device_get_binding(const char* name);

/* Starts every device on the present board, with its data as at power-on; once for each board. A
 * program does so before main. In a test, device_is_ready() and the LED calls do. */
void is31sim_zephyr_boot(void);

enum is31sim_init_level {
  IS31SIM_INIT_EARLY,
  IS31SIM_INIT_PRE_KERNEL_1,
  IS31SIM_INIT_PRE_KERNEL_2,
  IS31SIM_INIT_POST_KERNEL,
  IS31SIM_INIT_APPLICATION
};

/* The priority is text, so that a CONFIG_ name which nobody defined compiles, and means 90. */
void is31sim_zephyr_register(const struct device* dev, size_t data_size,
                             int (*init)(const struct device*), enum is31sim_init_level level,
                             const char* priority, int order);

#define IS31SIM_AT_LOAD(name) \
  __attribute__((constructor(200))) static void UTIL_CAT(is31sim_load_, name)(void)

#define IS31SIM_DEVICE(id, name, init, data, config, level, priority, api, order)        \
  DEVICE_DECLARE(id);                                                                    \
  const struct device DEVICE_NAME_GET(id) = {name, config, api, data};                   \
  IS31SIM_AT_LOAD(id) {                                                                  \
    is31sim_zephyr_register(DEVICE_GET(id), __builtin_object_size(data, 0), init,        \
                            UTIL_CAT(IS31SIM_INIT_, level), STRINGIFY(priority), order); \
  }

#define DEVICE_NAME_GET(id) UTIL_CAT(is31sim_device_, id)
#define DEVICE_DECLARE(id) extern const struct device DEVICE_NAME_GET(id)
#define DEVICE_GET(id) (&DEVICE_NAME_GET(id))
#define DEVICE_DEFINE(id, name, init, pm, data, config, level, priority, api) \
  IS31SIM_DEVICE(id, name, init, data, config, level, priority, api, 0)

#define DEVICE_DT_NAME(node) DT_PROP_OR(node, label, DT_NODE_FULL_NAME(node))
#define DEVICE_DT_DEFINE(node, init, pm, data, config, level, priority, api)           \
  IS31SIM_DEVICE(node, DEVICE_DT_NAME(node), init, data, config, level, priority, api, \
                 DT_DEP_ORD(node))
#define DEVICE_DT_INST_DEFINE(inst, ...) DEVICE_DT_DEFINE(DT_DRV_INST(inst), __VA_ARGS__)

#define DEVICE_DT_GET DEVICE_GET
#define DEVICE_DT_INST_GET(inst) DEVICE_DT_GET(DT_DRV_INST(inst))
#define DEVICE_DT_GET_OR_NULL(node) \
  COND_CODE_1(DT_NODE_HAS_STATUS_OKAY(node), (DEVICE_DT_GET(node)), (NULL))
#define DEVICE_DT_GET_ONE(compatible) DEVICE_DT_GET(DT_INST(0, compatible))
#define DEVICE_DT_GET_ANY(compatible) DEVICE_DT_GET_OR_NULL(DT_INST(0, compatible))

#define DEVICE_API(kind, name) const struct kind##_driver_api name
#define DEVICE_API_GET(kind, dev) ((const struct kind##_driver_api*)(dev)->api)

/* The cast lets both forms of the function through: with a device, as in old Zephyr, and without.
 */
#define SYS_INIT(init, level, priority)                                                     \
  IS31SIM_AT_LOAD(init) {                                                                   \
    is31sim_zephyr_register(NULL, 0, (int (*)(const struct device*))(void (*)(void))(init), \
                            IS31SIM_INIT_##level, STRINGIFY(priority), 0);                  \
  }

#ifdef DT_FOREACH_NODE
#define IS31SIM_DECLARE_DEVICE(node) DEVICE_DECLARE(node);
DT_FOREACH_NODE(IS31SIM_DECLARE_DEVICE)
#endif

#ifdef __cplusplus
}
#endif
