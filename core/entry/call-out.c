/* Sends the guest to the code that DOS needs, and resumes DOS when that code returns to a stub. */
#include "core/entry/call-out.h"

#include "core/drivers/int24.h"
#include "core/drivers/work-area.h"
#include "core/entry/dispatch.h"
#include "core/entry/paused-calls.h"
#include "core/guest/stack.h"

enum
{
  INT_SIZE = 2
};

static Far
handler_of (const Dos *dos, uint8_t vector)
{
  return guest_far (&dos->guest, vector_address (vector));
}

/* What an INT instruction just before the stub `after` would do. */
static void
interrupt (const Dos *dos, Registers *r, Far code, KernelStub after)
{
  jump_to (r, stub_address (dos, after));
  set_flag (r, FLAG_INTERRUPT | FLAG_TRAP, false);
  enter_handler (dos, r, code);
}

/* ---- Code that gives no answer ---- */

/* InDOS can be seen only while guest code runs, so it is raised only around that. */
static void
change_in_dos (Dos *dos, int step)
{
  const int depth = guest_byte (&dos->guest, SDA_FIELD (dos, in_dos)) + step;

  guest_set_byte (&dos->guest, SDA_FIELD (dos, in_dos), (uint8_t) CLAMP (depth, 0, UINT8_MAX));
}

static void
interrupt_in_dos (Dos *dos, Registers *r, Far code, KernelStub after)
{
  change_in_dos (dos, +1);
  push_caller_frame (dos, r);
  interrupt (dos, r, code, after);
}

static bool
may_idle (const Dos *dos)
{
  return !vector_is_ours (dos, 0x28) && !guest_byte (&dos->guest, SDA_FIELD (dos, error_mode));
}

/* Only the console calls run INT 28h: its handler may use DOS's other stack, which 3Fh is on. */
static void
wait_for_input (Dos *dos, Registers *r)
{
  const bool idles = r->ah <= LAST_CONSOLE_CALL && may_idle (dos);

  dos_write_back (dos);
  dos->call.waits = true;
  push_word (dos, r, (uint16_t) save_call (dos)->serial);
  interrupt_in_dos (dos, r, stub_address (dos, idles ? STUB_IDLE : STUB_WAIT), STUB_AFTER_WAIT);
}

static void
return_from_interrupt (Dos *dos, KernelStub stub, Registers *r)
{
  change_in_dos (dos, -1);
  pop_caller_frame (dos, r);
  if (stub == STUB_AFTER_WAIT)
    {
      PausedCall *paused = paused_call_numbered (dos, pop_word (dos, r));

      dos->call.vector = 0x21;
      if (paused)
        restore_call (dos, paused);
      dispatch_again (dos, r);
      return;
    }
  dos->call.within_int29 = stub == STUB_AFTER_VIDEO;
  if (dos->switcher.next)
    personality_switch_when_idle (dos, dos->switcher.next);
}

void
call_out_to_idle (Dos *dos, Registers *r)
{
  if (may_idle (dos))
    interrupt_in_dos (dos, r, handler_of (dos, 0x28), STUB_AFTER_INTERRUPT);
}

void
call_out_to_sleep (Dos *dos, Registers *r)
{
  dos_write_back (dos);
  dos->call.waits = true;
  if (dos->host.flags & DOSPLUG_HOST_IDLE_HALT)
    enter_handler (dos, r, stub_address (dos, STUB_WAIT));
}

void
call_out_pass_on (Dos *dos, Registers *r)
{
  if (linear (dos->kernel.next_multiplex) != 0)
    enter_handler (dos, r, dos->kernel.next_multiplex);
}

bool
call_out_to_screen (Dos *dos, Registers *r)
{
  if (!dos->call.within_int29)
    output_advance_screen (dos);
  if (screen_has_call (&dos->bios_console.screen))
    {
      const VideoCall call = screen_take_call (&dos->bios_console.screen);

      interrupt_in_dos (dos, r, handler_of (dos, 0x10),
                        dos->call.within_int29 ? STUB_AFTER_VIDEO : STUB_AFTER_INTERRUPT);
      r->ax = call.ax;
      r->bx = call.bx;
      r->cx = call.cx;
      r->dx = call.dx;
      return true;
    }
  if (dos->call.within_int29 || !output_screen_waits (&dos->output))
    return false;
  interrupt_in_dos (dos, r, handler_of (dos, 0x29), STUB_AFTER_INTERRUPT);
  r->al = output_take_screen_byte (&dos->output);
  return true;
}

/* ---- INT 23h, for which the call is given up ---- */

/* The handler gets the caller's own registers, above the caller's own interrupt frame. */
static void
enter_int23 (Dos *dos, Registers *r)
{
  calls_abandon (dos);
  if (vector_is_ours (dos, 0x23))
    {
      dispatch_abort (dos, r, DOSPLUG_END_CTRL_C);
      return;
    }
  enter_handler (dos, r, stub_address (dos, STUB_AFTER_CTRL_C));
  guest_set_word (&dos->guest, SDA_FIELD (dos, ctrl_c_sp), r->sp);
  set_flag (r, FLAG_CARRY, false);
  enter_handler (dos, r, handler_of (dos, 0x23));
}

/* After IRET or RETF 2 the call starts again, with whatever registers the handler left. A plain
 * RETF leaves the flags on the stack, and then carry asks for the program to be ended. The host
 * does not show us the flags at a trap, so the stub has put them in a word of their own. */
static void
return_from_int23 (Dos *dos, Registers *r)
{
  const bool carry = pop_word (dos, r) & FLAG_CARRY;
  const bool left_flags = r->sp != guest_word (&dos->guest, SDA_FIELD (dos, ctrl_c_sp));

  if (left_flags)
    r->sp += sizeof r->flags;
  pop_interrupt_frame (dos, r);
  OBSERVE (dos, answered, 0x23, left_flags && carry);
  if (left_flags && carry)
    dispatch_abort (dos, r, DOSPLUG_END_CTRL_C);
  else
    dispatch_call (dos, 0x21, r);
}

/* ---- Code whose answer the call needs: see core/drivers/guest-call.h ---- */

static void
swap_journals (Dos *dos, PausedCall *paused)
{
  GByteArray *journal = paused->journal;

  paused->journal = dos->guest_calls.journal;
  dos->guest_calls.journal = journal;
}

static void
set_depth (Dos *dos, uint8_t depth, uint8_t in_dos, bool is_watched)
{
  guest_set_byte (&dos->guest, SDA_FIELD (dos, in_dos), in_dos);
  dos->guest_calls.depth = depth;
  dos->guest_calls.is_watched = is_watched;
  dos_update_fast_paths (dos);
}

/* The caller's registers are on top of the stack. */
static PausedCall *
pause_call (Dos *dos, const Registers *r)
{
  PausedCall *paused = save_call (dos);

  swap_journals (dos, paused);
  paused->tag = dos->call.guest_call.tag;
  paused->for_int24 = dos->call.guest_call.kind == GUEST_CALL_INT24;
  paused->frame = stack_top (r);
  paused->dta = linear (dos->call.guest_call.dta) ? current_dta (dos) : FAR_END;
  paused->depth = dos->guest_calls.depth;
  paused->in_dos = guest_byte (&dos->guest, SDA_FIELD (dos, in_dos));
  paused->was_watched = dos->guest_calls.is_watched;
  return paused;
}

/* The handler may leave DOS for good, by unwinding the stack of the program that called it. So when
 * a redirector asks, the handler runs on the stack of the redirector's own caller. */
static void
enter_int24 (Dos *dos, Registers *r, PausedCall *paused)
{
  const Registers *given = &dos->call.guest_call.r;
  const bool is_for_redirector = paused->depth && !paused->fault.failure;

  if (is_for_redirector)
    set_stack (r, guest_far (&dos->guest, WORK_FIELD (dos, caller_frame)));
  set_depth (dos, is_for_redirector ? 0 : paused->depth, is_for_redirector ? 0 : paused->in_dos,
             false);
  paused->int24_stack = stack_top (r);
  guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 1);
  interrupt (dos, r, handler_of (dos, 0x24), STUB_AFTER_INT24_CALL);
  r->ax = given->ax;
  r->si = given->si;
  r->di = given->di;
  r->bp = given->bp;
}

/* Drivers and redirectors expect to be on one of DOS's three stacks. */
static Far
stack_for (const Dos *dos, const Registers *caller)
{
  if (dos->call.guest_call.outside_dos || dos->guest_calls.depth
      || caller->ss == dos->kernel.segment)
    return stack_top (caller);
  if (guest_byte (&dos->guest, SDA_FIELD (dos, error_mode)))
    return WORK_FIELD (dos, error_stack);
  return dos->call.vector == 0x21 && caller->ah <= LAST_CONSOLE_CALL
             ? WORK_FIELD (dos, console_stack)
             : WORK_FIELD (dos, disk_stack);
}

/* The strategy routine returns into the interrupt routine, and that to just past the stub's INT. */
static void
enter_driver (const Dos *dos, Registers *r)
{
  DeviceHeader header;

  guest_load (&dos->guest, ds_si (r), &header, sizeof header);
  r->ip += INT_SIZE;
  call_far (dos, r, far_at (r->ds, header.interrupt));
  call_far (dos, r, far_at (r->ds, header.strategy));
}

static void
enter_driver_or_redirector (Dos *dos, Registers *r, const PausedCall *paused)
{
  const GuestCall *guest_call = &dos->call.guest_call;
  const Far stack = stack_for (dos, r);
  const int step = !guest_call->outside_dos;

  if (!paused->depth)
    {
      guest_set_far (&dos->guest, WORK_FIELD (dos, caller_frame), paused->frame);
      guest_set_word (&dos->guest, WORK_FIELD (dos, caller_ax), r->ax);
    }
  if (linear (guest_call->dta))
    guest_set_far (&dos->guest, SDA_FIELD (dos, dta), guest_call->dta);
  set_depth (dos, (uint8_t) MIN (paused->depth + step, UINT8_MAX),
             (uint8_t) (paused->in_dos + step), !guest_call->may_take_long);
  memcpy (r->words, guest_call->r.words, sizeof r->words);
  set_stack (r, stack);
  push_word (dos, r, (uint16_t) paused->serial);
  push_word (dos, r, guest_call->word);
  r->flags = FLAG_INTERRUPT | FLAG_CARRY;
  jump_to (r, stub_address (dos, STUB_GUEST_CALL));
  if (guest_call->kind == GUEST_CALL_DRIVER)
    enter_driver (dos, r);
}

static void
enter_guest_call (Dos *dos, Registers *r)
{
  push_caller_frame (dos, r);

  PausedCall *paused = pause_call (dos, r);

  if (paused->for_int24)
    enter_int24 (dos, r, paused);
  else
    enter_driver_or_redirector (dos, r, paused);
  dos->call.waits = false;
}

/* The caller's registers are on top of the stack again. */
static void
resume_call (Dos *dos, PausedCall *paused, const Registers *answer, Registers *r)
{
  restore_call (dos, paused);
  swap_journals (dos, paused);
  dos->call.has_answer = true;
  dos->call.guest_call = (GuestCall){ .tag = paused->tag, .r = *answer };
  if (!far_equal (paused->dta, FAR_END))
    guest_set_far (&dos->guest, SDA_FIELD (dos, dta), paused->dta);
  set_depth (dos, paused->depth, paused->in_dos, paused->was_watched);
  pop_caller_frame (dos, r);
  dispatch_again (dos, r);
}

/* As on DOS, a handler may move the caller's registers, and even return twice. An answer that no
 * call waits for is about the last fault. That is how the states of release 1.0 come back, too, by
 * STUB_AFTER_CRITICAL_ERROR. */
static void
return_from_int24 (Dos *dos, KernelStub stub, Registers *r)
{
  PausedCall *paused
      = stub == STUB_AFTER_INT24_CALL ? paused_call_for_int24 (dos, stack_top (r)) : NULL;
  const Registers answer = *r;

  if (!paused)
    {
      dos->call.vector = 0x21;
      dos->call.asked = dos->last_fault;
      dos->call.guest_call.tag = INT24_TAG;
      paused = pause_call (dos, r);
    }
  else if (!far_equal (paused->int24_stack, paused->frame))
    set_stack (r, paused->frame);
  if (paused->fault.failure)
    OBSERVE (dos, answered, 0x24, answer.al);
  guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 0);
  resume_call (dos, paused, &answer, r);
}

/* The host does not show us the flags at a trap, so the stub has put them on the stack. */
static void
return_from_driver_or_redirector (Dos *dos, Registers *r)
{
  Registers answer = *r;

  answer.flags = pop_word (dos, r);
  pop_word (dos, r);

  PausedCall *paused = paused_call_numbered (dos, pop_word (dos, r));

  if (!paused || !paused->tag)
    {
      call_out_abort (dos, "a driver or redirector returned to DOS with its stack out of balance");
      return;
    }
  set_stack (r, paused->frame);
  resume_call (dos, paused, &answer, r);
}

void
call_out_abort (Dos *dos, const char *message)
{
  dos_set_message (dos, "%s", message);
  g_array_set_size (dos->guest_calls.deferred, 0);
  dos->guest_calls = (GuestCallState){ .journal = dos->guest_calls.journal,
                                       .deferred = dos->guest_calls.deferred };
  dos_stop (dos, DOSPLUG_END_FAULT);
}

/* ---- Out, and back ---- */

void
call_out (Dos *dos, const Registers *caller, Registers *r)
{
  const Suspension why = dos->call.suspension;

  dos->call.suspension = SUSPEND_NONE;
  if (why == SUSPEND_GUEST_CALL || why == SUSPEND_WAIT || why == SUSPEND_CTRL_C)
    *r = *caller;
  if (why == SUSPEND_GUEST_CALL)
    enter_guest_call (dos, r);
  else if (why == SUSPEND_WAIT)
    wait_for_input (dos, r);
  else if (why == SUSPEND_CTRL_C)
    enter_int23 (dos, r);
  else if (why == SUSPEND_ABORT)
    dispatch_abort (dos, r, DOSPLUG_END_CRITICAL_ERROR);
  else if (why == SUSPEND_PASS_ON)
    call_out_pass_on (dos, r);
  else if (why == SUSPEND_OTHER_CALL)
    {
      dos->call.vector = 0x21;
      dispatch_again (dos, r);
    }
}

void
call_out_returned (Dos *dos, KernelStub stub, Registers *r)
{
  if (stub == STUB_GUEST_CALL)
    return_from_driver_or_redirector (dos, r);
  else if (stub == STUB_AFTER_INT24_CALL || stub == STUB_AFTER_CRITICAL_ERROR)
    return_from_int24 (dos, stub, r);
  else if (stub == STUB_AFTER_CTRL_C)
    return_from_int23 (dos, r);
  else
    return_from_interrupt (dos, stub, r);
}
