/* The DOS calls that are paused while guest code runs. */
#ifndef CORE_ENTRY_PAUSED_CALLS_H
#define CORE_ENTRY_PAUSED_CALLS_H

#include "core/dos.h"

/* Saves the call under way. When PAUSED_LIMIT calls are paused, the oldest is forgotten. */
PausedCall *save_call (Dos *dos);
/* Makes it the call under way again. `paused` is then unused, but holds until the next save. */
void restore_call (Dos *dos, PausedCall *paused);
/* The latest paused call whose serial's low word is `number`, or NULL. */
PausedCall *paused_call_numbered (const Dos *dos, uint16_t number);
/* One that waits for INT 24h has no number on the stack, since the handler expects the caller's
 * registers right above its return address. It is the latest on this stack, or else on any. */
PausedCall *paused_call_for_int24 (const Dos *dos, Far stack);
void paused_calls_clear (Dos *dos);

#endif
