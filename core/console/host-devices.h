/* Character devices that the host implements. To the rest of DOS they are ports, like AUX. */
#ifndef CORE_CONSOLE_HOST_DEVICES_H
#define CORE_CONSOLE_HOST_DEVICES_H

#include "core/console/devices.h"
#include "dosplug-device.h"

struct HostDevice
{
  Device device;
  DosplugDevice callbacks;
  bool is_open; /* as the host was last told */
};

typedef struct
{
  HostDevice all[DOSPLUG_DEVICE_LIMIT];
  uint8_t count;
} HostDevices;

/* Before DOS is installed, and while there is room. `name` is padded with blanks. */
void host_device_add (Dos *dos, const char name[DEVICE_NAME_SIZE], const DosplugDevice *callbacks);
/* Tells the host of the devices that have been opened or closed. */
void host_devices_notify (Dos *dos);

/* As input_read and input_peek. */
int32_t host_device_read (const HostDevice *device, uint8_t *data, uint32_t count);
int32_t host_device_peek (const HostDevice *device);
/* NOT_READY if it can take nothing yet. */
DosError host_device_write (const HostDevice *device, const uint8_t *data, uint32_t count,
                            uint32_t *done);
bool host_device_is_busy (const HostDevice *device);
/* 4402h and 4403h. */
DosError host_device_control (Dos *dos, const HostDevice *device, bool writes, Registers *r);

#endif
