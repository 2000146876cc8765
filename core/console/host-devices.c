/* Passes reads, writes and IOCTL to the character devices that the host implements. It does not
 * trust what a callback returns. */
#include "core/console/host-devices.h"

#include <string.h>

#include "core/dos.h"

void
host_device_add (Dos *dos, const char name[DEVICE_NAME_SIZE], const DosplugDevice *callbacks)
{
  HostDevice *added = &dos->host_devices.all[dos->host_devices.count++];
  const bool takes_control = callbacks->read_control || callbacks->write_control;

  *added = (HostDevice){
    .device = { .attributes = DEVICE_IS_CHARACTER | (takes_control ? DEVICE_TAKES_CONTROL : 0),
                .driver = DRIVER_PORT,
                .stream = DOSPLUG_AUX,
                .host = added },
    .callbacks = *callbacks,
  };
  memcpy (added->device.name, name, DEVICE_NAME_SIZE);
}

static bool
is_in_use (const Dos *dos, const Device *device)
{
  for (size_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (dos->files[number] && dos->files[number]->device == device)
      return true;
  for (const FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (cached->file && cached->file->device == device)
      return true;
  return false;
}

void
host_devices_notify (Dos *dos)
{
  for (size_t i = 0; i < dos->host_devices.count; i++)
    {
      HostDevice *device = &dos->host_devices.all[i];
      void (*const tell) (void *)
          = device->is_open ? device->callbacks.close : device->callbacks.open;

      if (is_in_use (dos, &device->device) == device->is_open)
        continue;
      device->is_open = !device->is_open;
      if (tell)
        tell (device->callbacks.context);
    }
}

int32_t
host_device_read (const HostDevice *device, uint8_t *data, uint32_t count)
{
  const DosplugDevice *host = &device->callbacks;
  const int32_t got = host->read ? host->read (host->context, data, count) : 0;

  return got == 0 ? DOSPLUG_STREAM_END : MIN (got, (int32_t) count);
}

int32_t
host_device_peek (const HostDevice *device)
{
  const DosplugDevice *host = &device->callbacks;

  if (!host->peek)
    return host->read ? 0 : DOSPLUG_STREAM_END;

  const int32_t next = host->peek (host->context);

  return next >= 0 ? next & 0xFF : MAX (next, DOSPLUG_STREAM_END);
}

DosError
host_device_write (const HostDevice *device, const uint8_t *data, uint32_t count, uint32_t *done)
{
  const DosplugDevice *host = &device->callbacks;
  const int32_t taken = host->write ? host->write (host->context, data, count) : (int32_t) count;

  *done = (uint32_t) CLAMP (taken, 0, (int32_t) count);
  if (taken == DOSPLUG_STREAM_AGAIN)
    return DOS_ERROR_NOT_READY;
  return taken < 0 ? DOS_ERROR_WRITE_FAULT : DOS_OK;
}

bool
host_device_is_busy (const HostDevice *device)
{
  return device->callbacks.is_busy && device->callbacks.is_busy (device->callbacks.context);
}

DosError
host_device_control (Dos *dos, const HostDevice *device, bool writes, Registers *r)
{
  const DosplugDevice *host = &device->callbacks;
  uint8_t *bytes = dos_scratch (dos);

  if (writes ? !host->write_control : !host->read_control)
    return DOS_ERROR_INVALID_FUNCTION;
  guest_load (&dos->guest, ds_dx (r), bytes, r->cx);

  const int32_t moved = writes ? host->write_control (host->context, bytes, r->cx)
                               : host->read_control (host->context, bytes, r->cx);

  if (moved < 0)
    return DOS_ERROR_ACCESS_DENIED;
  r->ax = (uint16_t) MIN (moved, r->cx);
  if (!writes)
    guest_store (&dos->guest, ds_dx (r), bytes, r->ax);
  return DOS_OK;
}
