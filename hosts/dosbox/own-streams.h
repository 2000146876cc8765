/* The session's standard streams, as files for DOSBox's own DOS. */
#ifndef HOSTS_DOSBOX_OWN_STREAMS_H
#define HOSTS_DOSBOX_OWN_STREAMS_H

#include <stdio.h>

/* For handle 0, 1 or 2. NULL for any other, or without a session. */
FILE *own_streams_open (int handle);

/* For a write of no bytes to one of them. */
void own_streams_write_nothing (void);

#endif
