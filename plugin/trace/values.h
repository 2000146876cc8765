/* A list of a record's values, which owns their bytes and is used over and over. */
#ifndef PLUGIN_TRACE_VALUES_H
#define PLUGIN_TRACE_VALUES_H

#include <glib.h>

#include "dosplug-trace.h"

typedef struct
{
  GArray *values;
  GByteArray *bytes; /* of all the values, in their order */
} Values;

void values_init (Values *values);
void values_clear (Values *values);
void values_reset (Values *values);

/* Names are borrowed. The room that values_add_room returns holds until the next value is added. */
void values_add_number (Values *values, const char *name, int64_t number);
uint8_t *values_add_room (Values *values, const char *name, uint32_t count);
void values_add_bytes (Values *values, const char *name, const void *bytes, size_t count);
/* Does nothing for NULL. */
void values_add_text (Values *values, const char *name, const char *text);

/* Holds until the list changes. */
DosplugTraceList values_list (Values *values);

#endif
