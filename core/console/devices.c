/* Defines DOS's own character devices, and finds a device by name or address in the device
 * chain. */
#include "core/console/devices.h"

#include <string.h>

#include "core/disks/cdrom.h"
#include "core/dos.h"
#include "core/guest/builder.h"

/* clang-format off */
#define OWN(...) { __VA_ARGS__, { 0, 0 }, NULL }
static const Device devices[DEVICE_COUNT] = {
  [DEVICE_NUL]   = OWN ("NUL     ", 0x8004, DRIVER_NULL,    0),
  [DEVICE_CON]   = OWN ("CON     ", 0x8013, DRIVER_CONSOLE, DOSPLUG_CONSOLE),
  [DEVICE_AUX]   = OWN ("AUX     ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX),
  [DEVICE_PRN]   = OWN ("PRN     ", 0xA040, DRIVER_PORT,    DOSPLUG_PRINTER),
  [DEVICE_CLOCK] = OWN ("CLOCK$  ", 0x8008, DRIVER_CLOCK,   0),
  [DEVICE_COM1]  = OWN ("COM1    ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX),
  [DEVICE_LPT1]  = OWN ("LPT1    ", 0xA040, DRIVER_PORT,    DOSPLUG_PRINTER),
  [DEVICE_LPT2]  = OWN ("LPT2    ", 0xA040, DRIVER_PORT,    DOSPLUG_PRINTER),
  [DEVICE_LPT3]  = OWN ("LPT3    ", 0xA040, DRIVER_PORT,    DOSPLUG_PRINTER),
  [DEVICE_COM2]  = OWN ("COM2    ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX),
  [DEVICE_COM3]  = OWN ("COM3    ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX),
  [DEVICE_COM4]  = OWN ("COM4    ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX),
  [DEVICE_EMS]   = OWN ("EMMXXXX0", 0xC000, DRIVER_NULL,    0),
};
/* clang-format on */

const Device *
device_of (DeviceId id)
{
  return &devices[id];
}

/* Programs look for expanded memory by opening its driver, which the emulator may have. */
static bool
guest_has_ems (const Dos *dos)
{
  const uint16_t segment = guest_far (&dos->guest, vector_address (0x67)).segment;
  char name[DEVICE_NAME_SIZE];

  guest_load (&dos->guest, far_at (segment, offsetof (DeviceHeader, name)), name, sizeof name);
  return memcmp (name, devices[DEVICE_EMS].name, sizeof name) == 0;
}

bool
devices_only_in_dev (const Dos *dos)
{
  return dos->devices_only_in_dev && has_quirk (dos, QUIRK_DEVICE_AVAILABILITY);
}

Far
device_header (const Dos *dos, const Device *device)
{
  if (device->driver == DRIVER_GUEST)
    return device->header;
  if (device->host)
    return far_at (dos->kernel.segment,
                   sizeof (KernelData)
                       + (size_t) (device->host - dos->host_devices.all) * sizeof (DeviceHeader));
  return far_add (KERNEL_FIELD (dos, devices), (size_t) (device - devices) * sizeof (DeviceHeader));
}

Far
device_chain (const Dos *dos)
{
  return !tables_are_in_guest (dos) ? device_header (dos, &devices[DEVICE_NUL])
                                    : LISTS_NUL (dos, dos->tables.active_layout);
}

/* When all Devices are in use they are reused in turn: only an FCB keeps one for long. */
static Device *
device_to_use (GuestDevices *known, Far header)
{
  for (Device *device = known->all; device < known->all + GUEST_DEVICE_LIMIT; device++)
    if (device->driver == DRIVER_GUEST && far_equal (device->header, header))
      return device;
  known->last = (uint8_t) ((known->last + 1) % GUEST_DEVICE_LIMIT);
  return &known->all[known->last];
}

const Device *
device_at (Dos *dos, Far at)
{
  DeviceHeader header;

  if (linear (at) == linear (device_chain (dos)))
    return &devices[DEVICE_NUL];
  for (DeviceId id = 0; id < DEVICE_COUNT; id++)
    if (linear (at) == linear (device_header (dos, &devices[id])))
      return &devices[id];
  for (size_t i = 0; i < dos->host_devices.count; i++)
    if (linear (at) == linear (device_header (dos, &dos->host_devices.all[i].device)))
      return &dos->host_devices.all[i].device;
  guest_load (&dos->guest, at, &header, sizeof header);

  Device *device = device_to_use (&dos->guest_devices, at);

  *device = (Device){ .attributes = header.attributes, .driver = DRIVER_GUEST, .header = at };
  memcpy (device->name, header.name, sizeof header.name);
  return device;
}

static const Device *
find_in_chain (Dos *dos, const char *name)
{
  DeviceHeader header = { .next = device_chain (dos) };

  for (int links = 0; links < CHAIN_LIMIT && !ends_chain (header.next); links++)
    {
      const Far at = header.next;

      guest_load (&dos->guest, at, &header, sizeof header);
      if (header.attributes & DEVICE_IS_CHARACTER
          && memcmp (name, header.name, sizeof header.name) == 0)
        return device_at (dos, at);
    }
  return NULL;
}

/* The CD-ROM driver, if there is such a drive. */
static Far
after_own_devices (const Dos *dos)
{
  uint8_t drives[DRIVE_COUNT];

  return cdrom_list (dos, drives) ? cd_driver_header (dos) : FAR_END;
}

/* DOS's own are found even if the chain is broken, so that their names never reach a drive. */
const Device *
device_named (Dos *dos, const char *name)
{
  if (has_quirk (dos, QUIRK_NO_CLOCK_DEVICE)
      && memcmp (name, devices[DEVICE_CLOCK].name, DEVICE_NAME_SIZE) == 0)
    return NULL;

  const Device *linked = !tables_are_in_guest (dos) ? NULL : find_in_chain (dos, name);

  for (size_t i = 0; i < dos->host_devices.count && !linked; i++)
    if (memcmp (name, dos->host_devices.all[i].device.name, DEVICE_NAME_SIZE) == 0)
      return &dos->host_devices.all[i].device;
  for (DeviceId id = 0; id < DEVICE_COUNT && !linked; id++)
    if (memcmp (name, devices[id].name, DEVICE_NAME_SIZE) == 0
        && (id != DEVICE_EMS || guest_has_ems (dos)))
      return &devices[id];
  if (!linked && memcmp (name, CD_DRIVER_NAME, DEVICE_NAME_SIZE) == 0
      && !ends_chain (after_own_devices (dos)))
    return device_at (dos, cd_driver_header (dos));
  return linked;
}

static DeviceHeader
header_of (const Dos *dos, uint16_t attributes, Far next)
{
  return (DeviceHeader){ next, attributes, stub_address (dos, STUB_DEVICE_STRATEGY).offset,
                         stub_address (dos, STUB_RETF).offset, "" };
}

static void
install_header (const Dos *dos, const Device *device, Far next)
{
  DeviceHeader header = header_of (dos, device->attributes, next);

  if (device == &devices[DEVICE_EMS])
    header.strategy = stub_address (dos, STUB_EMS_STRATEGY).offset;
  memcpy (header.name, device->name, sizeof header.name);
  guest_store (&dos->guest, device_header (dos, device), &header, sizeof header);
}

/* The host's devices come after NUL, where drivers do. */
static void
link_host_devices (const Dos *dos)
{
  Far next = device_header (dos, &devices[DEVICE_NUL + 1]);

  for (size_t i = dos->host_devices.count; i-- > 0;)
    {
      install_header (dos, &dos->host_devices.all[i].device, next);
      next = device_header (dos, &dos->host_devices.all[i].device);
    }
  install_header (dos, &devices[DEVICE_NUL], next);
}

void
devices_install (const Dos *dos)
{
  const Far block_device = KERNEL_FIELD (dos, block_device);
  DeviceHeader header
      = header_of (dos, BLOCK_DEVICE_ATTRIBUTES, device_header (dos, &devices[DEVICE_CLOCK + 1]));

  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    if (dos->drives[drive].fs)
      header.name[0] = (char) (drive + 1); /* its units */
  guest_store (&dos->guest, block_device, &header, sizeof header);
  for (DeviceId id = 0; id < DEVICE_COUNT; id++)
    {
      const Far next = id + 1 < DEVICE_EMS ? device_header (dos, &devices[id + 1])
                       : id < DEVICE_EMS   ? after_own_devices (dos)
                                           : FAR_END;

      install_header (dos, &devices[id], id == DEVICE_CLOCK ? block_device : next);
    }
  link_host_devices (dos);
}
