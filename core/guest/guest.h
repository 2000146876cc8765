/* Guest memory. Every address goes through here, where bounds and both kinds of wrap are known. */
#ifndef CORE_GUEST_GUEST_H
#define CORE_GUEST_GUEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dosplug.h"

enum
{
  PARAGRAPH = 16,
  SEGMENT_SIZE = 0x10000
};

/* Marks a structure that has the guest's own layout. */
#define PACKED __attribute__ ((packed))

/* A far pointer, as the guest stores it. Its offset wraps within the segment. */
typedef struct PACKED
{
  uint16_t offset, segment;
} Far;

typedef struct
{
  uint8_t *window;
  uint32_t readable, writable; /* how much of the window may be used each way */
  const DosplugHost *host;
} Guest;

static inline Far
far_at (uint16_t segment, size_t offset)
{
  return (Far){ (uint16_t) offset, segment };
}
static inline Far
far_add (Far pointer, size_t distance)
{
  return far_at (pointer.segment, pointer.offset + distance);
}
static inline bool
far_equal (Far a, Far b)
{
  return a.offset == b.offset && a.segment == b.segment;
}
static inline uint32_t
linear (Far pointer)
{
  return (uint32_t) pointer.segment * PARAGRAPH + pointer.offset;
}
/* With the smallest offset that it can have. */
static inline Far
far_of (uint32_t address)
{
  const uint32_t segment = address / PARAGRAPH > UINT16_MAX ? UINT16_MAX : address / PARAGRAPH;

  return far_at ((uint16_t) segment, address - segment * PARAGRAPH);
}
static inline Far
vector_address (uint8_t vector)
{
  return far_at (0, vector * sizeof (Far));
}

/* What ends a chain. */
#define FAR_END ((Far){ 0xFFFF, 0xFFFF })

/* The address of a field of a guest structure. */
#define FIELD_AT(pointer, Type, field) far_add (pointer, offsetof (Type, field))

void guest_init (Guest *guest, const DosplugHost *host);
/* Without it, everything goes through the host's callbacks. */
void guest_use_window (Guest *guest, bool usable);

/* By linear address. A count is at most a few segments. */
void guest_read (const Guest *guest, uint32_t address, void *data, uint32_t count);
void guest_write (const Guest *guest, uint32_t address, const void *data, uint32_t count);

/* By far pointer. A count is at most one segment. */
void guest_load (const Guest *guest, Far from, void *data, size_t count);
void guest_store (const Guest *guest, Far to, const void *data, size_t count);
/* Stores only from the first byte that differs from `former` to the last: a store may cost the host
 * its translated code, or a trip through the guest. */
void guest_store_changes (const Guest *guest, Far to, const void *data, const void *former,
                          size_t count);
/* The same, against what is there now. At most 128 bytes. */
void guest_update (const Guest *guest, Far to, const void *data, size_t count);
void guest_fill (const Guest *guest, Far to, uint8_t value, size_t count);

uint8_t guest_byte (const Guest *guest, Far from);
uint16_t guest_word (const Guest *guest, Far from);
Far guest_far (const Guest *guest, Far from);
void guest_set_byte (const Guest *guest, Far to, uint8_t value);
void guest_set_word (const Guest *guest, Far to, uint16_t value);
void guest_set_far (const Guest *guest, Far to, Far value);

/* How many bytes come before `end`; `limit` if that many do. */
uint32_t guest_span (const Guest *guest, Far from, uint8_t end, uint32_t limit);
/* Copies an ASCIZ string, always ended. False if it had to be cut. */
bool guest_string (const Guest *guest, Far from, char *text, size_t size);
void guest_set_string (const Guest *guest, Far to, const char *text);

/* Straight into the window, or NULL where the range is not wholly in it. Whoever writes there
 * calls guest_written. */
static inline const uint8_t *
guest_readable (const Guest *guest, uint32_t address, uint32_t count)
{
  return address + count <= guest->readable ? guest->window + address : NULL;
}

static inline uint8_t *
guest_writable (const Guest *guest, uint32_t address, uint32_t count)
{
  return address + count <= guest->writable ? guest->window + address : NULL;
}

static inline void
guest_written (const Guest *guest, uint32_t address, uint32_t count)
{
  if (guest->host->memory_written)
    guest->host->memory_written (guest->host->context, address, count);
}

#endif
