/* Takes Ctrl-^, which asks for the next disk of each set, out of the guest's input. */
#ifndef HOSTS_RUN_IO_DISK_KEY_H
#define HOSTS_RUN_IO_DISK_KEY_H

#include "hosts/run/io/streams.h"

typedef struct
{
  gboolean is_caught;        /* otherwise it is a key like any other */
  gboolean is_pressed;       /* no input follows it until the session has cleared this */
  gboolean before_scan_code; /* the next byte is the second of a special key */
} DiskKey;

/* As streams_read and streams_peek. */
int32_t disk_key_read (DiskKey *key, Streams *streams, DosplugStream stream, void *data,
                       uint32_t count);
int32_t disk_key_peek (DiskKey *key, Streams *streams, DosplugStream stream);

/* For one who has peeked and is about to read: takes that key if it is next. Returns `is_pressed`.
 */
gboolean disk_key_take (DiskKey *key, Streams *streams, DosplugStream stream);

#endif
