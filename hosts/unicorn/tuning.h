/* What the host may assume of the Unicorn that it was linked with. There are two versions of this:
 * tuned*.c, for the one release whose insides we know, and untuned.c for any other. */
#ifndef HOSTS_UNICORN_TUNING_H
#define HOSTS_UNICORN_TUNING_H

#include <stdbool.h>
#include <stdint.h>

#include "dosplug.h"

/* Whether a write to these bytes could make translated code stale. */
bool tuning_may_hold_code (uint32_t address, uint32_t count);

/* Whether uc_emu_stop is safe from a signal handler. */
bool tuning_can_stop_at_any_time (void);

/* Short cuts past Unicorn's calls for registers; false where there is none. The first fetches at
 * least those that `reads` names for the call in AH, or all if it is NULL. */
bool tuning_fetch (DosplugRegisters *registers, const uint16_t *reads);
bool tuning_store (const DosplugRegisters *registers);

#endif
