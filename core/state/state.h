/* Saving and loading all that a DOS knows outside guest memory. docs/saved-states.md has the
 * format.
 *
 * A new field of the instance needs a row in instance-rows.c, and that is all if it is plain data.
 */
#ifndef CORE_STATE_STATE_H
#define CORE_STATE_STATE_H

#include "core/calls/calls.h"
#include "hostfs/saved/packing.h"

/* The DOS must have started. Returns a new string of bytes. */
GString *state_save (Dos *dos);

/* Both are false, and change only the message, for a state that cannot be loaded. */
bool state_check (Dos *dos, Packed state);
/* Guest memory must be restored already. The message names what `lost` counts. */
bool state_load (Dos *dos, Packed state, bool keep_changed_files, uint32_t *lost);

/* Before the DOS ends. Closing a file dates it, which to the last state would be a change; so a
 * file that has not been written since that was saved keeps the date that it has. */
void state_keep_files_as_saved (Dos *dos);

#endif
