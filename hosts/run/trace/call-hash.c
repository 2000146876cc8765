/* Hashes the name and the arguments of a call. */
#include "hosts/run/trace/call-hash.h"

#include <string.h>

#define HASH_PRIME UINT64_C (0x100000001B3)

uint64_t
hash_bytes (uint64_t hash, const void *bytes, size_t count)
{
  for (size_t i = 0; i < count; i++)
    hash = (hash ^ ((const uint8_t *) bytes)[i]) * HASH_PRIME;
  return hash;
}

gboolean
value_is_comparable (const DosplugTraceValue *value)
{
  return value->kind <= DOSPLUG_TRACE_TEXT || value->kind == DOSPLUG_TRACE_NEW_NAME;
}

gboolean
value_is_loose (const DosplugTraceValue *value)
{
  return value->name && strcmp (value->name, "fcb.drive") == 0;
}

uint64_t
call_hash (const DosplugTraceRecord *call)
{
  uint64_t hash = hash_bytes (HASH_START, call->name, strlen (call->name));

  for (uint32_t i = 0; i < call->in.count; i++)
    {
      const DosplugTraceValue *value = &call->in.values[i];
      const int64_t number
          = value->bytes ? value->count : value->number & ~(int64_t) value->undefined;

      if (value_is_comparable (value) && !value_is_loose (value))
        hash = hash_bytes (hash_bytes (hash, &number, sizeof number), value->bytes,
                           value->bytes ? value->count : 0);
    }
  return hash;
}
