/* Calls that wait for guest code.
 *
 * The caller's registers lie on its own stack, as on DOS. The rest, such as a half-typed line or a
 * journal, is in one of a few places here, which a number on the guest's stack names. So the
 * virtual machines of Windows, and a pop-up program and what it has interrupted, do not mix their
 * calls. If guest code never returns, its place is in time used again. */
#include "core/entry/pause.h"

#include "core/drivers/work-area.h"
#include "core/guest/stack.h"

enum
{
  PATIENCE_SECONDS = 20,
  LONGEST_TICK = G_USEC_PER_SEC / 10, /* the host may have been stopped for the rest */
  INT_SIZE = 2
};

static PausedCall *
free_place (Dos *dos)
{
  PausedCall **oldest = NULL;

  for (PausedCall **place = dos->paused; place < dos->paused + PAUSED_LIMIT; place++)
    {
      if (!*place)
        {
          *place = g_new0 (PausedCall, 1);
          (*place)->journal = g_byte_array_new ();
        }
      if (!(*place)->serial)
        return *place;
      if (!oldest || (*place)->serial < (*oldest)->serial)
        oldest = place;
    }
  return *oldest;
}

static void
swap_journals (Dos *dos, PausedCall *paused)
{
  GByteArray *journal = paused->journal;

  paused->journal = dos->asking.journal;
  dos->asking.journal = journal;
}

static PausedCall *
put_aside (Dos *dos)
{
  PausedCall *paused = free_place (dos);

  *paused = (PausedCall){ .serial = ++dos->asking.last_serial,
                          .journal = paused->journal,
                          .vector = dos->call.vector,
                          .as_server = dos->call.as_server,
                          .ignores_faults = dos->call.ignores_faults,
                          .has_carry = dos->call.has_carry,
                          .progress = dos->input.progress,
                          .editor = dos->editor };
  return paused;
}

static void
take_up (Dos *dos, PausedCall *paused)
{
  paused->serial = 0;
  dos->call.resumed = true;
  dos->call.vector = paused->vector;
  dos->call.as_server = paused->as_server;
  dos->call.ignores_faults = paused->ignores_faults;
  dos->call.has_carry = paused->has_carry;
  dos->input.progress = paused->progress;
  dos->editor = paused->editor;
}

/* The latest call that fits. One that waits for INT 24h is known by that alone, since its handler
 * expects the caller's registers right above its return address. */
static PausedCall *
find (const Dos *dos, bool for_user, uint16_t number)
{
  PausedCall *latest = NULL;

  for (PausedCall *const *place = dos->paused; place < dos->paused + PAUSED_LIMIT && *place;
       place++)
    if ((*place)->serial > (latest ? latest->serial : 0) && (*place)->for_user == for_user
        && (for_user || (uint16_t) (*place)->serial == number))
      latest = *place;
  return latest;
}

static uint16_t
pop_word (const Dos *dos, Registers *r)
{
  const uint16_t word = guest_word (&dos->guest, stack_top (r));

  r->sp += sizeof word;
  return word;
}

void
pause_for_wait (Dos *dos, Registers *r)
{
  push_word (dos, r, (uint16_t) put_aside (dos)->serial);
}

void
resume_after_wait (Dos *dos, Registers *r)
{
  PausedCall *paused = find (dos, false, pop_word (dos, r));

  dos->call.resumed = false;
  if (paused)
    take_up (dos, paused);
}

/* ---- Questions ---- */

static void
set_depth (Dos *dos, uint8_t depth, uint8_t in_dos, bool is_watched)
{
  guest_set_byte (&dos->guest, SDA_FIELD (dos, in_dos), in_dos);
  dos->asking.depth = depth;
  dos->asking.is_watched = is_watched;
  dos_review_fast_paths (dos);
}

/* Drivers and redirectors expect to be on one of DOS's three stacks. */
static Far
stack_for (const Dos *dos, const Registers *caller)
{
  if (dos->call.question.outside_dos || dos->asking.depth || caller->ss == dos->kernel.segment)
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
  push_far (dos, r, far_add (stub_address (dos, STUB_ASK), INT_SIZE));
  push_far (dos, r, far_at (r->ds, header.interrupt));
  jump_to (r, far_at (r->ds, header.strategy));
}

/* The handler may leave DOS for good, by unwinding the stack of the program that called it. */
static void
enter_user (Dos *dos, Registers *r, Far frame)
{
  set_stack (r,
             dos->asking.depth ? guest_far (&dos->guest, WORK_FIELD (dos, caller_frame)) : frame);
  set_depth (dos, 0, 0, false);
  guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 1);
  jump_to (r, stub_address (dos, STUB_AFTER_USER));
  enter_handler (dos, r, guest_far (&dos->guest, vector_slot (0x24)));
}

static void
enter_dos_side (Dos *dos, Registers *r, const Registers *caller, const PausedCall *paused)
{
  const Posing *question = &dos->call.question;
  const int step = !question->outside_dos;

  set_stack (r, stack_for (dos, caller));
  if (!dos->asking.depth)
    {
      guest_set_far (&dos->guest, WORK_FIELD (dos, caller_frame), paused->frame);
      guest_set_word (&dos->guest, WORK_FIELD (dos, caller_ax), caller->ax);
    }
  if (linear (question->dta))
    guest_set_far (&dos->guest, SDA_FIELD (dos, dta), question->dta);
  set_depth (dos, (uint8_t) MIN (paused->depth + step, UINT8_MAX),
             (uint8_t) (paused->in_dos + step), !question->may_take_long);
  push_word (dos, r, (uint16_t) paused->serial);
  push_word (dos, r, question->word);
  r->flags = FLAG_INTERRUPT | FLAG_CARRY;
  if (question->kind == ASK_DRIVER)
    enter_driver (dos, r);
  else
    jump_to (r, stub_address (dos, STUB_ASK));
}

void
pause_for_answer (Dos *dos, Registers *r)
{
  PausedCall *paused = put_aside (dos);
  Registers caller = *r;

  push_caller_frame (dos, &caller);
  swap_journals (dos, paused);
  paused->topic = dos->call.question.topic;
  paused->for_user = dos->call.question.kind == ASK_INT_24;
  paused->frame = stack_top (&caller);
  paused->dta = linear (dos->call.question.dta) ? current_dta (dos) : FAR_END;
  paused->depth = dos->asking.depth;
  paused->in_dos = guest_byte (&dos->guest, SDA_FIELD (dos, in_dos));
  paused->was_watched = dos->asking.is_watched;
  memcpy (r->words, dos->call.question.r.words, sizeof r->words);
  if (paused->for_user)
    enter_user (dos, r, paused->frame);
  else
    enter_dos_side (dos, r, &caller, paused);
  dos->call.suspension = SUSPEND_NONE;
  dos->call.waits = false;
}

static void
give_up (Dos *dos, const char *message)
{
  dos_set_message (dos, "%s", message);
  g_array_set_size (dos->asking.errands, 0);
  dos->asking = (Asking){ .journal = dos->asking.journal, .errands = dos->asking.errands };
  dos_stop (dos, DOSPLUG_END_FAULT);
}

/* The host does not show us the flags at a trap, so the stub has put them on the stack. */
bool
resume_with_answer (Dos *dos, Stub stub, Registers *r)
{
  Registers answer = *r;
  uint16_t number = 0;

  if (stub == STUB_ASK)
    {
      answer.flags = pop_word (dos, r);
      pop_word (dos, r);
      number = pop_word (dos, r);
    }

  PausedCall *paused = find (dos, stub == STUB_AFTER_USER, number);

  if (!paused || !paused->topic)
    {
      give_up (dos, "a driver or redirector returned to DOS with its stack out of balance");
      return false;
    }
  take_up (dos, paused);
  swap_journals (dos, paused);
  dos->call.has_answer = true;
  dos->call.question = (Posing){ .topic = paused->topic, .r = answer };
  if (paused->for_user)
    guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 0);
  if (!far_equal (paused->dta, FAR_END))
    guest_set_far (&dos->guest, SDA_FIELD (dos, dta), paused->dta);
  set_depth (dos, paused->depth, paused->in_dos, paused->was_watched);
  set_stack (r, paused->frame);
  pop_caller_frame (dos, r);
  return true;
}

void
pause_watch (Dos *dos)
{
  Asking *asking = &dos->asking;
  const int64_t now = asking->is_watched ? g_get_monotonic_time () : 0;

  asking->silence += CLAMP (now - asking->last_tick, 0, LONGEST_TICK);
  asking->last_tick = now;
  if (asking->is_watched && asking->silence > (int64_t) PATIENCE_SECONDS * G_USEC_PER_SEC)
    give_up (dos, "a device driver or redirector has not returned to DOS in 20 seconds");
}

void
pause_clear (Dos *dos)
{
  for (PausedCall **place = dos->paused; place < dos->paused + PAUSED_LIMIT && *place; place++)
    {
      g_byte_array_unref ((*place)->journal);
      g_clear_pointer (place, g_free);
    }
}
