/* Sets a replay up. A trace may be untrusted, so the paths in it are only ever read. */
#include "cli/regression/replay/replay.h"

#include "cli/regression/replay/player.h"
#include "cli/regression/sides/equalize.h"
#include "cli/regression/sides/private-copies.h"
#include "cli/regression/sides/scratch.h"

static RunOptions *
recorded_options (const TraceReader *reader, const char *path, GError **error)
{
  const DosplugTraceList setup = trace_reader_start (reader)->context;
  g_autofree char *command = list_text (setup, "command");
  RunOptions *options = command ? run_options_from_text (command, error) : run_options_new ();

  if (!options)
    {
      g_prefix_error (error, "%s:1: ", path);
      return NULL;
    }
  equalize_environment (path, options);
  g_clear_pointer (&options->dos_version, g_free);
  g_clear_pointer (&options->free_memory, g_free);
  if (trace_reader_is_foreign (reader))
    g_clear_pointer (&options->dos, g_free);
  else if (!options->dos)
    options->dos = list_text (setup, "dos");
  return options;
}

static void
add_options (GStrvBuilder *builder, const RunOptions *options)
{
  g_auto (GStrv) words = run_options_to_argv (options);

  for (char **word = words; strcmp (*word, "--") != 0; word++)
    g_strv_builder_add (builder, *word);
}

/* Of two that map one letter, the later counts. */
static void
drop_replaced_drives (char **drives)
{
  char **kept = drives;

  for (char **drive = drives; drive && *drive; drive++)
    {
      char **later = drive + 1;

      while (*later && g_ascii_toupper (**later) != g_ascii_toupper (**drive))
        later++;
      if (*later)
        g_free (*drive);
      else
        *kept++ = *drive;
    }
  if (kept)
    *kept = NULL;
}

/* No EXEC loads the first program, so its --dos-for has to become the DOS. */
static void
apply_dos_for (RunOptions *options)
{
  const char *program = options->command ? options->command[0] : "";
  const char *name = program + strlen (program);

  while (name > program && !strchr ("/\\:", name[-1]))
    name--;
  for (char **rule = options->dos_for; rule && *rule; rule++)
    {
      const size_t length = strcspn (*rule, ".=");

      if (strchr (*rule, '=') && length == strcspn (name, ".")
          && g_ascii_strncasecmp (*rule, name, length) == 0)
        {
          g_free (options->dos);
          options->dos = g_strdup (strchr (*rule, '=') + 1);
        }
    }
}

static RunOptions *
merge_options (RunOptions *recorded, const RunOptions *changes, GError **error)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) words = NULL;
  RunOptions *options;

  apply_dos_for (recorded);
  add_options (builder, recorded);
  add_options (builder, changes);
  words = g_strv_builder_end (builder);
  options = run_options_from_argv (words, error);
  if (!options)
    return NULL;
  drop_replaced_drives (options->drives);
  options->command = g_strdupv (recorded->command);
  options->summary = options->verbose = FALSE;
  g_clear_pointer (&options->trace, g_free);
  g_clear_pointer (&options->aux, g_free);
  g_clear_pointer (&options->printer, g_free);
  return options;
}

/* A program that was on no drive had its directory on the last free letter before Z:, and may have
 * read files there. */
static void
add_program_drive (PrivateCopies *copies)
{
  char **drives = copies->options->drives;
  const guint count = g_strv_length (drives);
  uint32_t taken = 0;
  char letter = 'Y';

  if (!copies->beside_program)
    return;
  for (guint i = 0; i < count; i++)
    taken |= 1U << (drives[i][0] - 'A');
  while (letter > 'A' && taken >> (letter - 'A') & 1)
    letter--;
  copies->options->drives = drives = g_renew (char *, drives, count + 2);
  drives[count] = g_strdup_printf ("%c=%s", letter, copies->beside_program);
  drives[count + 1] = NULL;
}

static gboolean
play_to_file (const char *path, const RunOptions *changes, const char *scratch,
              const char *answers_path, GError **error)
{
  g_autofree char *root = g_build_filename (scratch, "root", NULL);
  g_autoptr (TraceReader) reader = trace_reader_open (path, path, error);
  g_autoptr (RunOptions) recorded = reader ? recorded_options (reader, path, error) : NULL;
  g_autoptr (RunOptions) options = recorded ? merge_options (recorded, changes, error) : NULL;
  g_autoptr (PrivateCopies) copies = options ? private_copies_new (options, root, error) : NULL;
  g_autoptr (FILE) answers = NULL;

  if (!copies)
    return FALSE;
  add_program_drive (copies);
  answers = fopen (answers_path, "wbe");
  if (answers && !player_play (reader, copies->options, answers, error))
    return FALSE;
  return (answers && fflush (answers) == 0 && !ferror (answers))
         || trouble_with (error, answers_path);
}

Verdict
replay_run (const char *path, const RunOptions *changes, const ReportOptions *report,
            GError **error)
{
  g_autoptr (Scratch) scratch = scratch_new (error);
  g_autofree char *answers = scratch ? g_build_filename (scratch, "answers", NULL) : NULL;

  if (!scratch)
    return VERDICT_TROUBLE;
  if (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR))
    {
      trouble (error, "%s: a replay reads its trace twice, so it must be a file", path);
      return VERDICT_TROUBLE;
    }
  if (!play_to_file (path, changes, scratch, answers, error))
    return VERDICT_TROUBLE;
  return report_run (
      &(ReportInput){ { path, answers }, { path, "replay" }, .scope = COMPARE_CALLS }, report,
      error);
}
