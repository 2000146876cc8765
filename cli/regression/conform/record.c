/* Each probe runs twice, on a side the second time higher in memory. A value that does not come
 * back is no property of the DOS, and is left out. */
#include "cli/regression/conform/record.h"

#include "cli/regression/report/page.h"

#include <sys/stat.h>

#define SECOND_FREE_MEMORY "448"

typedef struct
{
  const Subject *subject;
  const GPtrArray *probes;
  const char *directory;
  Verdict verdict;
} Recording;

static gboolean
attempt_twice (const Subject *subject, const Probe *probe, Attempt *first, Attempt *second,
               GError **error)
{
  RunOptions options = subject->options ? *subject->options : (RunOptions){ 0 };
  Subject moved = *subject;

  options.free_memory = SECOND_FREE_MEMORY;
  moved.options = &options;
  return subject_attempt (subject, probe, first, error)
         && subject_attempt (&moved, probe, second, error);
}

static Verdict
record_probe (void *context, guint index, FILE *report, FILE *notes G_GNUC_UNUSED, GError **error)
{
  const Recording *recording = context;
  const Probe *probe = recording->probes->pdata[index];
  g_autofree char *path = g_strdup_printf ("%s/%s.expected", recording->directory, probe->name);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) unsteady = g_string_new (NULL);
  g_auto (Attempt) first = { 0 }, second = { 0 };
  guint count = 0;

  if (!attempt_twice (recording->subject, probe, &first, &second, error))
    return VERDICT_TROUBLE;
  for (guint i = 0; i < first.checks->names->len; i++)
    {
      const char *name = first.checks->names->pdata[i];
      const char *value = g_hash_table_lookup (first.checks->values, name);
      const gboolean is_steady
          = g_strcmp0 (value, g_hash_table_lookup (second.checks->values, name)) == 0;

      count += is_steady ? 1 : 0;
      if (is_steady)
        g_string_append_printf (text, "%s=%s\n", name, value);
      else
        g_string_append_printf (unsteady, "%s %s", unsteady->len ? "," : "; not steady:", name);
    }
  if (count && !g_file_set_contents (path, text->str, (gssize) text->len, error))
    return VERDICT_TROUBLE;
  fprintf (report, "%u value%s%s%s%s", count, plural (count), unsteady->str,
           first.mishap ? "; " : "", first.mishap ? first.mishap : "");
  return first.mishap || !count ? VERDICT_DIFFERENT : VERDICT_SAME;
}

static void
take_probe (void *context, guint index, const Job *job)
{
  Recording *recording = context;
  const Probe *probe = recording->probes->pdata[index];
  const Page page = page_on (stdout, 0);
  g_autofree char *head = g_strdup_printf ("%-10s", probe->name);
  g_autofree char *line = g_strchomp (g_strdup (job->report));

  page_put (&page, head, 0, line);
  recording->verdict = MAX (recording->verdict, job->verdict);
}

Verdict
record_run (const Subject *subject, const GPtrArray *probes, const char *directory, Pool pool,
            GError **error)
{
  Recording recording = { subject, probes, directory, VERDICT_SAME };

  pool.count = probes->len;
  pool.work = record_probe;
  pool.take = take_probe;
  pool.context = &recording;
  return (g_mkdir_with_parents (directory, 0777) == 0 || trouble_with (error, directory))
                 && pool_run (&pool, error)
             ? recording.verdict
             : VERDICT_TROUBLE;
}
