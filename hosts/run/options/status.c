/* Makes errors that carry an exit status, and prints the line that says why the command failed. */
#include "hosts/run/options/status.h"

#include <stdio.h>
#include <unistd.h>

gboolean
status_set (GError **error, Status status, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (STATUS_ERROR, (int) status, format, arguments));
  va_end (arguments);
  return FALSE;
}

void
status_print (int fd, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (GString) line = g_string_new (NULL);

  for (const char *at = valid; *at; at = g_utf8_next_char (at))
    {
      gunichar character = g_utf8_get_char (at);

      g_string_append_unichar (line, g_unichar_iscntrl (character) ? '?' : character);
    }
  dprintf (fd, "dosplug: %s\n", line->str);
}

int
status_report (const GError *error)
{
  status_print (STDERR_FILENO, error->message);
  return error->domain == STATUS_ERROR ? error->code : STATUS_FAILED;
}

int
status_refuse (const char *format, ...)
{
  g_autoptr (GError) error = NULL;
  va_list arguments;

  va_start (arguments, format);
  error = g_error_new_valist (STATUS_ERROR, STATUS_FAILED, format, arguments);
  va_end (arguments);
  return status_report (error);
}

int
status_end (int status)
{
  sigset_t interrupt;

  if (status != STATUS_INTERRUPTED && status != STATUS_INTERRUPTED_BY_KEY)
    return status;
  signal (SIGINT, SIG_DFL);
  sigemptyset (&interrupt);
  sigaddset (&interrupt, SIGINT);
  sigprocmask (SIG_UNBLOCK, &interrupt, NULL);
  kill (status == STATUS_INTERRUPTED_BY_KEY ? 0 : getpid (), SIGINT);
  return STATUS_SIGNAL + SIGINT;
}
