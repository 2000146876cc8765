/* Filters the guest's input for the key that changes disks. */
#include "hosts/run/io/disk-key.h"

enum
{
  DISK_KEY = 0x1E
};

gboolean
disk_key_take (DiskKey *key, Streams *streams, DosplugStream stream)
{
  uint8_t byte;

  if (key->is_caught && !key->is_pressed && !key->before_scan_code
      && streams_peek (streams, stream) == DISK_KEY)
    key->is_pressed = streams_read (streams, stream, &byte, 1) == 1;
  return key->is_pressed;
}

int32_t
disk_key_read (DiskKey *key, Streams *streams, DosplugStream stream, void *data, uint32_t count)
{
  if (!key->is_caught || stream > DOSPLUG_CONSOLE)
    return streams_read (streams, stream, data, count);
  if (disk_key_take (key, streams, stream))
    return DOSPLUG_STREAM_AGAIN;

  const int32_t result = streams_read (streams, stream, data, 1);

  if (result == 1)
    key->before_scan_code = !key->before_scan_code && !*(uint8_t *) data;
  return result;
}

/* A key that is typed acts at once. One in a pipe waits until the program has got that far. */
int32_t
disk_key_peek (DiskKey *key, Streams *streams, DosplugStream stream)
{
  const gboolean is_typed
      = stream <= DOSPLUG_CONSOLE && !(streams_redirected (streams) & DOSPLUG_HOST_REDIRECT_STDIN);

  if (is_typed ? disk_key_take (key, streams, stream) : key->is_pressed)
    return DOSPLUG_STREAM_AGAIN;
  return streams_peek (streams, stream);
}
