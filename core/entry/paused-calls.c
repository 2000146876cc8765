/* Keeps what a DOS call needs to go on after guest code has run, such as a half-typed line.
 *
 * The caller's registers lie on its own stack, as on DOS. The rest is in a PausedCall, whose serial
 * number is on the guest's stack. So Windows' virtual machines, or a pop-up program and what it has
 * interrupted, do not mix their calls. If guest code never returns, its PausedCall is reused. */
#include "core/entry/paused-calls.h"

PausedCall *
paused_call_for_int24 (const Dos *dos, Far stack)
{
  PausedCall *latest = NULL, *on_stack = NULL;

  for (PausedCall *const *item = dos->paused; item < dos->paused + PAUSED_LIMIT && *item; item++)
    {
      PausedCall **best = far_equal ((*item)->int24_stack, stack) ? &on_stack : &latest;

      if ((*item)->for_int24 && (*item)->serial > (*best ? (*best)->serial : 0))
        *best = *item;
    }
  return on_stack ? on_stack : latest;
}

/* Many INT 24h handlers never return, so all their calls but the latest are the first to go. */
static PausedCall *
unused_or_oldest (Dos *dos)
{
  PausedCall *oldest[2] = { NULL, NULL }; /* by `for_int24` */
  unsigned in_int24 = 0;

  for (PausedCall **item = dos->paused; item < dos->paused + PAUSED_LIMIT; item++)
    {
      if (!*item)
        {
          *item = g_new0 (PausedCall, 1);
          (*item)->journal = g_byte_array_new ();
        }
      if (!(*item)->serial)
        return *item;
      in_int24 += (*item)->for_int24;
      if (!oldest[(*item)->for_int24] || (*item)->serial < oldest[(*item)->for_int24]->serial)
        oldest[(*item)->for_int24] = *item;
    }
  return oldest[in_int24 > 1];
}

PausedCall *
save_call (Dos *dos)
{
  PausedCall *paused = unused_or_oldest (dos);

  *paused = (PausedCall){ .serial = ++dos->guest_calls.last_serial,
                          .journal = paused->journal,
                          .vector = dos->call.vector,
                          .as_server = dos->call.as_server,
                          .ignores_faults = dos->call.ignores_faults,
                          .has_carry = dos->call.has_carry,
                          .fault = dos->call.asked,
                          .progress = dos->input.progress,
                          .editor = dos->editor };
  return paused;
}

void
restore_call (Dos *dos, PausedCall *paused)
{
  paused->serial = 0;
  dos->call.resumed = true;
  dos->call.vector = paused->vector;
  dos->call.as_server = paused->as_server;
  dos->call.ignores_faults = paused->ignores_faults;
  dos->call.has_carry = paused->has_carry;
  dos->call.asked = paused->fault;
  dos->input.progress = paused->progress;
  dos->editor = paused->editor;
}

PausedCall *
paused_call_numbered (const Dos *dos, uint16_t number)
{
  PausedCall *latest = NULL;

  for (PausedCall *const *item = dos->paused; item < dos->paused + PAUSED_LIMIT && *item; item++)
    if ((*item)->serial > (latest ? latest->serial : 0) && !(*item)->for_int24
        && (uint16_t) (*item)->serial == number)
      latest = *item;
  return latest;
}

void
paused_calls_clear (Dos *dos)
{
  for (PausedCall **item = dos->paused; item < dos->paused + PAUSED_LIMIT && *item; item++)
    {
      g_byte_array_unref ((*item)->journal);
      g_clear_pointer (item, g_free);
    }
}
