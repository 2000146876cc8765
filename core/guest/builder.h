/* Building a guest structure field by field, where its layout differs from one DOS to the next. */
#ifndef CORE_GUEST_BUILDER_H
#define CORE_GUEST_BUILDER_H

#include <string.h>

#include "core/guest/guest.h"

typedef struct
{
  uint8_t bytes[0x90];
  size_t size;
} StructBuilder;

static inline void
builder_add_bytes (StructBuilder *builder, const void *data, size_t size)
{
  memcpy (builder->bytes + builder->size, data, size);
  builder->size += size;
}

static inline void
builder_add_byte (StructBuilder *builder, unsigned value)
{
  builder_add_bytes (builder, &value, 1);
}
static inline void
builder_add_word (StructBuilder *builder, unsigned value)
{
  builder_add_bytes (builder, &value, 2);
}
static inline void
builder_add_long (StructBuilder *builder, uint32_t value)
{
  builder_add_bytes (builder, &value, 4);
}
static inline void
builder_add_far (StructBuilder *builder, Far value)
{
  builder_add_bytes (builder, &value, 4);
}

/* Goes on at this offset. A record starts as zeros. */
static inline void
builder_skip_to (StructBuilder *builder, size_t offset)
{
  builder->size = offset;
}

static inline void
builder_store (const Guest *guest, Far at, const StructBuilder *builder)
{
  guest_store (guest, at, builder->bytes, builder->size);
}

#endif
