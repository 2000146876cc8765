/* Fuzzes what reads traces: the input is replayed on an empty drive, and compared with the replay's
 * answers. Its recorded command is not used, since that names the host's paths. */
#include "cli/regression/replay/player.h"
#include "cli/regression/report/report.h"
#include "cli/regression/sides/scratch.h"

#include <sys/stat.h>

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static void
replay (const char *given, const char *answers, const char *drive)
{
  g_autofree char *mapping = g_strconcat ("--drive=C=", drive, NULL);
  g_autoptr (RunOptions) options = run_options_from_argv ((char *[]){ mapping, NULL }, NULL);
  g_autoptr (TraceReader) reader = trace_reader_open (given, "given", NULL);
  g_autoptr (FILE) file = fopen (answers, "wbe");

  g_assert (file && mkdir (drive, S_IRWXU) == 0);
  if (reader)
    player_play (reader, options, file, NULL);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (Scratch) scratch = scratch_new (NULL);
  g_autofree char *given = g_build_filename (scratch, "given", NULL);
  g_autofree char *answers = g_build_filename (scratch, "answers", NULL);
  g_autofree char *drive = g_build_filename (scratch, "c", NULL);
  g_autofree char *text = NULL;
  g_autoptr (GError) error = NULL;
  size_t length = 0;
  FILE *out = open_memstream (&text, &length);
  const ReportOptions report
      = { .context = 2, .shows_all = TRUE, .page = page_on (out, 0), .warnings = out };
  const ReportInput input
      = { { given, answers }, { "given", "answers" }, .scope = COMPARE_EVERYTHING };

  g_assert (tracing || tracing_load (NULL));
  g_assert (g_file_set_contents_full (given, size ? (const char *) data : "", (gssize) size,
                                      G_FILE_SET_CONTENTS_NONE, S_IRWXU, NULL));
  replay (given, answers, drive);
  g_assert ((report_run (&input, &report, &error) == VERDICT_TROUBLE) == (error != NULL));
  fclose (out);
  for (size_t i = 0; i < length; i++)
    g_assert (text[i] == '\n' || g_ascii_isprint (text[i]));
  return 0;
}
