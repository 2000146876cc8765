/* Parses and runs the command line of `dosplug conform`. */
#include "cli/regression/commands.h"

#include "cli/regression/conform/expected-values.h"
#include "cli/regression/conform/score.h"
#include "cli/regression/sides/equalize.h"
#include "cli/regression/sides/side.h"
#include "hostfs/os/path-text.h"

#include <unistd.h>

#define USUAL_TIMEOUT "20"

typedef struct
{
  char *kernel, *only, *format, *baseline, *record;
  gboolean takes_more, updates;
  Pool pool;
  RunOptions *given; /* as on the command line */
  char **command;    /* what follows --, or NULL */
  const char *side;  /* or NULL */
  RunOptions *options;
} Request;

static void
request_clear (Request *request)
{
  g_free (request->kernel);
  g_free (request->only);
  g_free (request->format);
  g_free (request->baseline);
  g_free (request->record);
  g_strfreev (request->command);
  g_clear_pointer (&request->given, run_options_free);
  g_clear_pointer (&request->options, run_options_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, request_clear)

/* Takes what follows -- off the words. */
static char **
split_command (char **words)
{
  char **command;

  while (*words && strcmp (*words, "--") != 0)
    words++;
  command = *words ? g_strdupv (words + 1) : NULL;
  while (*words)
    {
      g_free (*words);
      *words++ = NULL;
    }
  return command;
}

static gboolean
parse (Request *request, char ***argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("HOST:DOS | -- COMMAND...");
  const GOptionEntry entries[] = {
    { "kernel", 0, 0, G_OPTION_ARG_FILENAME, &request->kernel,
      "Whose answers are right (default " USUAL_KERNEL ")", "NAME|DIR" },
    { "only", 0, 0, G_OPTION_ARG_FILENAME, &request->only,
      "Run only these probes, as in 'fcb*|open'", "PATTERN" },
    { "more", 0, 0, G_OPTION_ARG_NONE, &request->takes_more, "Add the probes of edge cases", NULL },
    { "format", 0, 0, G_OPTION_ARG_FILENAME, &request->format, "Report each check in this format",
      "tap|junit" },
    { "baseline", 0, 0, G_OPTION_ARG_FILENAME, &request->baseline,
      "Fail only for checks that are not in this file", "FILE" },
    { "update", 0, 0, G_OPTION_ARG_NONE, &request->updates, "Write the baseline anew", NULL },
    { "record", 0, 0, G_OPTION_ARG_FILENAME, &request->record,
      "Write this DOS's answers down, for --kernel", "DIR" },
    { 0 },
  };

  g_option_context_set_summary (
      context, "Run probes on a DOS, and compare its answers with those of a real kernel.\nCOMMAND "
               "gets a probe's file name in place of {}, or else as its last argument.");
  g_option_context_set_description (
      context, "The exit status is 0 if every check matches or is in the baseline, 1 if not,\nand "
               "2 for trouble. --timeout is for each probe (default " USUAL_TIMEOUT ").");
  request->given = run_options_new ();
  request->command = split_command (*argv);
  pool_add_options (&request->pool, context);
  g_option_context_add_group (context, run_options_group (request->given));
  if (!parse_command_line (context, entries, NULL, argv, error))
    return FALSE;
  request->side = (*argv)[1];
  if (request->command ? request->side || !*request->command : !request->side || (*argv)[2])
    return trouble (error,
                    "expected one HOST:DOS, or -- and a command; see dosplug conform --help");
  return pool_check (&request->pool, error);
}

static gboolean
check_choices (const Request *request, GError **error)
{
  const RunOptions *given = request->given;

  if (request->updates && !request->baseline)
    return trouble (error, "--update needs --baseline FILE");
  if (request->record && (request->baseline || request->kernel || request->format))
    return trouble (error, "--record judges nothing: leave out --kernel, --baseline and --format");
  if (given->host || given->dos)
    return trouble (error, "name the host and DOS together, as in dosbox:host");
  if (given->drives || given->cwd || given->trace || given->summary)
    return trouble (error, "the probes take no --drive, --cwd, --trace or --summary");
  if (given->timeout && !run_options_timeout (given))
    return trouble (error, "--timeout %s: expected a number of seconds above 0", given->timeout);
  return TRUE;
}

/* The probes run in another directory. */
static gboolean
prepare_command (Request *request, GError **error)
{
  g_autofree char *program = g_find_program_in_path (*request->command);
  RunOptions others = *request->given;
  g_auto (GStrv) words = NULL;

  others.timeout = NULL;
  words = run_options_to_argv (&others);
  if (words[1])
    return trouble (error, "%s is for a HOST:DOS; a command has its own options", *words);
  if (!program)
    return trouble (error, "%s: no such command", *request->command);
  if (request->takes_more && geteuid () == 0)
    return trouble (error, "--more deletes NUL, which some emulators take for /dev/null: run a "
                           "command as an ordinary user");
  g_free (*request->command);
  *request->command = os_path_absolute (program, NULL);
  return TRUE;
}

/* A personality is judged by the kernel of its name, if that was recorded. */
static void
choose_kernel (Request *request)
{
  const char *dos = request->options ? request->options->dos : NULL;

  if (!request->kernel && !request->record)
    request->kernel = g_strdup (dos && kernel_is_recorded (dos) ? dos : USUAL_KERNEL);
  if (request->options && !dos)
    request->options->dos = request->kernel && kernel_is_recorded (request->kernel)
                                ? g_strdup (request->kernel)
                                : NULL;
}

/* An emulator's own DOS is asked to report the version that the kernel did. */
static void
choose_version (Request *request)
{
  const Selection selection = { .kernel = request->kernel, .only = "system" };
  g_autoptr (GPtrArray) probes = probes_select (&selection, NULL);
  const Checks *checks = probes ? ((const Probe *) probes->pdata[0])->expected : NULL;
  const char *value = checks ? g_hash_table_lookup (checks->values, "system.version") : NULL;
  guint64 ax = 0;

  if (value && !request->options->dos_version
      && g_ascii_string_to_unsigned (value, 16, 1, G_MAXUINT16, &ax, NULL))
    request->options->dos_version
        = g_strdup_printf ("%u.%02u", (guint) (ax & 0xFF), (guint) (ax >> 8));
}

static gboolean
prepare (Request *request, GError **error)
{
  if (!request->given->timeout)
    request->given->timeout = g_strdup (USUAL_TIMEOUT);
  request->options = request->side ? side_options (request->side, request->given) : NULL;
  choose_kernel (request);
  if (!request->side)
    return prepare_command (request, error);
  options_make_absolute (request->options);
  if (side_takes_version (request->side))
    choose_version (request);
  return TRUE;
}

static Verdict
score (const Request *request, const DosUnderTest *tested, const GPtrArray *probes, GError **error)
{
  g_autofree char *kernel = g_path_get_basename (request->kernel);
  g_autoptr (Baseline) baseline
      = request->baseline ? baseline_read (request->baseline, kernel, request->updates, error)
                          : NULL;
  Scoring scoring = { tested, probes, kernel, FORMAT_TEXT, baseline, request->updates };
  Verdict verdict;

  if ((request->baseline && !baseline) || !format_parse (request->format, &scoring.format, error))
    return VERDICT_TROUBLE;
  verdict = score_run (&scoring, request->pool, error);
  if (verdict != VERDICT_TROUBLE && request->updates
      && !baseline_write (baseline, request->baseline, error))
    return VERDICT_TROUBLE;
  return verdict;
}

Verdict
command_conform (char ***argv, GError **error)
{
  g_auto (Request) request = { .pool.noun = "probes" };

  if (!parse (&request, argv, error) || !check_choices (&request, error)
      || !prepare (&request, error))
    return VERDICT_TROUBLE;

  const Selection selection = { request.kernel, request.only, request.takes_more };
  const DosUnderTest tested
      = { request.options, request.command, run_options_timeout (request.given) };
  g_autoptr (GPtrArray) probes = probes_select (&selection, error);

  if (!probes || (request.side && !equalize_side_starts (request.side, request.given, error)))
    return VERDICT_TROUBLE;
  return request.record
             ? expected_values_record (&tested, probes, request.record, request.pool, error)
             : score (&request, &tested, probes, error);
}
