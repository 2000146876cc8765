/* Loads the tracing extension, makes errors, and parses a subcommand's line. */
#include "cli/regression/common.h"

#include "hosts/run/locate.h"
#include "hosts/run/options/status.h"

#include <errno.h>

const DosplugTraceApi *tracing;

gboolean
tracing_load (GError **error)
{
  const DosplugApi *api = locate_library (error);

  tracing = api ? api->extension (DOSPLUG_TRACE) : NULL;
  return tracing || (api && trouble (error, "the library cannot trace"));
}

gboolean
trouble (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (STATUS_ERROR, STATUS_FAILED, format, arguments));
  va_end (arguments);
  return FALSE;
}

gboolean
trouble_with (GError **error, const char *what)
{
  return trouble (error, "%s: %s", what, g_strerror (errno));
}

Verdict
trouble_report (const GError *error)
{
  fflush (stdout);
  status_report (error);
  return VERDICT_TROUBLE;
}

int
by_name (const void *a, const void *b, void *unused G_GNUC_UNUSED)
{
  return strcmp (a, b);
}

gboolean
is_text (const uint8_t *bytes, size_t count)
{
  for (size_t i = 0; i < count; i++)
    if (!bytes[i] || (bytes[i] < ' ' && !strchr ("\a\b\t\n\f\r\x1A\x1B", bytes[i])))
      return FALSE;
  return TRUE;
}

gboolean
parse_command_line (GOptionContext *context, const GOptionEntry *entries, RunOptions *options,
                    char ***argv, GError **error)
{
  g_autoptr (GError) failure = NULL;

  g_option_context_add_main_entries (context, entries, NULL);
  if (options)
    g_option_context_add_group (context, run_options_group (options));
  if (options ? run_options_parse (options, context, *argv, &failure)
              : g_option_context_parse_strv (context, argv, &failure))
    return TRUE;
  if (failure->domain == G_OPTION_ERROR)
    return trouble (error, "%s; see %s --help", failure->message, g_get_prgname ());
  return trouble (error, "%s", failure->message);
}
