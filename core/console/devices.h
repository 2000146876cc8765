/* Character devices. Each is an object here, and never an OS path. */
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
  DRIVER_CLOCK,
  DRIVER_GUEST /* a driver in guest memory */
} Driver;

enum
{
  DEVICE_NAME_SIZE = 8,
  BLOCK_DEVICE_ATTRIBUTES = 0x0842,
  GUEST_DEVICE_LIMIT = 32
};

/* The attributes in a driver's header. */
enum
{
  DEVICE_IS_KEYBOARD = 0x0001,
  DEVICE_IS_SCREEN = 0x0002,
  DEVICE_TAKES_LONG_SECTORS = 0x0002, /* of a block device */
  DEVICE_IS_CLOCK = 0x0008,
  DEVICE_USES_INT_29 = 0x0010,
  DEVICE_TAKES_GENERIC_CONTROL = 0x0040,
  DEVICE_TAKES_QUERIES = 0x0080,
  DEVICE_TAKES_OPEN = 0x0800, /* and close; and, for a block device, "is it removable?" */
  DEVICE_IS_NOT_IBM = 0x2000, /* of a block device: its FAT does not say what disk it has */
  DEVICE_TAKES_CONTROL = 0x4000,
  DEVICE_IS_CHARACTER = 0x8000
};

typedef struct HostDevice HostDevice;

typedef struct
{
  char name[DEVICE_NAME_SIZE + 1];
  uint16_t attributes;
  Driver driver;
  DosplugStream stream;
  Far header;             /* of a driver in guest memory */
  const HostDevice *host; /* of a port that the host has added, and serves in place of `stream` */
} Device;

/* The drivers in guest memory that calls have lately come across. */
typedef struct
{
  Device all[GUEST_DEVICE_LIMIT];
  uint8_t last;
} GuestDevices;

typedef struct OpenFile OpenFile;

const Device *device_of (DeviceId id);
/* By the first eight characters of a name in FCB form; or NULL. */
const Device *device_named (Dos *dos, const char *name);
/* By the address of its header. */
const Device *device_at (Dos *dos, Far at);
/* The first header, which is NUL's. */
Far device_chain (const Dos *dos);
/* Writes the headers of DOS's own devices, and of the host's, which follow the KernelData. */
void devices_install (const Dos *dos);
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
