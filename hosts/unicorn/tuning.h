/* What the host may assume of the Unicorn that it was linked with. There are two versions of this:
 * tuned.c, for the one release whose insides we know, and untuned.c for any other. */
#ifndef HOSTS_UNICORN_TUNING_H
#define HOSTS_UNICORN_TUNING_H

#include <stdbool.h>
#include <stdint.h>

/* Whether a write to these bytes could make translated code stale. */
bool tuning_may_hold_code (uint32_t address, uint32_t count);

/* Whether uc_emu_stop is safe from a signal handler. */
bool tuning_can_stop_at_any_time (void);

#endif
