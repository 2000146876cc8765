/* Ends the run when a driver or redirector neither returns nor calls DOS for too long. */
#include "core/entry/watchdog.h"

#include "core/entry/call-out.h"

enum
{
  WATCHDOG_SECONDS = 20,
  BIOS_DATA = 0x40,
  BIOS_TIMER = 0x6C,
  LONGEST_TICK
  = G_USEC_PER_SEC / 10 /* a longer gap counts as this: the host may have been stopped */
};

/* Whether each clock that the machine has, the host's and the BIOS's, has moved since this was last
 * true. A machine that is paused loses nothing, however long that lasts. */
static bool
has_run (Dos *dos)
{
  Watchdog *watchdog = &dos->watchdog;

  if (dos->host.flags & DOSPLUG_HOST_TICKS_WHILE_RUNNING)
    return true;

  const int64_t clock = dos->host.clock ? dos->host.clock (dos->host.context) : 0;
  uint32_t timer = 0;

  guest_load (&dos->guest, far_at (BIOS_DATA, BIOS_TIMER), &timer, sizeof timer);
  if ((dos->host.clock && clock == watchdog->clock) || (timer && timer == watchdog->timer))
    return false;
  watchdog->clock = clock;
  watchdog->timer = timer;
  return true;
}

void
watchdog_tick (Dos *dos)
{
  Watchdog *watchdog = &dos->watchdog;

  if (!dos->guest_calls.is_watched || !has_run (dos))
    return;

  const int64_t now = g_get_monotonic_time ();

  watchdog->waited += CLAMP (now - watchdog->last_tick, 0, LONGEST_TICK);
  watchdog->last_tick = now;
  if (watchdog->waited > (int64_t) WATCHDOG_SECONDS * G_USEC_PER_SEC)
    call_out_abort (dos, "a device driver or redirector has not returned to DOS in 20 seconds");
}
