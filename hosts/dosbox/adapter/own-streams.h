/* The session's standard streams, as files for DOSBox's own DOS. */
#ifndef HOSTS_DOSBOX_ADAPTER_OWN_STREAMS_H
#define HOSTS_DOSBOX_ADAPTER_OWN_STREAMS_H

#include <glib.h>
#include <stdint.h>
#include <stdio.h>

/* For handle 0, 1 or 2. NULL for any other, or without a session. */
FILE *own_streams_open (int handle);

/* The same as a descriptor, or -1. Only the functions below can use it. */
int own_streams_open_descriptor (int handle);
gboolean own_streams_has (int fd);
FILE *own_streams_reopen (int fd);
ssize_t own_streams_read (int fd, void *data, size_t size);
ssize_t own_streams_write (int fd, const void *data, size_t size);
int64_t own_streams_seek (int fd, int64_t offset, int origin);

/* For a write of no bytes to one of them. */
void own_streams_write_nothing (void);

#endif
