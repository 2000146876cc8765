/* Reads ahead in a trace, and leaves out what would differ for no fault of a DOS. */
#include "cli/regression/compare/lookahead.h"

enum
{
  BYTE_LIMIT = 32 << 20,
  MADE_UP_LIMIT = 0x10000,
  PATH_LIMIT = 512,
  COMPACTION = 1024
};

const char *const side_names[SIDE_COUNT] = { "left", "right" };

void
lookahead_init (Lookahead *lookahead, TraceReader *reader, gboolean only_dos_vectors)
{
  *lookahead
      = (Lookahead){ .reader = reader,
                     .only_dos_vectors = only_dos_vectors,
                     .records = g_ptr_array_new_with_free_func (g_free),
                     .made_up = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
}

void
lookahead_clear (Lookahead *lookahead)
{
  g_ptr_array_unref (lookahead->records);
  g_hash_table_unref (lookahead->made_up);
}

/* ---- Names that DOS made up ---- */

static char *
last_part (const char *path, size_t length, size_t *start)
{
  *start = length;
  while (*start > 0 && !strchr ("\\/:", path[*start - 1]))
    --*start;
  return g_ascii_strup (path + *start, (gssize) (length - *start));
}

char *
lookahead_stable_name (const Lookahead *lookahead, const char *path, size_t length)
{
  size_t start = 0;
  g_autofree char *name = last_part (path, length, &start);
  const guint number = GPOINTER_TO_UINT (g_hash_table_lookup (lookahead->made_up, name));

  return number ? g_strdup_printf ("%.*s<new %u>", (int) start, path, number) : NULL;
}

static void
stabilise_names (Lookahead *lookahead, DosplugTraceList list, GPtrArray *texts)
{
  for (uint32_t i = 0; i < list.count; i++)
    {
      DosplugTraceValue *value = &list.values[i];
      size_t start = 0;
      char *stable;

      if (!value->bytes || !value_is_comparable (value) || value->count > PATH_LIMIT
          || strcmp (value->name, "data") == 0)
        continue;
      if (value->kind == DOSPLUG_TRACE_NEW_NAME)
        {
          if (g_hash_table_size (lookahead->made_up) >= MADE_UP_LIMIT)
            g_hash_table_remove_all (lookahead->made_up);
          g_hash_table_insert (lookahead->made_up,
                               last_part ((const char *) value->bytes, value->count, &start),
                               GUINT_TO_POINTER (++lookahead->made_up_count));
        }
      stable = lookahead_stable_name (lookahead, (const char *) value->bytes, value->count);
      if (stable)
        {
          g_ptr_array_add (texts, stable);
          *value = value_of_text (value->name, stable);
        }
    }
}

static TraceRecord *
stable_record (Lookahead *lookahead, DosplugTraceRecord *call)
{
  g_autoptr (GPtrArray) texts = NULL;

  if (lookahead->made_up_count || record_is (call, "create_temporary_file"))
    {
      texts = g_ptr_array_new_with_free_func (g_free);
      stabilise_names (lookahead, call->in, texts);
      stabilise_names (lookahead, call->out, texts);
    }
  return record_new (call);
}

/* ---- Calls that do not count ---- */

/* INT 29h is a call only where the screen is the host's, not the BIOS's. */
static gboolean
is_watched (const Lookahead *lookahead, const DosplugTraceRecord *call)
{
  switch (call->vector)
    {
    case 0x29:
      return FALSE;
    case 0x00:
    case 0x25:
    case 0x26:
    case 0x2F:
      return !lookahead->only_dos_vectors;
    default:
      return TRUE;
    }
}

/* How often a program waits by asking depends on the machine's speed. */
static gboolean
is_vain_poll (const DosplugTraceRecord *call)
{
  return call->type == DOSPLUG_TRACE_CALL
         && (record_is (call, "get_time") || list_number (call->out, "no_key", 0)
             || (record_is (call, "input_status") && !list_number (call->out, "ready", 1)));
}

/* Each sort of poll counts once in a run of them. */
static gboolean
repeats_poll (Lookahead *lookahead, const DosplugTraceRecord *call)
{
  const uint64_t bit = UINT64_C (1) << (call->registers.ax >> 8 & 0x3F), before = lookahead->polls;

  lookahead->polls = is_vain_poll (call) ? before | bit : 0;
  return (lookahead->polls & before & bit) != 0;
}

/* ---- The lookahead ---- */

guint
lookahead_fill (Lookahead *lookahead, guint wanted)
{
  GPtrArray *records = lookahead->records;

  while (records->len - lookahead->head < wanted && !lookahead->exhausted
         && lookahead->bytes < BYTE_LIMIT)
    {
      DosplugTraceRecord *call = trace_reader_next (lookahead->reader);

      lookahead->exhausted = !call;
      lookahead->calls += call && record_begins_call (call);
      if (call && is_watched (lookahead, call) && !repeats_poll (lookahead, call))
        {
          TraceRecord *record = stable_record (lookahead, call);

          lookahead->bytes += record->size;
          g_ptr_array_add (records, record);
        }
    }
  return MIN (wanted, records->len - lookahead->head);
}

TraceRecord **
lookahead_records (const Lookahead *lookahead)
{
  return (TraceRecord **) lookahead->records->pdata + lookahead->head;
}

TraceRecord *
lookahead_peek (Lookahead *lookahead, guint index)
{
  return lookahead_fill (lookahead, index + 1) > index ? lookahead_records (lookahead)[index]
                                                       : NULL;
}

TraceRecord *
lookahead_take (Lookahead *lookahead)
{
  TraceRecord *record = g_steal_pointer (lookahead_records (lookahead));

  lookahead->bytes -= record->size;
  if (++lookahead->head >= COMPACTION)
    {
      g_ptr_array_remove_range (lookahead->records, 0, lookahead->head);
      lookahead->head = 0;
    }
  return record;
}
