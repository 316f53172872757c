/* Device power management, as when CONFIG_PM_DEVICE is off. */
#pragma once

#include <zephyr/device.h>

enum pm_device_action {
  PM_DEVICE_ACTION_SUSPEND,
  PM_DEVICE_ACTION_RESUME,
  PM_DEVICE_ACTION_TURN_OFF,
  PM_DEVICE_ACTION_TURN_ON
};

typedef int (*pm_device_action_cb_t)(const struct device* dev, enum pm_device_action action);

static inline int pm_device_driver_init(const struct device* dev, pm_device_action_cb_t act) {
  const int status = act(dev, PM_DEVICE_ACTION_TURN_ON);
  return status < 0 && status != -ENOTSUP ? status : act(dev, PM_DEVICE_ACTION_RESUME);
}

#define PM_DEVICE_DT_DEFINE(...)
#define PM_DEVICE_DT_INST_DEFINE(...)
#define PM_DEVICE_DT_GET(node) NULL
#define PM_DEVICE_DT_INST_GET(inst) NULL
