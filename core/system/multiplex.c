/* Answers INT 2Fh's installation checks, and dosplug's own calls there for switching
 * personality. */
#include "core/system/multiplex.h"

#include "core/disks/cdrom.h"
#include "core/dos.h"
#include "core/guest/stack.h"

enum
{
  ABSENT = 0x00,
  INSTALLED = 0xFF,
  SIGNATURE = 0x4450, /* "DP" */
  MSCDEX_ASKED = 0xDADA,
  MSCDEX_ANSWERED = 0xADAD,
  FIRST_FREE_NUMBER = 0x80,
  LONGEST_SCAN_STEP = 4 /* DOS does not see the numbers that resident programs answer */
};

/* A scan asks each number what it has just asked the neighbouring one, and goes on to other
 * functions, with registers that are not meant for ours, wherever it gets an answer. To ask once
 * more than it asked the neighbour is to mean this number. */
bool
multiplex_is_scan (Dos *dos, const Registers *r)
{
  MultiplexScan *scan = &dos->multiplex_scan;

  if (r->ah < FIRST_FREE_NUMBER || r->cs == dos->kernel.segment)
    return false;
  if (r->ah != scan->number)
    {
      const int step = scan->times_before ? LONGEST_SCAN_STEP : 1;
      const bool follows = r->al == scan->function && ABS (r->ah - scan->number) <= step;

      *scan = (MultiplexScan){ r->ah, r->al, 0, follows ? scan->times : 0 };
    }
  if (r->al == scan->function && scan->times < UINT8_MAX)
    scan->times++;
  return scan->times <= scan->times_before;
}

DosError
dos_check_share (Dos *dos, Registers *r)
{
  r->al = dos->share ? INSTALLED : ABSENT;
  return DOS_OK;
}

/* MSCDEX is a redirector too, and changes a word on the stack to say so. */
DosError
dos_check_redirector (Dos *dos, Registers *r)
{
  uint8_t drives[DRIVE_COUNT];
  const bool has_mscdex = cdrom_list (dos, drives) != 0;

  if (has_mscdex && guest_word (&dos->guest, stack_top (r)) == MSCDEX_ASKED)
    guest_set_word (&dos->guest, stack_top (r), MSCDEX_ANSWERED);
  r->al = has_mscdex || g_hash_table_size (dos->network.shares) ? INSTALLED : ABSENT;
  return DOS_OK;
}

DosError
dos_check_kernel (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->al = INSTALLED;
  return DOS_OK;
}

DosError
dos_get_kernel_segment (Dos *dos, Registers *r)
{
  r->ds = dos->kernel.segment;
  return DOS_OK;
}

DosError
dos_check_nlsfunc (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->al = ABSENT;
  return DOS_OK;
}

DosError
dos_check_dosplug (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->al = INSTALLED;
  r->bx = SIGNATURE;
  return DOS_OK;
}

DosError
dos_get_personality (Dos *dos, Registers *r)
{
  guest_set_string (&dos->guest, es_di (r), dos->personality->profile.name);
  return DOS_OK;
}

/* Only by name: a guest cannot have an OS file read. */
DosError
dos_set_personality (Dos *dos, Registers *r)
{
  char name[PERSONALITY_NAME_SIZE];
  const Personality *personality = guest_string (&dos->guest, ds_dx (r), name, sizeof name)
                                       ? personality_find (dos, name)
                                       : NULL;

  if (!personality)
    return DOS_ERROR_FILE_NOT_FOUND;
  personality_switch_when_idle (dos, personality);
  return DOS_OK;
}

DosError
dos_list_personalities (Dos *dos, Registers *r)
{
  const char *name = personality_name_at (dos, r->cx);

  if (!name)
    return DOS_ERROR_NO_MORE_FILES;
  guest_set_string (&dos->guest, es_di (r), name);
  return DOS_OK;
}
