/* Runs a call's handler, and turns its error into carry, AX and the extended error of 59h. No other
 * file does that. */
#include "core/entry/dispatch.h"

#include "core/calls/errors.h"
#include "core/console/console.h"
#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/drivers/boot.h"
#include "core/drivers/deferred.h"
#include "core/drivers/int24.h"
#include "core/drivers/redirector.h"
#include "core/entry/call-out.h"
#include "core/guest/stack.h"
#include "core/process/terminate.h"
#include "core/system/refusals.h"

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
  dos->input.empty_polls = 0;
  if (guest_byte (&dos->guest, SDA_FIELD (dos, error_mode)))
    guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 0);
  return guest_byte (&dos->guest, SDA_FIELD (dos, break_checking)) ? console_check_keyboard (dos)
                                                                   : DOS_OK;
}

/* Tells the observer that a call has returned, and switches personality if that was waiting. */
static void
leave (Dos *dos, Registers *r)
{
  if (!dos->call.untraced)
    OBSERVE (dos, leave, r, dos->call.child_ended);
  if (dos->switcher.next)
    personality_switch_when_idle (dos, dos->switcher.next);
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
      dos->call.has_carry = true;
      set_flag (r, FLAG_CARRY, error);
      if (error)
        r->ax = error_for_caller (dos, call, error, r->al);
    }
  leave (dos, r);
}

/* A redirector gets the network calls first. DOS's own shares answer what it does not. */
static DosError
handle (Dos *dos, const Call *call, Registers *r)
{
  if (redirector_takes (dos, call))
    {
      const DosError error = redirect_network_call (dos, r);

      if (error != DOS_ERROR_INVALID_FUNCTION)
        return error;
    }
  return dos_handlers[call - dos_calls](dos, r);
}

/* Asks about the call's own error, and is called again, with any `error`, for the answer. True if
 * the call is to be tried again. */
static bool
ask_int24 (Dos *dos, const Call *call, Registers *r, DosError error)
{
  const Fault fault = dos->call.asked;
  const Int24Answer answer = call_int24 (dos, &fault, error);
  const bool is_pending = guest_call_is_pending (dos);

  if (is_pending)
    call_out (dos, r, r);
  dos->call.asked = (Fault){ 0 };
  journal_forget (dos, 0);
  dos->call.ignores_faults = answer == ANSWER_IGNORE;
  if (answer == ANSWER_ABORT)
    dispatch_abort (dos, r, DOSPLUG_END_CRITICAL_ERROR);
  if (answer == ANSWER_FAIL && !is_pending)
    {
      error_set_extended (dos, DOS_ERROR_FAIL_ON_INT24);
      finish (dos, call, r, fault.failure);
    }
  return answer == ANSWER_RETRY || answer == ANSWER_IGNORE;
}

static void
run (Dos *dos, const Call *call, Registers *r)
{
  const Registers caller = *r;
  DosError error = begin (dos, call);

  dos->call.vector = call->vector;
  if (!error)
    error = handle (dos, call, r);
  if (error && error != DOS_PENDING && dos->guest_calls.has_block_work)
    error = block_cause_of (dos, error);
  if (dos->call.child_ended)
    {
      leave (dos, r);
    }
  else if (error == DOS_PENDING || guest_call_is_pending (dos)
           || dos->call.suspension == SUSPEND_ABORT)
    {
      call_out (dos, &caller, r);
    }
  else if (error && fault_is_critical (dos, error))
    {
      *r = caller;
      dos->last_fault = dos->call.asked = dos->call.fault;
      int24_set_error (dos, &dos->call.fault, error);
      journal_forget (dos, 0);
      ask_int24 (dos, call, r, error);
    }
  else
    {
      if (error)
        error_set_extended (dos, error_of_personality (dos, call, error));
      finish (dos, call, r, error);
      if (dos->call.idles_afterwards)
        call_out_to_idle (dos, r);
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
  refuse_missing_call (dos, r);
  leave (dos, r);
}

bool
dispatch_call (Dos *dos, uint8_t vector, Registers *r)
{
  const Call *call = personality_call (dos->personality, vector, r);

  if (!call && vector != 0x21)
    return false;
  dos->call.untraced = !call_is_traced (call);
  if (dos->observer.enter && !dos->call.untraced)
    {
      dos->observer.enter (dos->observer.data, vector, r);
      call = personality_call (dos->personality, vector, r);
    }
  if (dos->guest_calls.has_block_work) /* the last call's INT 24h handler may not have returned */
    block_begin_run (dos);
  run_or_ignore (dos, call, r);
  return true;
}

void
dispatch_again (Dos *dos, Registers *r)
{
  block_begin_run (dos);
  if (guest_call_is_pending (dos))
    {
      call_out (dos, r, r);
      return;
    }
  if (dos->call.vector == VECTOR_DEFERRED || dos->call.vector == VECTOR_BOOT)
    {
      dos->call.child_ended = false;
      (dos->call.vector == VECTOR_BOOT ? boot_run : deferred_calls_run) (dos, r);
      if (guest_call_is_pending (dos))
        call_out (dos, r, r);
      else if (dos->call.child_ended)
        leave (dos, r);
      return;
    }

  const Call *call = personality_call (dos->personality, dos->call.vector, r);

  if (!call || !dos->call.asked.failure || ask_int24 (dos, call, r, DOS_ERROR_GENERAL_FAILURE))
    run_or_ignore (dos, call, r);
}

void
dispatch_abort (Dos *dos, Registers *r, DosplugEndReason reason)
{
  terminate_current (dos, r, reason, 0);
  if (!dos->call.child_ended)
    return;
  leave (dos, r);
  /* The call that was cut short may hold the critical section. DOS 5 ends all sections before each
   * call, but if we do that, Windows hangs when it opens a DOS box. */
  if (guest_byte (&dos->guest, KERNEL_FIELD (dos, windows.sections_on)))
    enter_handler (dos, r, stub_address (dos, STUB_END_SECTIONS));
}
