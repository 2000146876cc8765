/* The device extension. */
#ifndef PLUGIN_DEVICE_H
#define PLUGIN_DEVICE_H

#include "dosplug-device.h"

extern const DosplugDeviceApi plugin_device_api;

#endif
