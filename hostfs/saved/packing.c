/* Packs and unpacks the numbers and strings of a saved state, and computes digests. */
#include "hostfs/saved/packing.h"

#include <string.h>

enum
{
  DIGIT_BITS = 7,
  MORE_DIGITS = 1 << DIGIT_BITS
};

#define DIGEST_FACTOR UINT64_C (0x9E3779B97F4A7C15)

void
pack_number (GString *out, uint64_t number)
{
  for (; number >= MORE_DIGITS; number >>= DIGIT_BITS)
    g_string_append_c (out, (char) (number | MORE_DIGITS));
  g_string_append_c (out, (char) number);
}

void
pack_string (GString *out, const void *bytes, size_t count)
{
  pack_number (out, count);
  g_string_append_len (out, bytes, (gssize) count);
}

void
unpack_fail (Packed *in)
{
  in->left = 0;
  in->failed = true;
}

uint64_t
unpack_number (Packed *in, uint64_t limit)
{
  uint64_t number = 0;

  for (unsigned shift = 0; shift < 64 && in->left; shift += DIGIT_BITS)
    {
      const uint8_t byte = *in->next++;

      in->left--;
      number |= (uint64_t) (byte % MORE_DIGITS) << shift;
      if (byte < MORE_DIGITS && number <= limit)
        return number;
      if (byte < MORE_DIGITS)
        break;
    }
  unpack_fail (in);
  return 0;
}

Packed
unpack_string (Packed *in, size_t limit)
{
  const size_t count = (size_t) unpack_number (in, limit);

  if (count > in->left)
    unpack_fail (in);
  if (in->failed)
    return *in;
  in->next += count;
  in->left -= count;
  return packed (in->next - count, count);
}

static uint64_t
mix (uint64_t digest, uint64_t word)
{
  digest = (digest ^ word) * DIGEST_FACTOR;
  return digest ^ digest >> 32;
}

uint64_t
digest_add (uint64_t digest, const void *bytes, size_t count)
{
  const uint8_t *next = bytes;
  uint64_t word = 0;

  digest = mix (digest, count);
  for (; count >= sizeof word; count -= sizeof word, next += sizeof word)
    {
      memcpy (&word, next, sizeof word);
      digest = mix (digest, GUINT64_FROM_LE (word));
    }
  word = 0;
  memcpy (&word, next, count);
  return mix (digest, GUINT64_FROM_LE (word));
}
