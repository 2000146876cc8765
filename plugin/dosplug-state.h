/* dosplug's state extension: save states and rewinding.                SPDX-License-Identifier: MIT
 *
 * A state is all that DOS knows outside guest memory. Save it, with the guest's memory and CPU,
 * between any two calls of `service`, even while a DOS call waits for a key or a handler.
 *
 *     state = api->extension (DOSPLUG_STATE);
 *     state->save (dos, buffer, capacity, &size);
 *     ...
 *     if (state->check (dos, buffer, size) == DOSPLUG_OK)
 *       restore the guest's memory and CPU, then state->load (dos, buffer, size, 0, &lost);
 *
 * It does not hold the contents of drives, the positions of the host's streams, or anything of the
 * host's devices. It does not depend on word size or byte order, and later releases load it.
 *
 * The rules of dosplug.h hold here too. docs/saved-states.md has the details and the format. */
#ifndef DOSPLUG_STATE_H
#define DOSPLUG_STATE_H

#include "dosplug.h"

#define DOSPLUG_STATE "dosplug.state/1"

enum
{
  /* Open files again even if they have changed since the save. */
  DOSPLUG_STATE_KEEP_CHANGED_FILES = 0x01
};

typedef struct DosplugStateApi
{
  uint32_t size;

  /* How many bytes `save` would need now; 0 before `start`. It costs as much as `save`. */
  uint32_t (*measure) (Dosplug *dos);
  /* Writes out what is buffered, as `flush` does, and then the state. Sets `*size` to the bytes
   * needed, and fails if they are more than `capacity`; or with DOSPLUG_ERROR_IO while an open file
   * has lost data that the guest has yet to hear of. The guest notices nothing. */
  DosplugStatus (*save) (Dosplug *dos, void *buffer, uint32_t capacity, uint32_t *size);

  /* Whether `load` would accept a state. The bytes are not trusted, and any that follow the state
   * are ignored. One that is cut short, damaged, from a later release or from a machine that was
   * set up differently is DOSPLUG_ERROR_INVALID. Only `message` changes. */
  DosplugStatus (*check) (Dosplug *dos, const void *state, uint32_t size);
  /* Call it after restoring the guest's memory, in place of `start` or at any time after it. The
   * instance needs the DosplugHost segments and trap code, the `codepage` and `share` settings and
   * the drives and devices that the saved one had. If `check` would fail, so does this, and the
   * instance is as it was.
   *
   * Open files are found again by drive and path. One that is gone or has changed gives DOS errors
   * from then on. `lost` (which may be NULL) gets the number of such files, and of missing drives;
   * `message` names them. */
  DosplugStatus (*load) (Dosplug *dos, const void *state, uint32_t size, uint32_t flags,
                         uint32_t *lost);
} DosplugStateApi;

#endif
