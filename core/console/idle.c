/* Answers INT 28h and INT 2Fh 1680h, by which a program says that it has nothing to do.
 *
 * Some say so in the middle of their work, and a sleep lasts until the next timer tick. So only a
 * run of these calls within one tick, with nothing read or written since the last run, is
 * idling. */
#include "core/dos.h"

enum
{
  IDLE_RUN = 64
};

static uint16_t
bios_ticks (const Dos *dos)
{
  return guest_word (&dos->guest, far_at (0x40, 0x6C));
}

static bool
is_idling (Dos *dos)
{
  IdleRun *idling = &dos->input.idling;

  if (idling->calls++ == 0)
    idling->first_tick = bios_ticks (dos);
  if (idling->calls < IDLE_RUN)
    return false;

  const uint32_t mark_before = idling->position_sum;

  idling->calls = 0;
  idling->position_sum = input_position_sum (dos, true);
  return idling->position_sum == mark_before && idling->first_tick == bios_ticks (dos);
}

/* While DOS is busy, this is its own INT 28h, which a resident program has passed on. With
 * interrupts off, nothing might end the sleep. */
DosError
dos_idle (Dos *dos, Registers *r)
{
  dos->call.sleeps = r->flags & FLAG_INTERRUPT && !call_is_pending (dos) && is_idling (dos);
  return DOS_OK;
}

DosError
dos_release_time_slice (Dos *dos, Registers *r)
{
  r->al = 0;
  return dos_idle (dos, r);
}
