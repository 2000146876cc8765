/* Parses and runs the command lines of `dosplug diff` and `dosplug replay`. */
#include "cli/regression/commands.h"

#include "cli/regression/replay/replay.h"
#include "cli/regression/sides/diff.h"
#include "cli/regression/sides/side.h"

#include <unistd.h>

#define STATUS_HELP                                                                                \
  "The exit status is 0 if nothing differs, 1 if something does, and 2 for trouble."

enum
{
  CONTEXT_LIMIT = 1000
};

/* What the two have in common. */
typedef struct
{
  RunOptions *options;
  AcceptList *accepted;
  ReportOptions report;
} Request;

static void
request_clear (Request *request)
{
  g_clear_pointer (&request->options, run_options_free);
  g_clear_pointer (&request->accepted, accept_list_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, request_clear)

static gboolean
request_parse (Request *request, GOptionContext *context, char ***argv, GError **error)
{
  g_auto (GStrv) accept = NULL;
  int calls = USUAL_CONTEXT;
  const GOptionEntry entries[] = {
    { "accept", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &accept,
      "Pass over the differences in this list, such as dosbox-0.74", "FILE|NAME" },
    { "all", 0, 0, G_OPTION_ARG_NONE, &request->report.shows_all, "Show every call that differs",
      NULL },
    { "context", 0, 0, G_OPTION_ARG_INT, &calls,
      "Show this many calls before a difference (default 5)", "N" },
    { 0 },
  };

  request->options = run_options_new ();
  g_option_context_set_description (context, STATUS_HELP);
  if (!parse_command_line (context, entries, request->options, argv, error))
    return FALSE;
  if (calls < 0 || calls > CONTEXT_LIMIT)
    return trouble (error, "--context %d: expected 0 to %d", calls, CONTEXT_LIMIT);
  request->report.accepted = request->accepted
      = accept_list_read ((const char *const *) accept, error);
  request->report.context = (guint) calls;
  request->report.page = page_on (stdout, 0);
  request->report.warnings = stderr;
  return request->accepted != NULL;
}

static gboolean
expect_words (const Request *request, guint count, const char *what, GError **error)
{
  char **words = request->options->command;

  return (words && (!count || g_strv_length (words) == count))
         || trouble (error, "expected %s after the options; see %s --help", what, g_get_prgname ());
}

static Verdict
diff_traces (Request *request, GError **error)
{
  const char *const *paths = (const char *const *) request->options->command;

  if (!expect_words (request, SIDE_COUNT, "two traces", error))
    return VERDICT_TROUBLE;
  return report_run (&(ReportInput){ { paths[LEFT], paths[RIGHT] },
                                     { paths[LEFT], paths[RIGHT] },
                                     .scope = COMPARE_EVERYTHING },
                     &request->report, error);
}

static Verdict
conclude (const Request *request, Verdict verdict)
{
  if (verdict != VERDICT_TROUBLE)
    accept_list_visit (request->accepted, accept_warn_if_idle, stderr);
  return verdict;
}

static char *
present_time (void)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();

  return g_date_time_format (now, "%FT%T");
}

Verdict
command_diff (char ***argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("PROGRAM [ARGUMENT...]");
  g_autofree char *left = NULL, *right = NULL, *keep = NULL;
  g_auto (Request) request = { 0 };
  gboolean traces = FALSE, running_clock = FALSE;
  const GOptionEntry entries[] = {
    { "left", 0, 0, G_OPTION_ARG_FILENAME, &left, "One side (default " USUAL_LEFT ")", "HOST:DOS" },
    { "right", 0, 0, G_OPTION_ARG_FILENAME, &right, "The other (default " USUAL_RIGHT ")",
      "HOST:DOS" },
    { "results", 0, 0, G_OPTION_ARG_NONE, &request.report.judges_results,
      "Let only the exit status, output and files decide", NULL },
    { "guess", 0, 0, G_OPTION_ARG_NONE, &request.report.only_guesses,
      "Do not run the program again to test the cause", NULL },
    { "traces", 0, 0, G_OPTION_ARG_NONE, &traces,
      "Compare two recordings, named in place of the program", NULL },
    { "keep", 0, 0, G_OPTION_ARG_FILENAME, &keep,
      "Store left.trace and right.trace in this directory", "DIR" },
    { "running-clock", 0, 0, G_OPTION_ARG_NONE, &running_clock,
      "Do not freeze the clock, for a program that waits for it", NULL },
    { 0 },
  };

  g_option_context_set_summary (
      context, "Run a program on two DOSes, each with a private copy of the drives and of "
               "standard\ninput. If the results differ, find the call that made them differ.");
  g_option_context_add_main_entries (context, entries, NULL);
  if (!request_parse (&request, context, argv, error))
    return VERDICT_TROUBLE;
  if (traces && (left || right || keep))
    {
      trouble (error, "--traces runs nothing, so it takes no --left, --right or --keep");
      return VERDICT_TROUBLE;
    }
  if (traces)
    return conclude (&request, diff_traces (&request, error));
  if (!expect_words (&request, 0, "a program", error)
      || !side_prepare_options (request.options, error))
    return VERDICT_TROUBLE;
  if (request.options->dos_version && !side_takes_version (left ? left : USUAL_LEFT)
      && !side_takes_version (right ? right : USUAL_RIGHT))
    {
      trouble (error,
               "--dos-version is for a side with an emulator's own DOS, such as dosbox:host");
      return VERDICT_TROUBLE;
    }
  if (!request.options->clock && !running_clock)
    request.options->clock = present_time ();

  const DiffPlan plan = { request.options,
                          { left ? left : USUAL_LEFT, right ? right : USUAL_RIGHT },
                          .input = isatty (STDIN_FILENO) ? NULL : "-",
                          .keep = keep };

  return conclude (&request, diff_run (&plan, &request.report, error));
}

Verdict
command_replay (char ***argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("TRACE");
  g_auto (Request) request = { 0 };

  g_option_context_set_summary (
      context, "Make a recording's calls on the library, with no emulator and on a private copy of "
               "the\ndrives, and show where the answers differ. Run options, such as --dos and "
               "--drive, take\nthe place of the recorded ones.");
  if (!request_parse (&request, context, argv, error)
      || !expect_words (&request, 1, "one trace", error))
    return VERDICT_TROUBLE;
  return conclude (
      &request, replay_run (request.options->command[0], request.options, &request.report, error));
}
