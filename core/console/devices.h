/* DOS's character devices. Each is an object here, and never a path on the host. */
#ifndef CORE_CONSOLE_DEVICES_H
#define CORE_CONSOLE_DEVICES_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"

/* In the order of their chain. */
typedef enum
{
  DEVICE_NUL,
  DEVICE_CON,
  DEVICE_AUX,
  DEVICE_PRN,
  DEVICE_CLOCK,
  DEVICE_COM1,
  DEVICE_LPT1,
  DEVICE_LPT2,
  DEVICE_LPT3,
  DEVICE_COM2,
  DEVICE_COM3,
  DEVICE_COM4,
  DEVICE_EMS, /* not in the chain: it is there only while INT 67h has such a driver */
  DEVICE_COUNT
} DeviceId;

typedef enum
{
  DRIVER_NULL,
  DRIVER_CONSOLE,
  DRIVER_PORT,
  DRIVER_CLOCK
} Driver;

enum
{
  DEVICE_NAME_SIZE = 8,
  BLOCK_DEVICE_ATTRIBUTES = 0x0842
};

typedef struct
{
  char name[DEVICE_NAME_SIZE + 1];
  uint16_t attributes;
  Driver driver;
  DosplugStream stream;
} Device;

typedef struct OpenFile OpenFile;

const Device *device_of (DeviceId id);
/* By the first eight characters of a name in FCB form; or NULL. */
const Device *device_named (const Dos *dos, const char *name);
Far device_header (const Dos *dos, const Device *device);
/* Whether 3703h has confined their names to \DEV. */
bool devices_only_in_dev (const Dos *dos);

static inline bool
device_has_stream (const Device *device)
{
  return device->driver == DRIVER_CONSOLE || device->driver == DRIVER_PORT;
}

/* Cooked or raw, as the file's flags say. A read may have to wait. */
DosError device_read (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done);
DosError device_write (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count,
                       uint32_t *done);
DosError device_write_raw (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count,
                           uint32_t *done);

#endif
