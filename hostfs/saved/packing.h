/* Packs the numbers and strings of a saved state, in a form free of word size and byte order.
 *
 * A number is LEB128: seven bits to a byte, the lowest first, with the top bit set on all but the
 * last. A string is its length and then its bytes. */
#ifndef HOSTFS_SAVED_PACKING_H
#define HOSTFS_SAVED_PACKING_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

void pack_number (GString *out, uint64_t number);
void pack_string (GString *out, const void *bytes, size_t count);

/* What is left to read. After a failure it is empty, and everything reads as zero. */
typedef struct
{
  const uint8_t *next;
  size_t left;
  bool failed;
} Packed;

static inline Packed
packed (const void *bytes, size_t count)
{
  return (Packed){ bytes, count, false };
}

/* NULL is empty. */
static inline Packed
packed_in (const GString *string)
{
  return string ? packed (string->str, string->len) : packed ("", 0);
}

void unpack_fail (Packed *in);
/* These fail on a value, or a length, above `limit`. */
uint64_t unpack_number (Packed *in, uint64_t limit);
Packed unpack_string (Packed *in, size_t limit);

/* Adds bytes to a digest, which starts as 0. It finds accidents, not forgeries. */
uint64_t digest_add (uint64_t digest, const void *bytes, size_t count);

#endif
