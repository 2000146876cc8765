/* Plays a block driver and an INT 24h handler through the ABI. */
#include "tests/support/guest-driver.h"

#include <string.h>

enum
{
  SEGMENT = 0x9F00, /* of the driver, and what is in it */
  HEADER = 0x00,
  DPB = 0x40,
  BPB = 0x80,
  STRATEGY = 0x100,
  INT24_HANDLER = 0x200,

  BPB_SIZE = 25,
  CDS_SIZE = 0x58,
  STATUS_DONE = 0x0100,
  STATUS_CRC_ERROR = 0x8104
};

static uint16_t
word_at (const uint8_t *at)
{
  return (uint16_t) (at[0] | at[1] << 8);
}

#define PUT_WORDS(at, ...)                                                                         \
  memcpy (at, (const uint16_t[]){ __VA_ARGS__ }, sizeof ((const uint16_t[]){ __VA_ARGS__ }))

static uint8_t *
follow (const Machine *machine, const uint8_t *pointer)
{
  return machine_at (machine, word_at (pointer + 2), word_at (pointer));
}

void
guest_driver_install (GuestDriver *driver)
{
  Machine *machine = driver->machine;
  uint8_t *own = machine_at (machine, SEGMENT, 0);

  machine->r.ax = 0x5200;
  machine_int (machine, 0x21);

  uint8_t *cds = follow (machine, machine_at (machine, machine->r.es, machine->r.bx + 0x16));

  PUT_WORDS (own + HEADER, 0xFFFF, 0xFFFF, 0x0000, STRATEGY, STRATEGY + 1);
  memcpy (own + BPB, driver->disk + DRIVER_BPB_OFFSET, BPB_SIZE);
  own[DPB] = DRIVER_DRIVE;
  PUT_WORDS (own + DPB + 0x13, HEADER, SEGMENT);
  PUT_WORDS (cds + (size_t) DRIVER_DRIVE * CDS_SIZE + 0x43, 0x4000, DPB, SEGMENT);
}

void
guest_driver_hook_int24 (GuestDriver *driver)
{
  PUT_WORDS (machine_at (driver->machine, 0, 0x24 * 4), INT24_HANDLER, SEGMENT);
}

static void
move_sectors (const GuestDriver *driver, const uint8_t *packet)
{
  const size_t size = word_at (driver->disk + DRIVER_BPB_OFFSET);
  const size_t first = word_at (packet + 0x14), count = word_at (packet + 0x12);
  uint8_t *buffer = follow (driver->machine, packet + 0x0E), *sector = driver->disk + first * size;

  g_assert (count && first + count <= word_at (driver->disk + DRIVER_BPB_OFFSET + 8));
  if (packet[2] == REQUEST_READ)
    memcpy (buffer, sector, count * size);
  else
    memcpy (sector, buffer, count * size);
}

static void
serve (GuestDriver *driver)
{
  const DosplugRegisters *r = &driver->machine->r;
  uint8_t *packet = machine_at (driver->machine, r->es, r->bx);
  const bool succeeds = driver->on_request (driver, packet[2]);

  PUT_WORDS (packet + 3, succeeds ? STATUS_DONE : STATUS_CRC_ERROR);
  if (succeeds && packet[2] == REQUEST_CHECK_MEDIA)
    packet[0x0E] = (uint8_t) driver->media;
  else if (succeeds && packet[2] == REQUEST_BUILD_BPB)
    PUT_WORDS (packet + 0x12, BPB, SEGMENT);
  else if (succeeds && (packet[2] == REQUEST_READ || packet[2] == REQUEST_WRITE))
    move_sectors (driver, packet);
}

/* Two far returns, the second of which the Machine makes as an IRET. */
static DosplugResult
return_from_driver (Machine *machine)
{
  uint8_t *frame = machine_at (machine, machine->r.ss, machine->r.sp += 2);

  memmove (frame, frame + 2, 4);
  PUT_WORDS (frame + 4, 0);
  return machine_return (machine);
}

DosplugResult
guest_driver_play (GuestDriver *driver, DosplugResult result)
{
  Machine *machine = driver->machine;

  while (machine->r.cs == SEGMENT && result != DOSPLUG_EXITED)
    if (machine->r.ip == STRATEGY)
      {
        serve (driver);
        result = return_from_driver (machine);
      }
    else
      {
        machine->r.ax = (uint16_t) driver->on_int24 (driver);
        result = machine_return (machine);
      }
  return result;
}
