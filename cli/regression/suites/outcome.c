/* The two report formats. */
#include "cli/regression/suites/outcome.h"

/* UTF-8 with no control character but the line end: fit for a terminal, and for XML. */
static GString *
plain_text (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *plain = g_string_new (NULL);

  for (const char *at = valid; *at; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);

      g_string_append_unichar (plain, character == '\n' || g_unichar_isprint (character) ? character
                                                                                         : '?');
    }
  return plain;
}

void
outcome_print_tap_plan (FILE *out, guint count)
{
  fprintf (out, "TAP version 13\n1..%u\n", count);
}

void
outcome_print_tap (FILE *out, guint number, const Outcome *outcome)
{
  g_autoptr (GString) name = plain_text (outcome->name);
  g_autoptr (GString) report = plain_text (outcome->report);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (report->str), "\n", -1);

  g_string_replace (name, "#", "\\#", 0); /* or "# SKIP" in a name would be a directive */
  fprintf (out, "%s %u - %s\n", outcome->verdict == VERDICT_SAME ? "ok" : "not ok", number,
           name->str);
  for (char **line = lines; *line; line++)
    if (outcome->verdict != VERDICT_SAME || g_str_has_prefix (*line, "dosplug: warning"))
      fprintf (out, "#%s%s\n", **line ? " " : "", *line);
}

static char *
xml_text (const char *text)
{
  g_autoptr (GString) plain = plain_text (text);

  return g_markup_escape_text (plain->str, -1);
}

static void
print_case (FILE *out, const char *suite, const Outcome *outcome)
{
  static const char *const elements[] = { "system-out", "failure", "error" };
  static const char *const attributes[]
      = { "", " message=\"the sides differ\"", " message=\"the case could not be run\"" };
  g_autofree char *name = xml_text (outcome->name), *report = xml_text (outcome->report);

  fprintf (out, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\">\n", suite, name,
           outcome->seconds);
  fprintf (out, "      <%s%s>%s</%s>\n    </testcase>\n", elements[outcome->verdict],
           attributes[outcome->verdict], report, elements[outcome->verdict]);
}

void
outcome_print_junit (FILE *out, const char *suite, const Outcome *outcomes, guint count)
{
  g_autofree char *name = xml_text (suite);
  guint verdicts[VERDICT_TROUBLE + 1] = { 0 };
  double seconds = 0;

  for (guint i = 0; i < count; i++)
    {
      verdicts[outcomes[i].verdict]++;
      seconds += outcomes[i].seconds;
    }
  fprintf (out,
           "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"%s\" "
           "tests=\"%u\" failures=\"%u\" errors=\"%u\" time=\"%.3f\">\n",
           name, count, verdicts[VERDICT_DIFFERENT], verdicts[VERDICT_TROUBLE], seconds);
  for (guint i = 0; i < count; i++)
    print_case (out, name, &outcomes[i]);
  fputs ("  </testsuite>\n</testsuites>\n", out);
}
