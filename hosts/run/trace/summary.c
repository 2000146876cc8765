/* Counts calls and errors by the call's name. */
#include "hosts/run/trace/summary.h"

#include <inttypes.h>
#include <string.h>

typedef struct
{
  char *name;
  uint64_t calls, errors;
} Count;

struct TraceSummary
{
  GHashTable *counts;
};

TraceSummary *
trace_summary_new (void)
{
  TraceSummary *summary = g_new (TraceSummary, 1);

  summary->counts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  return summary;
}

void
trace_summary_free (TraceSummary *summary)
{
  g_hash_table_unref (summary->counts);
  g_free (summary);
}

void
trace_summary_add (TraceSummary *summary, const DosplugTraceRecord *record)
{
  const gboolean begins
      = record->type == DOSPLUG_TRACE_CALL || record->type == DOSPLUG_TRACE_UNFINISHED;
  Count *count;

  if (!begins && record->type != DOSPLUG_TRACE_RESUMED)
    return;
  count = g_hash_table_lookup (summary->counts, record->name);
  if (!count)
    {
      count = g_new0 (Count, 1);
      count->name = g_strdup (record->name);
      g_hash_table_insert (summary->counts, count->name, count);
    }
  count->calls += begins ? 1 : 0;
  count->errors += record->error != DOSPLUG_TRACE_NO_ERROR;
}

static int
by_calls (const void *one, const void *other)
{
  const Count *a = one, *b = other;

  return a->calls == b->calls ? strcmp (a->name, b->name) : a->calls < b->calls ? 1 : -1;
}

static void
print_row (GString *text, const Count *count)
{
  g_string_append_printf (text, "%10" PRIu64 " %10" PRIu64 "  %s\n", count->calls, count->errors,
                          count->name);
}

void
trace_summary_print (TraceSummary *summary, GString *text)
{
  g_autoptr (GList) counts = g_list_sort (g_hash_table_get_values (summary->counts), by_calls);
  Count total = { "total", 0, 0 };

  g_string_append_printf (text, "%10s %10s  %s\n", "calls", "errors", "name");
  for (const GList *link = counts; link; link = link->next)
    {
      const Count *count = link->data;

      print_row (text, count);
      total.calls += count->calls;
      total.errors += count->errors;
    }
  print_row (text, &total);
}
