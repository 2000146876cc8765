/* Ends the run when a driver or redirector neither returns nor calls DOS for too long. */
#include "core/entry/watchdog.h"

#include "core/entry/enter-guest.h"

enum
{
  WATCHDOG_SECONDS = 20,
  LONGEST_TICK
  = G_USEC_PER_SEC / 10 /* a longer gap counts as this: the host may have been stopped */
};

void
watchdog_tick (Dos *dos)
{
  GuestCallState *guest_calls = &dos->guest_calls;
  const int64_t now = guest_calls->is_watched ? g_get_monotonic_time () : 0;

  guest_calls->waited += CLAMP (now - guest_calls->last_tick, 0, LONGEST_TICK);
  guest_calls->last_tick = now;
  if (guest_calls->is_watched && guest_calls->waited > (int64_t) WATCHDOG_SECONDS * G_USEC_PER_SEC)
    abort_guest_calls (dos, "a device driver or redirector has not returned to DOS in 20 seconds");
}
