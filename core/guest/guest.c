/* Reads and writes guest memory: through the window where there is one, and by the host's callbacks
 * elsewhere. */
#include "core/guest/guest.h"

#include <glib.h>
#include <string.h>

enum
{
  MEBIBYTE = 0x100000,
  HIGH_MEMORY_END = 0x10FFF0,
  OPEN_BUS = 0xFF
};

/* A stretch of a transfer that is wholly inside the window or wholly outside it. */
typedef struct
{
  uint32_t address, count;
  bool in_window;
} Span;

void
guest_init (Guest *guest, const DosplugHost *host)
{
  guest->host = host;
  guest->window = host->window;
  guest_use_window (guest, true);
}

void
guest_use_window (Guest *guest, bool usable)
{
  const DosplugHost *host = guest->host;

  guest->readable = usable && host->window ? MIN (host->window_size, (uint32_t) MEBIBYTE) : 0;
  guest->writable = host->flags & DOSPLUG_HOST_READ_ONLY_WINDOW ? 0 : guest->readable;
}

static Span
first_span (const Guest *guest, uint32_t window_size, uint32_t address, uint32_t count)
{
  const bool gated = guest->host->flags & DOSPLUG_HOST_A20_GATE;
  const uint32_t top = gated && address < HIGH_MEMORY_END ? HIGH_MEMORY_END : MEBIBYTE;
  const uint32_t start = address < top ? address : address % MEBIBYTE;
  const bool in_window = start < window_size;

  return (Span){ start, MIN (count, (in_window ? window_size : top) - start), in_window };
}

void
guest_read (const Guest *guest, uint32_t address, void *data, uint32_t count)
{
  for (uint32_t done = 0; done < count;)
    {
      const Span span = first_span (guest, guest->readable, address + done, count - done);
      uint8_t *to = (uint8_t *) data + done;

      if (span.in_window)
        // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): a NULL window has no size
        memcpy (to, guest->window + span.address, span.count);
      else if (guest->host->read_memory)
        guest->host->read_memory (guest->host->context, span.address, to, span.count);
      else
        memset (to, OPEN_BUS, span.count);
      done += span.count;
    }
}

void
guest_write (const Guest *guest, uint32_t address, const void *data, uint32_t count)
{
  for (uint32_t done = 0; done < count;)
    {
      const Span span = first_span (guest, guest->writable, address + done, count - done);
      const uint8_t *from = (const uint8_t *) data + done;

      if (span.in_window)
        {
          memcpy (guest->window + span.address, from, span.count);
          guest_written (guest, span.address, span.count);
        }
      else if (guest->host->write_memory)
        guest->host->write_memory (guest->host->context, span.address, from, span.count);
      done += span.count;
    }
}

static uint32_t
before_wrap (Far pointer, size_t count)
{
  return (uint32_t) MIN (count, (size_t) SEGMENT_SIZE - pointer.offset);
}

void
guest_load (const Guest *guest, Far from, void *data, size_t count)
{
  const uint32_t first = before_wrap (from, count);

  guest_read (guest, linear (from), data, first);
  if (first < count)
    guest_read (guest, linear (far_at (from.segment, 0)), (uint8_t *) data + first,
                (uint32_t) count - first);
}

void
guest_store (const Guest *guest, Far to, const void *data, size_t count)
{
  const uint32_t first = before_wrap (to, count);

  guest_write (guest, linear (to), data, first);
  if (first < count)
    guest_write (guest, linear (far_at (to.segment, 0)), (const uint8_t *) data + first,
                 (uint32_t) count - first);
}

void
guest_store_changes (const Guest *guest, Far to, const void *data, const void *former, size_t count)
{
  const uint8_t *now = data, *before = former;
  size_t first = 0;

  while (first < count && now[first] == before[first])
    first++;
  while (first < count && now[count - 1] == before[count - 1])
    count--;
  guest_store (guest, far_add (to, first), now + first, count - first);
}

void
guest_update (const Guest *guest, Far to, const void *data, size_t count)
{
  uint8_t present[128];

  guest_load (guest, to, present, count);
  guest_store_changes (guest, to, data, present, count);
}

void
guest_fill (const Guest *guest, Far to, uint8_t value, size_t count)
{
  uint8_t block[512];

  memset (block, value, sizeof block);
  for (size_t done = 0; done < count; done += sizeof block)
    guest_store (guest, far_add (to, done), block, MIN (sizeof block, count - done));
}

/* For sizes known at compile time, where the usual case is one move. */
static inline void
load_small (const Guest *guest, Far from, void *data, uint32_t size)
{
  const uint8_t *direct = guest_readable (guest, linear (from), size);

  if (direct && before_wrap (from, size) == size)
    memcpy (data, direct, size);
  else
    guest_load (guest, from, data, size);
}

static inline void
store_small (const Guest *guest, Far to, const void *data, uint32_t size)
{
  uint8_t *direct = guest_writable (guest, linear (to), size);

  if (direct && before_wrap (to, size) == size)
    {
      memcpy (direct, data, size);
      guest_written (guest, linear (to), size);
    }
  else
    guest_store (guest, to, data, size);
}

uint8_t
guest_byte (const Guest *guest, Far from)
{
  uint8_t value = 0;

  load_small (guest, from, &value, sizeof value);
  return value;
}

uint16_t
guest_word (const Guest *guest, Far from)
{
  uint16_t value = 0;

  load_small (guest, from, &value, sizeof value);
  return value;
}

Far
guest_far (const Guest *guest, Far from)
{
  Far value = { 0, 0 };

  load_small (guest, from, &value, sizeof value);
  return value;
}

void
guest_set_byte (const Guest *guest, Far to, uint8_t value)
{
  store_small (guest, to, &value, sizeof value);
}

void
guest_set_word (const Guest *guest, Far to, uint16_t value)
{
  store_small (guest, to, &value, sizeof value);
}

void
guest_set_far (const Guest *guest, Far to, Far value)
{
  store_small (guest, to, &value, sizeof value);
}

uint32_t
guest_span (const Guest *guest, Far from, uint8_t end, uint32_t limit)
{
  const uint32_t unwrapped = before_wrap (from, limit);
  const uint8_t *direct = guest_readable (guest, linear (from), unwrapped);
  const uint8_t *found = direct ? memchr (direct, end, unwrapped) : NULL;
  uint32_t length = found ? (uint32_t) (found - direct) : 0;

  while (length < limit && guest_byte (guest, far_add (from, length)) != end)
    length++;
  return length;
}

bool
guest_string (const Guest *guest, Far from, char *text, size_t size)
{
  const uint32_t length = guest_span (guest, from, '\0', (uint32_t) size);
  const size_t kept = MIN (length, size - 1);

  guest_load (guest, from, text, kept);
  text[kept] = '\0';
  return length < size;
}

void
guest_set_string (const Guest *guest, Far to, const char *text)
{
  guest_store (guest, to, text, strlen (text) + 1);
}
