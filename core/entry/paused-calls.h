/* The DOS calls that are paused while guest code runs. */
#ifndef CORE_ENTRY_PAUSED_CALLS_H
#define CORE_ENTRY_PAUSED_CALLS_H

#include "core/dos.h"

/* Saves the call under way. When PAUSED_LIMIT calls are paused, the oldest is forgotten. */
PausedCall *save_call (Dos *dos);
/* Makes it the call under way again. `paused` is then unused, but holds until the next save. */
void restore_call (Dos *dos, PausedCall *paused);
/* The latest paused call whose serial's low word is `number`, or NULL. One that waits for INT 24h
 * has no number on the stack, since the handler expects the caller's registers right above its
 * return address: `for_int24` alone finds it. */
PausedCall *paused_call_find (const Dos *dos, bool for_int24, uint16_t number);
void paused_calls_clear (Dos *dos);

#endif
