/* Answers the calls that do nothing and those that the personality lacks, and logs the latter. */
#include "core/system/refusals.h"

#include "core/dos.h"

enum
{
  LAST_DOS_PLUS_CALL = 0x57
};

/* Tells the host, once for each AH, or for each AX if `by_al`. */
static void
log_unknown_call (Dos *dos, uint16_t ax, bool by_al)
{
  const uint16_t key = by_al ? ax : ax & 0xFF00;
  const uint8_t bit = (uint8_t) (1 << key % 8);
  char line[96];

  if (!dos->host.log)
    return;
  if (!dos->logged)
    dos->logged = g_malloc0 (0x10000 / 8);
  if (dos->logged[key / 8] & bit)
    return;
  dos->logged[key / 8] |= bit;
  g_snprintf (line, sizeof line,
              by_al ? "INT 21h AX=%04Xh is not a call of %s"
                    : "INT 21h AH=%02Xh is not a call of %s",
              by_al ? ax : ax >> 8, dos->personality->profile.name);
  dos->host.log (dos->host.context, line);
}

DosError
dos_empty (Dos *dos G_GNUC_UNUSED, Registers *r G_GNUC_UNUSED)
{
  return DOS_OK;
}

DosError
dos_refuse (Dos *dos, Registers *r)
{
  log_unknown_call (dos, r->ax, true);
  return DOS_ERROR_INVALID_FUNCTION;
}

DosError
dos_refuse_with_ff (Dos *dos, Registers *r)
{
  log_unknown_call (dos, r->ax, true);
  r->al = 0xFF;
  return DOS_OK;
}

static void
fail_plainly (Registers *r)
{
  r->ax = DOS_ERROR_INVALID_FUNCTION;
  set_flag (r, FLAG_CARRY, true);
}

/* MS-DOS clears AL, and leaves the flags alone. */
void
refuse_missing_call (Dos *dos, Registers *r)
{
  log_unknown_call (dos, r->ax, false);
  r->al = 0;
  if (r->ah > LAST_DOS_PLUS_CALL && has_quirk (dos, QUIRK_LATER_CALLS_FAIL))
    fail_plainly (r);
  else if (r->ah == dos_calls[CALL_long_names].ah && has_quirk (dos, QUIRK_LONG_NAME_CALLS_FAIL))
    set_flag (r, FLAG_CARRY, true);
}

DosError
dos_refuse_break_control (Dos *dos, Registers *r)
{
  dos_refuse_with_ff (dos, r);
  if (has_quirk (dos, QUIRK_BREAK_SUBFUNCTIONS_FAIL))
    fail_plainly (r);
  return DOS_OK;
}

DosError
dos_refuse_long_name (Dos *dos, Registers *r)
{
  log_unknown_call (dos, r->ax, true);
  r->al = 0;
  set_flag (r, FLAG_CARRY, true);
  return DOS_OK;
}

DosError
dos_refuse_large_drive (Dos *dos, Registers *r)
{
  log_unknown_call (dos, r->ax, true);
  r->al = 0;
  return DOS_OK;
}
