/* dosplug's device extension: character devices of the host's own.     SPDX-License-Identifier: MIT
 *
 * Programs open such a device by name in any directory, as they do NUL, and find it in the device
 * chain. DOS does the rest: handles and FCBs, cooked and raw mode, waiting, and INT 24h.
 *
 *     devices = api->extension (DOSPLUG_DEVICE);
 *     devices->add (dos, &(DosplugDevice){ sizeof (DosplugDevice), "MIDI", port, .write = play });
 *
 * The rules of dosplug.h hold here too. docs/embedding.md has an example. */
#ifndef DOSPLUG_DEVICE_H
#define DOSPLUG_DEVICE_H

#include "dosplug.h"

#define DOSPLUG_DEVICE "dosplug.device/1"

enum
{
  DOSPLUG_DEVICE_LIMIT = 16 /* for an instance */
};

/* Every callback may be NULL. Each gets `context`, must not block, and must not call back into the
 * instance. DOSPLUG_STREAM_ERROR from `read` or `write` raises INT 24h. */
typedef struct DosplugDevice
{
  uint32_t size;
  /* One to eight ASCII characters that DOS allows in a file name. It may be the name of one of
   * DOS's own ports (AUX, PRN, COMn, LPTn), which it then replaces. */
  const char *name;
  void *context;

  /* As for the host's streams. `read` returns 1 to `count` and `peek` the next byte, or either
   * returns DOSPLUG_STREAM_AGAIN or DOSPLUG_STREAM_END. A read waits until its count is filled, the
   * input ends or, in cooked mode, a line does. Without `peek`, input is always said to be ready.
   */
  int32_t (*read) (void *context, void *data, uint32_t count);
  int32_t (*peek) (void *context);
  /* Returns how much it took, which is what the program is told; or DOSPLUG_STREAM_AGAIN, and the
   * program waits. Writes are not buffered. */
  int32_t (*write) (void *context, const void *data, uint32_t count);
  /* Non-zero while it cannot take output, for 4407h. */
  int32_t (*is_busy) (void *context);

  /* Control strings, for 4402h and 4403h. They return how many bytes they moved, up to `count`; or
   * DOSPLUG_STREAM_ERROR, which fails the call. */
  int32_t (*read_control) (void *context, void *data, uint32_t count);
  int32_t (*write_control) (void *context, const void *data, uint32_t count);

  /* When it is first opened, and when its last handle or FCB is closed. They take turns, even
   * across `destroy` and the load of a saved state. */
  void (*open) (void *context);
  void (*close) (void *context);
} DosplugDevice;

typedef struct DosplugDeviceApi
{
  uint32_t size;

  /* Before `start`. Copies `device` and its name; `context` must outlive the instance. */
  DosplugStatus (*add) (Dosplug *dos, const DosplugDevice *device);
} DosplugDeviceApi;

#endif
