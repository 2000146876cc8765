/* Records a DOS's values for the probes. Each probe runs twice, on a side the second time higher in
 * memory. A value that does not come back is no property of the DOS, and is left out. */
#include "cli/regression/conform/expected-values.h"

#include "cli/regression/report/page.h"

#include <sys/stat.h>

#define SECOND_FREE_MEMORY "448"

typedef struct
{
  const DosUnderTest *tested;
  const GPtrArray *probes;
  const char *directory;
  Verdict verdict;
} Recording;

static gboolean
attempt_twice (const DosUnderTest *tested, const Probe *probe, ProbeRun *first, ProbeRun *second,
               GError **error)
{
  RunOptions options = tested->options ? *tested->options : (RunOptions){ 0 };
  DosUnderTest moved = *tested;

  options.free_memory = SECOND_FREE_MEMORY;
  moved.options = &options;
  return dos_under_test_run (tested, probe, first, error)
         && dos_under_test_run (&moved, probe, second, error);
}

static Verdict
record_probe (void *context, guint index, FILE *report, FILE *notes G_GNUC_UNUSED, GError **error)
{
  const Recording *recording = context;
  const Probe *probe = recording->probes->pdata[index];
  g_autofree char *path = g_strdup_printf ("%s/%s.expected", recording->directory, probe->name);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) unsteady = g_string_new (NULL);
  g_auto (ProbeRun) first = { 0 }, second = { 0 };
  guint count = 0;

  if (!attempt_twice (recording->tested, probe, &first, &second, error))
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
           first.run_error ? "; " : "", first.run_error ? first.run_error : "");
  return first.run_error || !count ? VERDICT_DIFFERENT : VERDICT_SAME;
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
expected_values_record (const DosUnderTest *tested, const GPtrArray *probes, const char *directory,
                        Pool pool, GError **error)
{
  Recording recording = { tested, probes, directory, VERDICT_SAME };

  pool.count = probes->len;
  pool.work = record_probe;
  pool.take = take_probe;
  pool.context = &recording;
  return (g_mkdir_with_parents (directory, 0777) == 0 || trouble_with (error, directory))
                 && pool_run (&pool, error)
             ? recording.verdict
             : VERDICT_TROUBLE;
}
