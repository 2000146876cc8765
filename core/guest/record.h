/* Building a guest structure field by field, where its layout differs from one DOS to the next. */
#ifndef CORE_GUEST_RECORD_H
#define CORE_GUEST_RECORD_H

#include <string.h>

#include "core/guest/guest.h"

typedef struct
{
  uint8_t bytes[0x90];
  size_t size;
} Record;

static inline void
record_bytes (Record *record, const void *data, size_t size)
{
  memcpy (record->bytes + record->size, data, size);
  record->size += size;
}

static inline void
record_byte (Record *record, unsigned value)
{
  record_bytes (record, &value, 1);
}
static inline void
record_word (Record *record, unsigned value)
{
  record_bytes (record, &value, 2);
}
static inline void
record_long (Record *record, uint32_t value)
{
  record_bytes (record, &value, 4);
}
static inline void
record_far (Record *record, Far value)
{
  record_bytes (record, &value, 4);
}

/* Goes on at this offset. A record starts as zeros. */
static inline void
record_skip_to (Record *record, size_t offset)
{
  record->size = offset;
}

static inline void
record_store (const Guest *guest, Far at, const Record *record)
{
  guest_store (guest, at, record->bytes, record->size);
}

#endif
