/* The guest's streams, over file descriptors. No thread, signal handler or global is involved, so
 * this also works inside an emulator's process. */
#ifndef HOSTS_RUN_IO_STREAMS_H
#define HOSTS_RUN_IO_STREAMS_H

#include "dosplug.h"
#include "hosts/run/io/descriptor.h"
#include "hosts/run/options/options.h"

typedef struct Streams Streams;

/* `fds` are standard input, output and error; they are borrowed. Opens --aux and --printer. */
Streams *streams_new (const int fds[3], const RunOptions *options, GError **error);
/* Gives back unread input and the terminal's modes. */
void streams_free (Streams *streams);

/* Without this, a stream that blocks is waited for without end. */
void streams_set_cancel_check (Streams *streams, CancelCheck cancel);
/* The code page that the terminal's text is in; 437 at first. */
void streams_set_codepage (Streams *streams, unsigned codepage);

/* DOSPLUG_HOST_REDIRECT_* for each of the three that is no terminal. */
uint32_t streams_redirected (const Streams *streams);

/* Whether --text has taken the start of the input for UTF-8, which the rest is not. */
gboolean streams_input_is_mixed (const Streams *streams);
/* Whether Ctrl-C was typed that would have sent SIGINT, had the terminal kept its modes. */
gboolean streams_withheld_interrupt (const Streams *streams);

/* As the callbacks in DosplugHost. */
int32_t streams_read (Streams *streams, DosplugStream stream, void *data, uint32_t count);
int32_t streams_peek (Streams *streams, DosplugStream stream);
int32_t streams_write (Streams *streams, DosplugStream stream, const void *data, uint32_t count);
int64_t streams_seek (Streams *streams, DosplugStream stream, int64_t offset, uint32_t origin);

/* Sleeps until a stream that lately had no input has some, a signal comes, or the time is up. */
void streams_wait (Streams *streams, int milliseconds);

/* Put the library's `tick` between these two. The second is TRUE when the user keeps pressing
 * Ctrl-C and the guest does not look. */
void streams_begin_tick (Streams *streams);
gboolean streams_end_tick (Streams *streams);

/* Gives the terminal its modes back, until it is next used. Safe in a signal handler. */
void streams_release_terminal (Streams *streams);

#endif
