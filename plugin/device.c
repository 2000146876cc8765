/* Implements the device extension: it checks a host's device, and adds it through
 * core/console/host-devices.c. */
#include "plugin/device.h"

#include <string.h>

#include "core/files/names.h"
#include "plugin/instance.h"

/* The first version of the structure ended here. */
#define SMALLEST_DEVICE (offsetof (DosplugDevice, close) + sizeof (void (*) (void)))

/* Only ASCII, which means the same whatever code page is set later. */
static bool
parse_name (const char *text, char name[DEVICE_NAME_SIZE])
{
  const size_t length = strlen (text);

  memset (name, ' ', DEVICE_NAME_SIZE);
  for (size_t i = 0; i < MIN (length, DEVICE_NAME_SIZE); i++)
    {
      if (!g_ascii_isgraph (text[i]) || !name_allows (text[i]) || strchr ("*?.", text[i]))
        return false;
      name[i] = g_ascii_toupper (text[i]);
    }
  return length && length <= DEVICE_NAME_SIZE;
}

static bool
is_taken (const Dos *dos, const char name[DEVICE_NAME_SIZE])
{
  for (size_t i = 0; i < dos->host_devices.count; i++)
    if (memcmp (name, dos->host_devices.all[i].device.name, DEVICE_NAME_SIZE) == 0)
      return true;
  for (DeviceId id = 0; id < DEVICE_EMS; id++)
    if (memcmp (name, device_of (id)->name, DEVICE_NAME_SIZE) == 0)
      return device_of (id)->driver != DRIVER_PORT;
  return false;
}

static DosplugStatus
add (Dosplug *instance, const DosplugDevice *device)
{
  Dos *dos = &instance->dos;
  DosplugDevice known = { 0 };
  char name[DEVICE_NAME_SIZE];

  if (!device || device->size < SMALLEST_DEVICE || !device->name)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID, "a device needs its size and a name");
  if (dos->kernel.shell)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID,
                          "device %s: devices must be added before the start", device->name);
  if (!parse_name (device->name, name))
    return instance_fail (instance, DOSPLUG_ERROR_INVALID,
                          "device '%s': a name is 1 to 8 ASCII characters that DOS allows",
                          device->name);
  if (is_taken (dos, name))
    return instance_fail (instance, DOSPLUG_ERROR_INVALID, "device %s: the name is taken",
                          device->name);
  if (dos->host_devices.count == DOSPLUG_DEVICE_LIMIT)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID, "device %s: %d devices are the most",
                          device->name, DOSPLUG_DEVICE_LIMIT);
  memcpy (&known, device, MIN (device->size, sizeof known));
  known.name = NULL;
  host_device_add (dos, name, &known);
  return DOSPLUG_OK;
}

const DosplugDeviceApi plugin_device_api = { .size = sizeof plugin_device_api, .add = add };
