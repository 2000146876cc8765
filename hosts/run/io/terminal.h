/* CON on a terminal. The terminal is left alone until the guest looks for a key. */
#ifndef HOSTS_RUN_IO_TERMINAL_H
#define HOSTS_RUN_IO_TERMINAL_H

#include "hosts/run/io/descriptor.h"

typedef struct Console Console;

/* Uses those of `fds` that are terminals, and otherwise the controlling terminal. With none, input
 * has ended and output goes unchanged to fds[2]. */
Console *console_new (const int fds[3]);
void console_free (Console *console);

void console_set_codepage (Console *console, unsigned codepage);

/* Results are those of the stream callbacks in dosplug.h. */
int32_t console_peek (Console *console);
int32_t console_read (Console *console, void *data, uint32_t count);
int32_t console_write (Console *console, const void *data, uint32_t count,
                       const Patience *patience);

/* The descriptor that keys come from while the terminal is taken over; otherwise -1. */
int console_keyboard (const Console *console);

/* Call it regularly. TRUE when the user keeps pressing Ctrl-C and the guest does not look. */
gboolean console_is_ignored (Console *console);

/* Puts the terminal's modes back. Safe in a signal handler. */
void console_release (Console *console);

#endif
