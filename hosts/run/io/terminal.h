/* CON on a terminal. The terminal is left alone until the guest looks for a key. */
#ifndef HOSTS_RUN_IO_TERMINAL_H
#define HOSTS_RUN_IO_TERMINAL_H

#include "hosts/run/io/descriptor.h"

typedef struct Terminal Terminal;

/* Uses those of `fds` that are terminals, and otherwise the controlling terminal. With none, input
 * has ended and output goes unchanged to fds[2]. */
Terminal *terminal_new (const int fds[3]);
void terminal_free (Terminal *terminal);

void terminal_set_codepage (Terminal *terminal, unsigned codepage);

/* Results are those of the stream callbacks in dosplug.h. */
int32_t terminal_peek (Terminal *terminal);
int32_t terminal_read (Terminal *terminal, void *data, uint32_t count);
int32_t terminal_write (Terminal *terminal, const void *data, uint32_t count,
                        const CancelCheck *cancel);

/* The descriptor that keys come from while the terminal is taken over; otherwise -1. */
int terminal_keyboard (const Terminal *terminal);

/* Call it regularly. TRUE when the user keeps pressing Ctrl-C and the guest does not look. */
gboolean terminal_is_ignored (Terminal *terminal);

/* As streams_withheld_interrupt. */
gboolean terminal_withheld_interrupt (const Terminal *terminal);
/* Puts the terminal's modes back. Safe in a signal handler. */
void terminal_release (Terminal *terminal);

#endif
