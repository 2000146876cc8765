/* Reading ahead, without what would differ for no fault of a DOS. */
#include "cli/regression/compare/window.h"

enum
{
  BYTE_LIMIT = 32 << 20,
  MADE_UP_LIMIT = 0x10000,
  PATH_LIMIT = 512,
  COMPACTION = 1024
};

const char *const side_names[SIDE_COUNT] = { "left", "right" };

void
window_init (Window *window, Reader *reader, gboolean only_dos_vectors)
{
  *window = (Window){ .reader = reader,
                      .only_dos_vectors = only_dos_vectors,
                      .records = g_ptr_array_new_with_free_func (g_free),
                      .made_up = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
}

void
window_clear (Window *window)
{
  g_ptr_array_unref (window->records);
  g_hash_table_unref (window->made_up);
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
window_stable_name (const Window *window, const char *path, size_t length)
{
  size_t start = 0;
  g_autofree char *name = last_part (path, length, &start);
  const guint number = GPOINTER_TO_UINT (g_hash_table_lookup (window->made_up, name));

  return number ? g_strdup_printf ("%.*s<new %u>", (int) start, path, number) : NULL;
}

static void
stabilise_names (Window *window, DosplugTraceList list, GPtrArray *texts)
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
          if (g_hash_table_size (window->made_up) >= MADE_UP_LIMIT)
            g_hash_table_remove_all (window->made_up);
          g_hash_table_insert (window->made_up,
                               last_part ((const char *) value->bytes, value->count, &start),
                               GUINT_TO_POINTER (++window->made_up_count));
        }
      stable = window_stable_name (window, (const char *) value->bytes, value->count);
      if (stable)
        {
          g_ptr_array_add (texts, stable);
          *value = value_of_text (value->name, stable);
        }
    }
}

static Record *
stable_record (Window *window, DosplugTraceRecord *call)
{
  g_autoptr (GPtrArray) texts = NULL;

  if (window->made_up_count || record_is (call, "create_temporary_file"))
    {
      texts = g_ptr_array_new_with_free_func (g_free);
      stabilise_names (window, call->in, texts);
      stabilise_names (window, call->out, texts);
    }
  return record_new (call);
}

/* ---- Calls that do not count ---- */

/* INT 29h is a call only where the screen is the host's, not the BIOS's. */
static gboolean
is_watched (const Window *window, const DosplugTraceRecord *call)
{
  switch (call->vector)
    {
    case 0x29:
      return FALSE;
    case 0x00:
    case 0x25:
    case 0x26:
    case 0x2F:
      return !window->only_dos_vectors;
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
repeats_poll (Window *window, const DosplugTraceRecord *call)
{
  const uint64_t bit = UINT64_C (1) << (call->registers.ax >> 8 & 0x3F), before = window->polls;

  window->polls = is_vain_poll (call) ? before | bit : 0;
  return (window->polls & before & bit) != 0;
}

/* ---- The window ---- */

guint
window_fill (Window *window, guint wanted)
{
  GPtrArray *records = window->records;

  while (records->len - window->head < wanted && !window->exhausted && window->bytes < BYTE_LIMIT)
    {
      DosplugTraceRecord *call = reader_next (window->reader);

      window->exhausted = !call;
      window->calls += call && record_begins_call (call);
      if (call && is_watched (window, call) && !repeats_poll (window, call))
        {
          Record *record = stable_record (window, call);

          window->bytes += record->size;
          g_ptr_array_add (records, record);
        }
    }
  return MIN (wanted, records->len - window->head);
}

Record **
window_records (const Window *window)
{
  return (Record **) window->records->pdata + window->head;
}

Record *
window_peek (Window *window, guint index)
{
  return window_fill (window, index + 1) > index ? window_records (window)[index] : NULL;
}

Record *
window_take (Window *window)
{
  Record *record = g_steal_pointer (window_records (window));

  window->bytes -= record->size;
  if (++window->head >= COMPACTION)
    {
      g_ptr_array_remove_range (window->records, 0, window->head);
      window->head = 0;
    }
  return record;
}
