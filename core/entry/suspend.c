/* Sends the guest to the idle loop or to INT 10h, 23h, 28h or 29h, and resumes DOS when guest code
 * returns to a stub. INT 24h is in critical.c, and drivers are in enter-guest.c. */
#include "core/entry/suspend.h"

#include "core/dos.h"
#include "core/entry/critical.h"
#include "core/entry/dispatch.h"
#include "core/entry/enter-guest.h"
#include "core/entry/paused-calls.h"
#include "core/guest/stack.h"

/* InDOS can be seen only while guest code runs, so it is raised only around that. */
static void
change_in_dos (Dos *dos, int step)
{
  const int depth = guest_byte (&dos->guest, SDA_FIELD (dos, in_dos)) + step;

  guest_set_byte (&dos->guest, SDA_FIELD (dos, in_dos), (uint8_t) CLAMP (depth, 0, UINT8_MAX));
}

void
suspend_call_out (Dos *dos, Registers *r, Far code, KernelStub after)
{
  push_caller_frame (dos, r);
  jump_to (r, stub_address (dos, after));
  set_flag (r, FLAG_INTERRUPT | FLAG_TRAP, false);
  enter_handler (dos, r, code);
}

static void
call_out_busy (Dos *dos, Registers *r, Far code, KernelStub after)
{
  change_in_dos (dos, +1);
  suspend_call_out (dos, r, code, after);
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
  call_out_busy (dos, r, stub_address (dos, idles ? STUB_IDLE : STUB_WAIT), STUB_AFTER_WAIT);
}

static void
resume_after_wait (Dos *dos, Registers *r)
{
  PausedCall *paused = paused_call_find (dos, false, pop_word (dos, r));

  dos->call.resumed = false;
  if (paused)
    restore_call (dos, paused);
}

void
suspend_for_idle (Dos *dos, Registers *r)
{
  if (may_idle (dos))
    call_out_busy (dos, r, guest_far (&dos->guest, vector_address (0x28)), STUB_AFTER_INTERRUPT);
}

void
suspend_for_sleep (Dos *dos, Registers *r)
{
  dos_write_back (dos);
  dos->call.waits = true;
  if (dos->host.flags & DOSPLUG_HOST_IDLE_HALT)
    enter_handler (dos, r, stub_address (dos, STUB_WAIT));
}

void
suspend_pass_on (Dos *dos, Registers *r)
{
  if (linear (dos->kernel.next_multiplex) != 0)
    enter_handler (dos, r, dos->kernel.next_multiplex);
}

static void
call_video_bios (Dos *dos, Registers *r)
{
  const VideoCall call = screen_take_call (&dos->bios_console.screen);

  call_out_busy (dos, r, guest_far (&dos->guest, vector_address (0x10)),
                 dos->call.within_int29 ? STUB_AFTER_VIDEO : STUB_AFTER_INTERRUPT);
  r->ax = call.ax;
  r->bx = call.bx;
  r->cx = call.cx;
  r->dx = call.dx;
}

bool
suspend_show_screen (Dos *dos, Registers *r)
{
  if (!dos->call.within_int29)
    output_advance_screen (dos);
  if (screen_has_call (&dos->bios_console.screen))
    {
      call_video_bios (dos, r);
      return true;
    }
  if (dos->call.within_int29 || !output_screen_waits (&dos->output))
    return false;
  call_out_busy (dos, r, guest_far (&dos->guest, vector_address (0x29)), STUB_AFTER_INTERRUPT);
  r->al = output_take_screen_byte (&dos->output);
  return true;
}

/* The handler gets the caller's own registers, above the caller's own interrupt frame. */
static void
raise_ctrl_c (Dos *dos, Registers *r)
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
  enter_handler (dos, r, guest_far (&dos->guest, vector_address (0x23)));
}

/* After IRET or RETF 2 the call starts again, with whatever registers the handler left. A plain
 * RETF leaves the flags on the stack, and then carry asks for the program to be ended. The host
 * does not show us the flags at a trap, so the stub has put them in a word of their own. */
static void
resume_after_ctrl_c (Dos *dos, Registers *r)
{
  const bool carry = guest_word (&dos->guest, stack_top (r)) & FLAG_CARRY;

  r->sp += sizeof r->flags;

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

void
suspend_call (Dos *dos, const Registers *caller, Registers *r)
{
  const Suspension why = dos->call.suspension;

  if (why == SUSPEND_GUEST_CALL)
    {
      *r = *caller;
      enter_guest_call (dos, r);
      return;
    }
  dos->call.suspension = SUSPEND_NONE;
  if (why == SUSPEND_OTHER_CALL)
    dispatch_again (dos, r);
  if (why == SUSPEND_PASS_ON)
    suspend_pass_on (dos, r);
  if (why != SUSPEND_WAIT && why != SUSPEND_CTRL_C)
    return;
  *r = *caller;
  if (why == SUSPEND_WAIT)
    wait_for_input (dos, r);
  else
    raise_ctrl_c (dos, r);
}

void
suspend_resume (Dos *dos, KernelStub stub, Registers *r)
{
  switch (stub)
    {
    case STUB_AFTER_CTRL_C:
      resume_after_ctrl_c (dos, r);
      break;
    case STUB_AFTER_CRITICAL_ERROR:
      critical_resume (dos, r);
      break;
    case STUB_AFTER_LAST_PROGRAM:
      dos_stop (dos, DOSPLUG_END_NORMAL);
      break;
    case STUB_GUEST_CALL:
    case STUB_AFTER_INT24_CALL:
      if (return_from_guest_call (dos, stub, r))
        dispatch_resumed (dos, r);
      break;
    case STUB_BOOT:
      dos->call.vector = VECTOR_BOOT;
      dispatch_resumed (dos, r);
      break;
    case STUB_AFTER_WAIT:
      change_in_dos (dos, -1);
      pop_caller_frame (dos, r);
      resume_after_wait (dos, r);
      dispatch_again (dos, r);
      break;
    default:
      change_in_dos (dos, -1);
      pop_caller_frame (dos, r);
      dos->call.within_int29 = stub == STUB_AFTER_VIDEO;
      if (dos->switcher.next)
        personality_switch_when_idle (dos, dos->switcher.next);
    }
}
