/* Character devices whose drivers are in guest memory. Any of these may be pending. */
#ifndef CORE_DRIVERS_CHARACTER_H
#define CORE_DRIVERS_CHARACTER_H

#include "core/drivers/request.h"
#include "core/files/file-table.h"

/* Cooked or raw, as the file's flags say. */
DosError character_read (Dos *dos, OpenFile *file, uint32_t address, uint32_t count,
                         uint32_t *done);
DosError character_write (Dos *dos, const OpenFile *file, uint32_t address, uint32_t count,
                          uint32_t *done);
/* The next byte, or DOSPLUG_STREAM_AGAIN; DOSPLUG_STREAM_END if the driver fails. */
int32_t character_peek (Dos *dos, const Device *device);
/* Sets `*next` likewise, unless the read fails. Whoever takes a byte must keep it, since it is not
 * given again to the call's next run. */
DosError character_take (Dos *dos, OpenFile *file, int32_t *next);
/* A command with no arguments. `busy` may be NULL. */
DosError character_command (Dos *dos, Far header, DriverCommand command, bool *busy);

#endif
