/* Writes and erases the progress line. */
#include "cli/regression/progress.h"

#include <stdio.h>
#include <unistd.h>

static gboolean is_silent;

void
progress_silence (void)
{
  is_silent = TRUE;
}

void
progress_wipe (void)
{
  if (!is_silent && isatty (STDERR_FILENO))
    fputs ("\r\033[K", stderr);
}

void
progress_show (const char *format, ...)
{
  va_list arguments;

  progress_wipe ();
  va_start (arguments, format);
  if (!is_silent && isatty (STDERR_FILENO))
    vfprintf (stderr, format, arguments);
  va_end (arguments);
}
