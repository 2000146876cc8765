/* Tells whether two runs make the same call, by a hash of what they should have in common. */
#ifndef HOSTS_RUN_TRACE_CALL_HASH_H
#define HOSTS_RUN_TRACE_CALL_HASH_H

#include "dosplug-trace.h"

#include <glib.h>

/* FNV-1a. Start with HASH_START. */
#define HASH_START UINT64_C (0xCBF29CE484222325)
uint64_t hash_bytes (uint64_t hash, const void *bytes, size_t count);

/* Whether the value means the same on every machine, disk and day. */
gboolean value_is_comparable (const DosplugTraceValue *value);
/* Whether it can differ between calls that ask the same. An FCB may name the current drive or have
 * 0 for it, as DOS has filled it in. */
gboolean value_is_loose (const DosplugTraceValue *value);
/* A hash of the call's name and of those arguments that are comparable and not loose. */
uint64_t call_hash (const DosplugTraceRecord *call);

#endif
