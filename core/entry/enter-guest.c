/* Sends the guest to the driver, redirector or INT 24h handler that `call_guest` has named, and
 * takes the answer when that code returns. */
#include "core/entry/enter-guest.h"

#include "core/drivers/work-area.h"
#include "core/entry/paused-calls.h"
#include "core/guest/stack.h"

enum
{
  INT_SIZE = 2
};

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

static void
push_far (const Dos *dos, Registers *r, Far address)
{
  push_word (dos, r, address.segment);
  push_word (dos, r, address.offset);
}

/* The strategy routine returns into the interrupt routine, and that to DOS. */
static void
enter_driver (const Dos *dos, Registers *r)
{
  DeviceHeader header;

  guest_load (&dos->guest, ds_si (r), &header, sizeof header);
  push_far (dos, r, far_add (stub_address (dos, STUB_GUEST_CALL), INT_SIZE));
  push_far (dos, r, far_at (r->ds, header.interrupt));
  jump_to (r, far_at (r->ds, header.strategy));
}

/* The INT 24h handler may leave DOS for good, by unwinding the stack of the program that called
 * it. */
static void
enter_int24 (Dos *dos, Registers *r, Far frame)
{
  set_stack (r, dos->guest_calls.depth ? guest_far (&dos->guest, WORK_FIELD (dos, caller_frame))
                                       : frame);
  set_depth (dos, 0, 0, false);
  guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 1);
  jump_to (r, stub_address (dos, STUB_AFTER_INT24_CALL));
  enter_handler (dos, r, guest_far (&dos->guest, vector_address (0x24)));
}

static void
enter_driver_or_redirector (Dos *dos, Registers *r, const Registers *caller,
                            const PausedCall *paused)
{
  const GuestCall *guest_call = &dos->call.guest_call;
  const int step = !guest_call->outside_dos;

  set_stack (r, stack_for (dos, caller));
  if (!dos->guest_calls.depth)
    {
      guest_set_far (&dos->guest, WORK_FIELD (dos, caller_frame), paused->frame);
      guest_set_word (&dos->guest, WORK_FIELD (dos, caller_ax), caller->ax);
    }
  if (linear (guest_call->dta))
    guest_set_far (&dos->guest, SDA_FIELD (dos, dta), guest_call->dta);
  set_depth (dos, (uint8_t) MIN (paused->depth + step, UINT8_MAX),
             (uint8_t) (paused->in_dos + step), !guest_call->may_take_long);
  push_word (dos, r, (uint16_t) paused->serial);
  push_word (dos, r, guest_call->word);
  r->flags = FLAG_INTERRUPT | FLAG_CARRY;
  if (guest_call->kind == GUEST_CALL_DRIVER)
    enter_driver (dos, r);
  else
    jump_to (r, stub_address (dos, STUB_GUEST_CALL));
}

void
enter_guest_call (Dos *dos, Registers *r)
{
  PausedCall *paused = save_call (dos);
  Registers caller = *r;

  push_caller_frame (dos, &caller);
  swap_journals (dos, paused);
  paused->tag = dos->call.guest_call.tag;
  paused->for_int24 = dos->call.guest_call.kind == GUEST_CALL_INT24;
  paused->frame = stack_top (&caller);
  paused->dta = linear (dos->call.guest_call.dta) ? current_dta (dos) : FAR_END;
  paused->depth = dos->guest_calls.depth;
  paused->in_dos = guest_byte (&dos->guest, SDA_FIELD (dos, in_dos));
  paused->was_watched = dos->guest_calls.is_watched;
  memcpy (r->words, dos->call.guest_call.r.words, sizeof r->words);
  if (paused->for_int24)
    enter_int24 (dos, r, paused->frame);
  else
    enter_driver_or_redirector (dos, r, &caller, paused);
  dos->call.suspension = SUSPEND_NONE;
  dos->call.waits = false;
}

void
abort_guest_calls (Dos *dos, const char *message)
{
  dos_set_message (dos, "%s", message);
  g_array_set_size (dos->guest_calls.deferred, 0);
  dos->guest_calls = (GuestCallState){ .journal = dos->guest_calls.journal,
                                       .deferred = dos->guest_calls.deferred };
  dos_stop (dos, DOSPLUG_END_FAULT);
}

/* The host does not show us the flags at a trap, so the stub has put them on the stack. */
bool
return_from_guest_call (Dos *dos, KernelStub stub, Registers *r)
{
  Registers answer = *r;
  uint16_t number = 0;

  if (stub == STUB_GUEST_CALL)
    {
      answer.flags = pop_word (dos, r);
      pop_word (dos, r);
      number = pop_word (dos, r);
    }

  PausedCall *paused = paused_call_find (dos, stub == STUB_AFTER_INT24_CALL, number);

  if (!paused || !paused->tag)
    {
      abort_guest_calls (dos,
                         "a driver or redirector returned to DOS with its stack out of balance");
      return false;
    }
  restore_call (dos, paused);
  swap_journals (dos, paused);
  dos->call.has_answer = true;
  dos->call.guest_call = (GuestCall){ .tag = paused->tag, .r = answer };
  if (paused->for_int24)
    guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 0);
  if (!far_equal (paused->dta, FAR_END))
    guest_set_far (&dos->guest, SDA_FIELD (dos, dta), paused->dta);
  set_depth (dos, paused->depth, paused->in_dos, paused->was_watched);
  set_stack (r, paused->frame);
  pop_caller_frame (dos, r);
  return true;
}
