/* Copies, compares and writes trace records and their values. */
#include "cli/regression/traces/record.h"

#include "hosts/run/trace/writer.h"

static int64_t
defined_bits (const DosplugTraceValue *value)
{
  return value->number & ~(int64_t) value->undefined;
}

gboolean
values_equal (const DosplugTraceValue *a, const DosplugTraceValue *b)
{
  if (!a || !b || !a->bytes != !b->bytes)
    return FALSE;
  return a->bytes ? a->count == b->count && memcmp (a->bytes, b->bytes, a->count) == 0
                  : defined_bits (a) == defined_bits (b);
}

DosplugTraceValue
value_of_text (const char *name, const char *text)
{
  return (DosplugTraceValue){ .name = name,
                              .kind = DOSPLUG_TRACE_TEXT,
                              .bytes = (const uint8_t *) text,
                              .count = (uint32_t) strlen (text) };
}

char *
list_text (DosplugTraceList list, const char *name)
{
  const DosplugTraceValue *value = dosplug_trace_value (list, name);

  return value && value->bytes ? g_strndup ((const char *) value->bytes, value->count) : NULL;
}

int64_t
list_number (DosplugTraceList list, const char *name, int64_t otherwise)
{
  const DosplugTraceValue *value = dosplug_trace_value (list, name);

  return value && !value->bytes ? value->number : otherwise;
}

gboolean
record_begins_call (const DosplugTraceRecord *call)
{
  return call->type == DOSPLUG_TRACE_CALL || call->type == DOSPLUG_TRACE_UNFINISHED;
}

gboolean
record_is (const DosplugTraceRecord *call, const char *name)
{
  return strcmp (call->name, name) == 0;
}

void
record_write (FILE *file, const DosplugTraceRecord *record, GString *buffer)
{
  trace_append (g_string_truncate (buffer, 0), tracing, record, DOSPLUG_TRACE_JSON);
  g_string_append_c (buffer, '\n');
  fwrite (buffer->str, 1, buffer->len, file);
}

/* ---- Copies ---- */

static size_t
text_size (DosplugTraceList list)
{
  size_t size = 0;

  for (uint32_t i = 0; i < list.count; i++)
    size += strlen (list.values[i].name) + 1 + list.values[i].count;
  return size;
}

static const void *
keep (char **room, const void *bytes, size_t count)
{
  char *kept = *room;

  *room = mempcpy (kept, bytes, count);
  return kept;
}

static const char *
keep_string (char **room, const char *string)
{
  return keep (room, string, strlen (string) + 1);
}

static void
keep_list (DosplugTraceList *list, DosplugTraceValue **values, char **room)
{
  for (uint32_t i = 0; i < list->count; i++)
    {
      DosplugTraceValue value = list->values[i];

      value.name = keep_string (room, value.name);
      if (value.bytes)
        value.bytes = keep (room, value.bytes, value.count);
      (*values)[i] = value;
    }
  list->values = *values;
  *values += list->count;
}

static void
take_hashes (TraceRecord *record)
{
  const DosplugTraceRecord *call = &record->call;
  const uint64_t is_end = record_begins_call (call) ? 0 : 1;

  record->what = hash_bytes (HASH_START, call->name, strlen (call->name)) + is_end;
  record->asked = call_hash (call) + is_end;
}

TraceRecord *
record_new (const DosplugTraceRecord *call)
{
  const size_t count = (size_t) call->in.count + call->out.count + call->context.count;
  const size_t size = sizeof (TraceRecord) + count * sizeof (DosplugTraceValue)
                      + strlen (call->name) + 1 + strlen (call->process) + 1 + text_size (call->in)
                      + text_size (call->out) + text_size (call->context);
  TraceRecord *record = g_malloc (size);
  DosplugTraceValue *values = (DosplugTraceValue *) (record + 1);
  char *room = (char *) (values + count);

  *record = (TraceRecord){ .call = *call, .size = size };
  record->call.name = keep_string (&room, call->name);
  record->call.process = keep_string (&room, call->process);
  keep_list (&record->call.in, &values, &room);
  keep_list (&record->call.out, &values, &room);
  keep_list (&record->call.context, &values, &room);
  take_hashes (record);
  return record;
}
