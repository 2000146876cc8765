/* Reads a suite, and runs its cases. A case compares two sides, or a side with a stored trace, or
 * replays a stored trace. */
#include "cli/regression/suites/suite.h"

#include "cli/regression/replay/replay.h"
#include "cli/regression/sides/diff.h"
#include "cli/regression/sides/mirror.h"
#include "cli/regression/sides/side.h"

#include <unistd.h>

/* Any fixed time would do: a stored trace must not depend on the day. */
#define USUAL_CLOCK "1994-05-31T06:22:00"

/* Blanks part the words and quotes join them. A backslash is a character, as in DOS. */
static gboolean
add_words (GStrvBuilder *builder, const char *text)
{
  g_autoptr (GString) word = g_string_new (NULL);
  char quote = '\0';

  for (const char *at = text;; at++)
    {
      if (*at && (quote ? *at == quote : *at == '"' || *at == '\''))
        quote = quote ? '\0' : *at;
      else if (*at && (quote || !g_ascii_isspace (*at)))
        g_string_append_c (word, *at);
      else if (word->len)
        {
          g_strv_builder_add (builder, word->str);
          g_string_truncate (word, 0);
        }
      if (!*at)
        return !quote;
    }
}

/* Quotes around a whole line of options come off, unless they join one option with its value. */
static gboolean
add_options (GStrvBuilder *builder, const char *line)
{
  g_autofree char *plain = unquoted (line);

  return add_words (builder, g_str_has_prefix (plain, "--") && plain[strcspn (plain, "= ")] == ' '
                                 ? plain
                                 : line);
}

/* Double quotes mean something to DOS programs, so only single ones come off. */
static char *
tail_of (const Section *item)
{
  const char *tail = section_value (item, "arguments");

  return tail && *tail == '\'' ? unquoted (tail) : g_strdup (tail);
}

static RunOptions *
options_of (const Section *item, GError **error)
{
  g_autofree const char **lines = section_values (item, "options");
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autoptr (RunOptions) options = NULL;
  g_auto (GStrv) words = NULL;
  g_autofree char *tail = tail_of (item);
  const char *program = section_value (item, "program");

  for (const char **line = lines; *line; line++)
    if (!add_options (builder, *line))
      {
        trouble (error, "a quote in options is not closed");
        return NULL;
      }
  words = g_strv_builder_end (builder);
  options = run_options_from_argv (words, error);
  if (options && options->command)
    {
      trouble (error, "%s is not an option", options->command[0]);
      return NULL;
    }
  if (!options || !program)
    return g_steal_pointer (&options);
  options->command = g_strdupv ((char **) (const char *[]){ program, tail, NULL });
  if (!options->clock)
    options->clock = g_strdup (USUAL_CLOCK);
  return side_prepare_options (options, error) ? g_steal_pointer (&options) : NULL;
}

static gboolean
compares (const Section *item, const char *what)
{
  const char *value = section_value (item, "compare");

  return g_ascii_strcasecmp (value ? value : "calls", what) == 0;
}

static const char *
fault_of (const Section *item, const RunOptions *options)
{
  if (!options->command && !section_value (item, "trace"))
    return "a case needs a program or a trace";
  if (!compares (item, "calls") && !compares (item, "results"))
    return "compare is calls or results";
  return NULL;
}

Sections *
suite_read (const char *path, GError **error)
{
  const char *const commands[] = { "arguments", "options", NULL };
  const SectionFormat format = {
    .name = "dosplug-suite",
    .keys = (const char *const[]){ "program", "arguments", "input", "directory", "options", "left",
                                   "right", "trace", "accept", "compare", NULL },
    .lists = (const char *const[]){ "options", "accept", NULL },
    .words = (const char *const[]){ "compare", NULL },
    .commands = commands,
    .quoting = commands,
    .has_defaults = TRUE,
  };
  g_autoptr (Sections) suite = sections_read (path, &format, error);

  if (suite && !suite->items->len)
    {
      trouble (error, "%s has no cases", path);
      return NULL;
    }
  for (guint i = 0; suite && i < suite->items->len; i++)
    {
      const Section *item = suite->items->pdata[i];
      g_autoptr (GError) fault = NULL;
      g_autoptr (RunOptions) options = options_of (item, &fault);
      const char *reason = options ? fault_of (item, options)
                           : fault ? fault->message
                                   : "bad options";

      if (reason)
        {
          key_file_fail (error, path, item->line, "[%s]: %s", item->name, reason);
          return NULL;
        }
    }
  return g_steal_pointer (&suite);
}

/* ---- Running ---- */

/* A file that the case names, for use after the change to its directory. */
static char *
file_of (const Section *item, const char *key)
{
  const char *path = section_value (item, key);

  return path && section_value (item, "directory") ? real_path (path) : g_strdup (path);
}

static const char *
value_or (const Section *item, const char *key, const char *otherwise)
{
  const char *value = section_value (item, key);

  return value ? value : otherwise;
}

static Verdict
run_here (const Section *item, gboolean updates, ReportOptions *report, GError **error)
{
  g_autoptr (RunOptions) options = options_of (item, error);
  g_autofree char *stored = file_of (item, "trace"), *input = file_of (item, "input");
  const char *directory = value_or (item, "directory", ".");
  const char *right = value_or (item, "right", stored ? USUAL_ALONE : USUAL_RIGHT);
  const DiffPlan plan = {
    options, { value_or (item, "left", stored ? right : USUAL_LEFT), right }, stored, input, NULL
  };

  if (!options || (chdir (directory) != 0 && !trouble_with (error, directory)))
    return VERDICT_TROUBLE;
  report->judges_results &= options->command != NULL; /* a replay has only calls */
  if (!options->command)
    return replay_run (stored, options, report, error);
  if (stored && updates && !diff_record (&plan, error))
    return VERDICT_TROUBLE;
  if (stored && !g_file_test (stored, G_FILE_TEST_EXISTS))
    {
      trouble (error, "%s has not been recorded; --update does that", stored);
      return VERDICT_TROUBLE;
    }
  return diff_run (&plan, report, error);
}

Verdict
suite_run_case (const SuiteOptions *options, const Section *item, FILE *out, AcceptList **accepted,
                GError **error)
{
  g_autofree char *base = g_path_get_dirname (options->path);
  g_autofree const char **names = section_values (item, "accept");
  ReportOptions report = { .context = USUAL_CONTEXT,
                           .judges_results = options->judges_results || compares (item, "results"),
                           .only_guesses = options->only_guesses,
                           .page = page_on (out, strlen ("# ")),
                           .warnings = out };

  if (chdir (base) == 0 || trouble_with (error, base))
    report.accepted = *accepted = accept_list_read (names, error);
  return report.accepted ? run_here (item, options->updates, &report, error) : VERDICT_TROUBLE;
}
