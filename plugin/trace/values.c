/* Builds the lists of values that a record holds. */
#include "plugin/trace/values.h"

#include <string.h>

/* Stands for a value's bytes until values_list, since the store moves as it grows. */
static const uint8_t unplaced[1];

void
values_init (Values *values)
{
  values->values = g_array_new (FALSE, FALSE, sizeof (DosplugTraceValue));
  values->bytes = g_byte_array_sized_new (1);
}

void
values_clear (Values *values)
{
  g_array_unref (values->values);
  g_byte_array_unref (values->bytes);
}

void
values_reset (Values *values)
{
  g_array_set_size (values->values, 0);
  g_byte_array_set_size (values->bytes, 0);
}

void
values_add_number (Values *values, const char *name, int64_t number)
{
  const DosplugTraceValue value = { .name = name, .kind = DOSPLUG_TRACE_NUMBER, .number = number };

  g_array_append_val (values->values, value);
}

uint8_t *
values_add_room (Values *values, const char *name, uint32_t count)
{
  const DosplugTraceValue value
      = { .name = name, .kind = DOSPLUG_TRACE_TEXT, .bytes = unplaced, .count = count };
  const guint used = values->bytes->len;

  g_array_append_val (values->values, value);
  return g_byte_array_set_size (values->bytes, used + count)->data + used;
}

void
values_add_bytes (Values *values, const char *name, const void *bytes, size_t count)
{
  uint8_t *room = values_add_room (values, name, (uint32_t) count);

  if (count)
    memcpy (room, bytes, count);
}

void
values_add_text (Values *values, const char *name, const char *text)
{
  if (text)
    values_add_bytes (values, name, text, strlen (text));
}

DosplugTraceList
values_list (Values *values)
{
  const DosplugTraceList list = { (DosplugTraceValue *) values->values->data, values->values->len };
  const uint8_t *next = values->bytes->data;

  for (uint32_t i = 0; i < list.count; i++)
    if (list.values[i].bytes)
      {
        list.values[i].bytes = next;
        next += list.values[i].count;
      }
  return list;
}
