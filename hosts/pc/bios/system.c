/* Serves INT 15h: waiting, the A20 gate and extended memory. */
#include "hosts/pc/bios/services.h"

enum
{
  A20_FUNCTIONS = 0x24,
  WAIT = 0x86,
  MOVE_BLOCK = 0x87,
  GET_EXTENDED_SIZE = 0x88,
  GET_LARGE_SIZES = 0xE801,

  A20_CLOSE = 0x00,
  A20_OPEN = 0x01,
  A20_GET = 0x02,
  A20_GET_WAYS = 0x03,
  BY_KEYBOARD_AND_PORT_92 = 0x03,

  SOURCE_DESCRIPTOR = 0x10,
  TARGET_DESCRIPTOR = 0x18,
  MOST_WORDS = 0x8000,
  ISA_MEMORY = 16 * MEBIBYTE,
  LARGE_UNIT = 64 * KIBIBYTE,

  SUCCEEDED = 0x00,
  MOVE_FAULTED = 0x02,
  UNSUPPORTED = 0x86
};

static uint8_t
a20_function (Chipset *chipset, DosplugRegisters *r)
{
  if (low (r->ax) == A20_CLOSE || low (r->ax) == A20_OPEN)
    chipset_set_a20 (chipset, low (r->ax));
  else if (low (r->ax) == A20_GET)
    r->ax = (uint16_t) chipset_a20 (chipset);
  else if (low (r->ax) == A20_GET_WAYS)
    r->bx = BY_KEYBOARD_AND_PORT_92;
  else
    return UNSUPPORTED;
  return SUCCEEDED;
}

static uint64_t
descriptor_base (const Pc *pc, uint16_t segment, uint16_t offset)
{
  return (pc_dword (pc, segment, offset + 2) & 0xFFFFFF)
         | (uint32_t) pc_byte (pc, segment, offset + 7) << 24;
}

static uint8_t
move_block (Pc *pc, const DosplugRegisters *r)
{
  const uint64_t from = descriptor_base (pc, r->es, r->si + SOURCE_DESCRIPTOR);
  const uint64_t to = descriptor_base (pc, r->es, r->si + TARGET_DESCRIPTOR);
  const uint32_t count = r->cx * 2U;

  if (r->cx > MOST_WORDS || MAX (from, to) + count > PC_RAM)
    return MOVE_FAULTED;
  pc_store (pc, (uint32_t) to, pc->memory + from, count);
  return SUCCEEDED;
}

gboolean
system_service (Bios *bios, DosplugRegisters *r)
{
  const gboolean is_taken = bios->xms != NULL; /* An XMS driver hides the memory that it manages. */
  uint8_t status;

  set_flag (r, FLAG_CARRY, FALSE);
  if (high (r->ax) == WAIT)
    return clock_wait (bios, (uint32_t) r->cx << 16 | r->dx);
  if (high (r->ax) == GET_EXTENDED_SIZE)
    r->ax = is_taken ? 0 : (PC_RAM - MEBIBYTE) / KIBIBYTE;
  else if (r->ax == GET_LARGE_SIZES)
    {
      r->ax = r->cx = is_taken ? 0 : (ISA_MEMORY - MEBIBYTE) / KIBIBYTE;
      r->bx = r->dx = is_taken ? 0 : (PC_RAM - ISA_MEMORY) / LARGE_UNIT;
    }
  else
    {
      status = high (r->ax) == A20_FUNCTIONS ? a20_function (bios->pc->chipset, r)
               : high (r->ax) == MOVE_BLOCK  ? move_block (bios->pc, r)
                                             : UNSUPPORTED;
      r->ax = pair (status, r->ax);
      set_flag (r, FLAG_CARRY, status != SUCCEEDED);
    }
  return TRUE;
}
