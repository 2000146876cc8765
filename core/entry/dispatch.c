/* The dispatcher. It alone turns a handler's error into carry, AX and the record for 59h. */
#include "core/entry/dispatch.h"

#include "core/calls/errors.h"
#include "core/console/console.h"
#include "core/dos.h"
#include "core/entry/critical.h"

static void
log_unknown (Dos *dos, uint16_t ax, bool by_al)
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

/* The handlers of the rows that have no work of their own. */

DosError
dos_empty (Dos *dos G_GNUC_UNUSED, Registers *r G_GNUC_UNUSED)
{
  return DOS_OK;
}

DosError
dos_refuse (Dos *dos, Registers *r)
{
  log_unknown (dos, r->ax, true);
  return DOS_ERROR_INVALID_FUNCTION;
}

DosError
dos_refuse_with_ff (Dos *dos, Registers *r)
{
  log_unknown (dos, r->ax, true);
  r->al = 0xFF;
  return DOS_OK;
}

DosError
dos_refuse_long_name (Dos *dos, Registers *r)
{
  log_unknown (dos, r->ax, true);
  r->al = 0;
  set_flag (r, FLAG_CARRY, true);
  return DOS_OK;
}

DosError
dos_refuse_large_drive (Dos *dos, Registers *r)
{
  log_unknown (dos, r->ax, true);
  r->al = 0;
  return DOS_OK;
}

/* On its way to the disk stack DOS forgets the last locus and any critical error, and looks for
 * Ctrl-C if BREAK is on. A simple call does only the first, as it does on its fast path. */
static DosError
begin (Dos *dos, const Call *call)
{
  if (!call_uses_disk_stack (call))
    return DOS_OK;
  dos->locus = LOCUS_UNKNOWN;
  if (call->style == STYLE_SIMPLE)
    return DOS_OK;
  dos->input.vain_polls = 0;
  if (guest_byte (&dos->guest, SDA_FIELD (dos, error_mode)))
    guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 0);
  return guest_byte (&dos->guest, SDA_FIELD (dos, break_checking)) ? console_check_keyboard (dos)
                                                                   : DOS_OK;
}

void
dispatch_leave (Dos *dos, const Registers *r, bool child_ended)
{
  OBSERVE (dos, leave, r, child_ended);
  if (dos->swapper.next)
    swap_when_idle (dos, dos->swapper.next);
}

/* How the calls that follow no rule say that they failed. */
static void
fail_plain_call (const Call *call, Registers *r)
{
  switch (call - dos_calls)
    {
    case CALL_fcb_read_block:
    case CALL_fcb_write_block:
      r->cx = 0;
      /* fall through */
    case CALL_fcb_read:
    case CALL_fcb_write:
    case CALL_fcb_read_random:
    case CALL_fcb_write_random:
      r->al = FCB_AT_END;
      break;
    case CALL_get_free_space:
      r->ax = 0xFFFF;
      break;
    case CALL_get_current_allocation:
    case CALL_get_allocation:
      r->al = 0xFF;
      break;
    default:
      break;
    }
}

static void
finish (Dos *dos, const Call *call, Registers *r, DosError error)
{
  if (call->style == STYLE_PLAIN && error)
    fail_plain_call (call, r);
  if (call->style == STYLE_STATUS)
    r->al = error ? 0xFF : 0x00;
  if (call->style == STYLE_CARRY)
    {
      set_flag (r, FLAG_CARRY, error);
      if (error)
        r->ax = error_for_caller (dos, call, error);
    }
  dispatch_leave (dos, r, false);
}

static void
run (Dos *dos, const Call *call, Registers *r)
{
  const Registers caller = *r;
  DosError error = begin (dos, call);

  if (!error)
    error = call->handler (dos, r);
  if (error == DOS_PENDING)
    {
      suspend_call (dos, &caller, r);
    }
  else if (error && critical_is_due (dos, error))
    {
      *r = caller;
      critical_raise (dos, r, error);
    }
  else
    {
      if (error)
        error_record (dos, error);
      finish (dos, call, r, error);
      if (dos->call.idles_afterwards)
        suspend_for_idle (dos, r);
    }
}

static void
run_or_ignore (Dos *dos, const Call *call, Registers *r)
{
  if (call)
    {
      run (dos, call, r);
      return;
    }
  /* Every DOS answers an AH beyond its table so, and leaves the flags alone. */
  log_unknown (dos, r->ax, false);
  r->al = 0;
  dispatch_leave (dos, r, false);
}

bool
dispatch_call (Dos *dos, uint8_t vector, Registers *r)
{
  const Call *call = personality_call (dos->personality, vector, r);

  if (!call && vector != 0x21)
    return false;
  OBSERVE (dos, enter, vector, r);
  run_or_ignore (dos, call, r);
  return true;
}

void
dispatch_again (Dos *dos, Registers *r)
{
  run_or_ignore (dos, personality_call (dos->personality, 0x21, r), r);
}

void
dispatch_fail (Dos *dos, Registers *r, DosError error)
{
  const Call *call = personality_call (dos->personality, 0x21, r);

  error_record (dos, DOS_ERROR_FAIL_ON_INT24);
  if (call)
    finish (dos, call, r, error);
}
