/* Prints test outcomes as TAP or JUnit XML. Whatever users and guests wrote must stay text in both.
 * */
#include "cli/regression/suites/outcome.h"

struct TestOutcomes
{
  Format format;
  char *suite;
  guint count, excused, verdicts[VERDICT_TROUBLE + 1];
  double seconds;
  GString *xml;
};

gboolean
format_parse (const char *name, Format *format, GError **error)
{
  if (name && g_ascii_strcasecmp (name, "tap") != 0 && g_ascii_strcasecmp (name, "junit") != 0)
    return trouble (error, "--format %s: expected tap or junit", name);
  if (name)
    *format = g_ascii_strcasecmp (name, "tap") == 0 ? FORMAT_TAP : FORMAT_JUNIT;
  return TRUE;
}

static gboolean
is_plain (gunichar character)
{
  const GUnicodeType type = g_unichar_type (character);

  return g_unichar_isprint (character) && type != G_UNICODE_LINE_SEPARATOR
         && type != G_UNICODE_PARAGRAPH_SEPARATOR;
}

/* UTF-8 with no control character, but for the line end if it `has_lines`. */
static GString *
plain_text (const char *text, gboolean has_lines)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *plain = g_string_new (NULL);

  for (const char *at = valid; *at; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);

      g_string_append_unichar (
          plain, (has_lines && character == '\n') || is_plain (character) ? character : '?');
    }
  return plain;
}

/* ---- TAP ---- */

static void
print_comments (const char *text, const char *prefix)
{
  g_autoptr (GString) plain = plain_text (text, TRUE);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (plain->str), "\n", -1);

  for (char **line = lines; *line; line++)
    if (g_str_has_prefix (*line, prefix))
      printf ("#%s%s\n", **line ? " " : "", *line);
}

static void
print_tap (guint number, const TestOutcome *outcome)
{
  g_autoptr (GString) name = plain_text (outcome->name, FALSE);

  /* Or "# SKIP" in a name would be a directive, even after a backslash. */
  g_string_replace (name, "\\", "\\\\", 0);
  g_string_replace (name, "#", "\\#", 0);
  printf ("%s %u - %s%s%s\n", outcome->verdict == VERDICT_SAME ? "ok" : "not ok", number, name->str,
          outcome->todo_reason ? " # TODO " : "", outcome->todo_reason ? outcome->todo_reason : "");
  print_comments (outcome->report, outcome->verdict == VERDICT_SAME ? "dosplug: warning" : "");
}

/* ---- JUnit ---- */

static char *
xml_text (const char *text, gboolean has_lines)
{
  g_autoptr (GString) plain = plain_text (text, has_lines);

  return g_markup_escape_text (plain->str, -1);
}

static void
add_case (GString *xml, const TestOutcome *outcome)
{
  static const char *const elements[] = { "system-out", "failure", "error" };
  static const char *const messages[] = { NULL, "the sides differ", "the case could not be run" };
  const char *element = outcome->todo_reason ? "skipped" : elements[outcome->verdict];
  const char *message = outcome->todo_reason ? outcome->todo_reason : messages[outcome->verdict];
  g_autofree char *group = xml_text (outcome->group, FALSE);
  g_autofree char *name = xml_text (outcome->name, FALSE);
  g_autofree char *report = xml_text (outcome->report, TRUE);

  g_string_append_printf (xml, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\">\n", group,
                          name, outcome->seconds);
  if (message)
    g_string_append_printf (xml, "      <%s message=\"%s\">%s</%s>\n", element, message, report,
                            element);
  else if (*report)
    g_string_append_printf (xml, "      <%s>%s</%s>\n", element, report, element);
  g_string_append (xml, "    </testcase>\n");
}

static void
print_junit (const TestOutcomes *outcomes, const char *remarks)
{
  g_autofree char *name = xml_text (outcomes->suite, FALSE);
  g_autofree char *text = xml_text (remarks, TRUE);

  printf ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"%s\" "
          "tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\" time=\"%.3f\">\n%s",
          name, outcomes->count, outcomes->verdicts[VERDICT_DIFFERENT],
          outcomes->verdicts[VERDICT_TROUBLE], outcomes->excused, outcomes->seconds,
          outcomes->xml->str);
  if (*text)
    printf ("    <system-out>%s</system-out>\n", text);
  puts ("  </testsuite>\n</testsuites>");
}

/* ---- Both ---- */

TestOutcomes *
outcomes_new (Format format, const char *suite, guint count)
{
  if (format == FORMAT_TAP)
    printf ("TAP version 13\n1..%u\n", count);
  return g_memdup2 (&(TestOutcomes){ format, g_strdup (suite), .xml = g_string_new (NULL) },
                    sizeof (TestOutcomes));
}

void
outcomes_add (TestOutcomes *outcomes, const TestOutcome *outcome)
{
  outcomes->count++;
  outcomes->seconds += outcome->seconds;
  ++*(outcome->todo_reason ? &outcomes->excused : &outcomes->verdicts[outcome->verdict]);
  if (outcomes->format == FORMAT_TAP)
    print_tap (outcomes->count, outcome);
  else if (outcomes->format == FORMAT_JUNIT)
    add_case (outcomes->xml, outcome);
}

void
outcomes_finish (TestOutcomes *outcomes, const char *remarks)
{
  if (outcomes->format == FORMAT_JUNIT)
    print_junit (outcomes, remarks ? remarks : "");
  else if (remarks && outcomes->format == FORMAT_TAP)
    print_comments (remarks, "");
  else if (remarks)
    fputs (remarks, stdout);
}

void
outcomes_free (TestOutcomes *outcomes)
{
  g_free (outcomes->suite);
  g_string_free (outcomes->xml, TRUE);
  g_free (outcomes);
}
