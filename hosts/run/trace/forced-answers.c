/* Writes and reads the file of forced answers. Each line has a call's hash, a ForceMode and a trace
 * record. Only the lines around the last match are in memory. */
#include "hosts/run/trace/forced-answers.h"

#include "hosts/run/trace/call-hash.h"
#include "hosts/run/trace/parser.h"
#include "hosts/run/trace/writer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum
{
  AHEAD = 256, /* entries past the last match, in case the run leaves calls out */
  BEHIND = 64
};

typedef struct
{
  uint64_t hash;
  ForceMode mode;
  char *json;
} Entry;

struct ForcedAnswers
{
  FILE *file;
  GArray *entries;
  TraceParser *parser; /* NULL after a malformed record */
};

void
forced_answers_write (FILE *file, const DosplugTraceApi *trace, uint64_t hash, ForceMode mode,
                      const DosplugTraceRecord *answer)
{
  g_autoptr (GString) json = g_string_new (NULL);

  if (mode != FORCE_NOTHING)
    trace_append (json, trace, answer, DOSPLUG_TRACE_JSON);
  fprintf (file, "%" PRIx64 " %d %s\n", hash, (int) mode, json->str);
}

static void
entry_clear (void *entry)
{
  g_free (((Entry *) entry)->json);
}

static void
read_ahead (ForcedAnswers *answers)
{
  char *line = NULL, *rest;
  size_t size = 0;

  while (answers->entries->len < BEHIND + AHEAD && getline (&line, &size, answers->file) > 0)
    {
      Entry entry = { .hash = g_ascii_strtoull (line, &rest, 16) };

      entry.mode = (ForceMode) g_ascii_strtoull (rest, &rest, 10);
      entry.json = g_strdup (rest);
      g_array_append_val (answers->entries, entry);
    }
  free (line);
}

ForcedAnswers *
forced_answers_open (const char *path, const DosplugTraceApi *trace)
{
  FILE *file = fopen (path, "re");
  ForcedAnswers *answers = file ? g_new (ForcedAnswers, 1) : NULL;

  if (!answers)
    return NULL;
  *answers = (ForcedAnswers){ file, g_array_new (FALSE, FALSE, sizeof (Entry)),
                              trace_parser_new (trace) };
  g_array_set_clear_func (answers->entries, entry_clear);
  read_ahead (answers);
  return answers;
}

void
forced_answers_free (ForcedAnswers *answers)
{
  fclose (answers->file);
  g_array_unref (answers->entries);
  g_clear_pointer (&answers->parser, trace_parser_free);
  g_free (answers);
}

static const DosplugTraceRecord *
take_entry (ForcedAnswers *answers, guint index, uint32_t *instead)
{
  const Entry *entry = &g_array_index (answers->entries, Entry, index);
  const DosplugTraceRecord *record = NULL;
  const char *fault = NULL;

  if (entry->mode != FORCE_NOTHING && answers->parser)
    record = trace_parser_parse (answers->parser, entry->json, strlen (entry->json), &fault);
  if (fault)
    g_clear_pointer (&answers->parser, trace_parser_free);
  if (record)
    *instead = entry->mode == FORCE_INSTEAD;
  g_array_remove_index (answers->entries, index);
  if (index > BEHIND)
    g_array_remove_range (answers->entries, 0, index - BEHIND);
  read_ahead (answers);
  return record;
}

const DosplugTraceRecord *
forced_answers_find (ForcedAnswers *answers, const DosplugTraceRecord *call, uint32_t *instead)
{
  const uint64_t hash = call_hash (call);

  for (guint i = 0; i < answers->entries->len; i++)
    if (g_array_index (answers->entries, Entry, i).hash == hash)
      return take_entry (answers, i, instead);
  return NULL;
}
