/* Runs the sides, and finishes their traces. */
#include "cli/regression/sides/side.h"

#include "cli/regression/sides/scratch.h"
#include "cli/regression/stop.h"
#include "hosts/qemu/boot-protocol.h"
#include "hosts/run/locate.h"
#include "hosts/run/options/status.h"
#include "hosts/run/trace/forced-answers.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>

#define USUAL_TIMEOUT "60"
#define END_LINE "{\"type\":\"end\""

enum
{
  POLL_MICROSECONDS = 2000,
  GRACE_POLLS = 2500
};

gboolean
side_prepare_options (RunOptions *options, GError **error)
{
  if (options->host || options->dos)
    return trouble (
        error, "a comparison has two hosts and DOSes: name them as left and right, each HOST:DOS");
  if (options->trace || options->summary || options->verbose)
    return trouble (error, "--trace, --summary and --verbose are for dosplug run; diff has --keep");
  if (!options->timeout)
    options->timeout = g_strdup (USUAL_TIMEOUT);
  return TRUE;
}

static char *
file_of (const Side *side, const char *name)
{
  return g_build_filename (side->directory, name, NULL);
}

gboolean
side_takes_version (const char *name)
{
  return g_ascii_strcasecmp (name + strcspn (name, ":"), ":host") == 0;
}

RunOptions *
side_options (const char *name, const RunOptions *options)
{
  RunOptions *own = run_options_copy (options);
  const size_t host_length = g_ascii_isdigit (*name) ? 0 : strcspn (name, ":");
  const char *dos = name + host_length + (name[host_length] == ':');

  own->host = host_length ? g_ascii_strdown (name, (gssize) host_length) : NULL;
  own->dos = *dos ? g_strdup (dos) : NULL;
  if (!side_takes_version (name))
    g_clear_pointer (&own->dos_version, g_free);
  return own;
}

Side *
side_new (const char *name, const RunOptions *options, const char *directory, GError **error)
{
  Side *side = g_new (Side, 1);
  g_autofree char *root = g_build_filename (directory, "root", NULL);

  *side = (Side){ .name = name,
                  .options = side_options (name, options),
                  .directory = g_strdup (directory) };
  side->trace = file_of (side, "trace");
  side->copies = private_copies_new (side->options, root, error);
  if (!side->copies)
    {
      side_free (side);
      return NULL;
    }
  side->copies->options->trace = g_strdup (side->trace);
  return side;
}

/* ---- Processes ---- */

static gboolean
is_running (Side *side)
{
  if (side->pid && waitpid (side->pid, &side->wait_status, WNOHANG) != 0)
    {
      side->pid = 0;
      side->seconds = (double) (g_get_monotonic_time () - side->started) / G_USEC_PER_SEC;
    }
  return side->pid != 0;
}

/* It is asked first, so that it can take its emulator with it. */
static void
stop (Side *side)
{
  if (is_running (side))
    kill (side->pid, SIGTERM);
  for (unsigned polls = 0; is_running (side); polls++)
    {
      if (polls == GRACE_POLLS)
        kill (side->pid, SIGKILL);
      g_usleep (POLL_MICROSECONDS);
    }
}

void
side_free (Side *side)
{
  stop (side);
  run_options_free (side->options);
  g_clear_pointer (&side->copies, private_copies_free);
  g_clear_pointer (&side->results, g_tree_unref);
  g_free (side->directory);
  g_free (side->trace);
  g_free (side);
}

static gboolean
start (Side *side, const char *input, GError **error)
{
  g_autofree char *command = locate (INSTALL_BIN, "cli/dosplug");
  g_autofree char *output = file_of (side, "output"), *errors = file_of (side, "errors"),
                  *own_input = file_of (side, "input");
  g_auto (GStrv) words = run_options_to_argv (side->copies->options);
  g_auto (GStrv) env = g_environ_unsetenv (g_get_environ (), FORCED_ANSWERS_VARIABLE);
  g_autoptr (GPtrArray) argv = g_ptr_array_new ();
  g_autoptr (FILE) source = fopen (input, "rbe");
  g_autoptr (FILE) in = source ? fopen (own_input, "w+be") : NULL;
  g_autoptr (FILE) out = in ? fopen (output, "wbe") : NULL;
  g_autoptr (FILE) err = out ? fopen (errors, "wbe") : NULL;

  if (!err || !copy_bytes (fileno (source), fileno (in)) || lseek (fileno (in), 0, SEEK_SET) != 0)
    return trouble_with (error, source ? side->directory : input);
  if (!command)
    return trouble (error, "the dosplug command is not installed");
  env = g_environ_setenv (env, BOOT_PRIVATE_DRIVES_VARIABLE, "1", TRUE);
  if (side->forced)
    env = g_environ_setenv (env, FORCED_ANSWERS_VARIABLE, side->forced, TRUE);
  g_ptr_array_add (argv, command);
  g_ptr_array_add (argv, "run");
  for (guint i = 0; i <= g_strv_length (words); i++)
    g_ptr_array_add (argv, words[i]);
  side->started = g_get_monotonic_time ();
  return g_spawn_async_with_fds (side->copies->directory, (char **) argv->pdata, env,
                                 G_SPAWN_DO_NOT_REAP_CHILD, stop_with_parent, NULL, &side->pid,
                                 fileno (in), fileno (out), fileno (err), error);
}

static uint64_t
free_blocks (const char *directory)
{
  struct statvfs disk;

  return statvfs (directory, &disk) == 0 ? disk.f_bavail : 0;
}

static gboolean
any_is_running (Side *const *sides, size_t count)
{
  gboolean any = FALSE;

  for (size_t i = 0; i < count; i++)
    any |= is_running (sides[i]);
  return any;
}

/* Waits for the first of the sides, and notes when the others end. A program that runs away writes
 * a trace at the disk's full speed. */
static gboolean
await (Side *const *sides, size_t count, uint64_t free_at_first, GError **error)
{
  while (any_is_running (sides, count) && sides[0]->pid && !stop_signal ())
    {
      if (free_blocks (sides[0]->directory) < free_at_first / 4)
        return trouble (error, "the traces are filling %s; set TMPDIR, or a shorter --timeout",
                        g_get_tmp_dir ());
      g_usleep (POLL_MICROSECONDS);
    }
  return stop_check (error);
}

/* ---- Traces ---- */

static gboolean
refuse_as_it_did (const Side *side, GError **error)
{
  g_autofree char *path = file_of (side, "errors"), *text = NULL;
  g_autoptr (GString) line = NULL;

  g_file_get_contents (path, &text, NULL, NULL);
  line = g_string_new (text && *text ? text : "it ended without a word");
  g_string_truncate (line, strcspn (line->str, "\n"));
  if (g_str_has_prefix (line->str, "dosplug: "))
    g_string_erase (line, 0, (gssize) strlen ("dosplug: "));
  g_string_replace (line, side->copies->mirror.root, "", 0);
  return trouble (error, "%s: %s", side->name, line->str);
}

/* Whether the run got as far as the program. */
static gboolean
has_begun (const Side *side)
{
  g_autoptr (TraceReader) reader = trace_reader_open (side->trace, side->name, NULL);
  g_autofree char *failure = NULL;

  if (!reader || trace_reader_next (reader))
    return reader != NULL;
  if (!trace_reader_end (reader))
    return FALSE;
  failure = list_text (trace_reader_end (reader)->context, "failure");
  return !failure || g_str_has_prefix (failure, TIMED_OUT);
}

static int
exit_status (const Side *side)
{
  return WIFEXITED (side->wait_status) ? WEXITSTATUS (side->wait_status)
                                       : STATUS_SIGNAL + WTERMSIG (side->wait_status);
}

/* An emulator that crashed or hung has left its trace without an end, and perhaps with half a line.
 */
static gboolean
close_off (Side *side, FILE *trace, GError **error)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (side->trace, FALSE, error);
  const char *text = file ? g_mapped_file_get_contents (file) : NULL;
  const char *end = text ? memrchr (text, '\n', g_mapped_file_get_length (file)) : NULL;
  const char *last = end ? memrchr (text, '\n', (size_t) (end - text)) : NULL;

  if (!file)
    return FALSE;
  if (last && strncmp (last + 1, END_LINE, MIN (strlen (END_LINE), (size_t) (end - last))) == 0)
    {
      side->timed_out = g_strstr_len (last, end - last, "\"failure\":\"" TIMED_OUT) != NULL;
      return TRUE;
    }
  side->timed_out = exit_status (side) == STATUS_TIMED_OUT;
  fprintf (trace, END_LINE ",\"context\":{\"failure\":\"%s\"}}\n",
           side->timed_out ? TIMED_OUT : "the emulator crashed");
  return !end || ftruncate (fileno (trace), end + 1 - text) == 0
         || trouble_with (error, side->trace);
}

static gboolean
add_results (Side *side, GError **error)
{
  g_autofree char *output = file_of (side, "output"), *errors = file_of (side, "errors");
  g_autofree char *number = g_strdup_printf ("%d", exit_status (side));
  Results *results = side->results = results_new ();
  g_autoptr (FILE) trace = fopen (side->trace, "abe");

  if (!trace)
    return trouble_with (error, side->trace);
  results_add_text (results, EXIT_RESULT, number);
  results_add_stream (results, OUTPUT_RESULT, output);
  results_add_stream (results, ERRORS_RESULT, errors);
  private_copies_add_changes (side->copies, results);
  if (!close_off (side, trace, error))
    return FALSE;
  results_write (results, trace);
  return (fflush (trace) == 0 || trouble_with (error, side->trace)) && stop_check (error);
}

gboolean
sides_run (Side *const *sides, size_t count, const char *input, GError **error)
{
  const uint64_t free_at_first = free_blocks (sides[0]->directory);

  for (size_t i = 0; i < count; i++)
    if (!start (sides[i], input, error))
      return FALSE;
  for (size_t i = 0; i < count; i++)
    if (!await (sides + i, count - i, free_at_first, error)
        || !(has_begun (sides[i]) || refuse_as_it_did (sides[i], error))
        || !add_results (sides[i], error))
      return FALSE;
  return TRUE;
}

static gboolean
write_kept (const Side *side, const DosplugTraceRecord *start, FILE *kept)
{
  g_autofree TraceRecord *first = record_new (start);
  g_autofree char *command = run_options_to_text (side->options);
  g_autoptr (GString) buffer = g_string_new (NULL);
  g_autoptr (FILE) trace = fopen (side->trace, "rbe");
  DosplugTraceValue *value = dosplug_trace_value (first->call.context, "command");
  int character = 0;

  if (value)
    *value = value_of_text ("command", command);
  record_write (kept, &first->call, buffer);
  while (trace && character != '\n' && character != EOF)
    character = getc (trace);
  return trace && fflush (kept) == 0 && lseek (fileno (trace), ftell (trace), SEEK_SET) >= 0
         && copy_bytes (fileno (trace), fileno (kept));
}

/* The old file stays until the new one is whole. */
gboolean
side_keep_trace (const Side *side, const char *path, GError **error)
{
  g_autoptr (TraceReader) reader = trace_reader_open (side->trace, side->name, error);
  g_autofree char *directory = g_path_get_dirname (path),
                  *draft = g_strconcat (path, ".XXXXXX", NULL);
  g_autoptr (FILE) kept = NULL;

  if (!reader)
    return FALSE;
  if (g_mkdir_with_parents (directory, 0777) == 0)
    kept = fdopen (g_mkstemp_full (draft, O_WRONLY | O_CLOEXEC, 0666), "wb");
  if (kept && write_kept (side, trace_reader_start (reader), kept) && rename (draft, path) == 0)
    return TRUE;
  trouble_with (error, path);
  if (kept)
    unlink (draft);
  return FALSE;
}
