/* The command's exit statuses, and the errors that carry them. */
#ifndef HOSTS_RUN_OPTIONS_STATUS_H
#define HOSTS_RUN_OPTIONS_STATUS_H

#include <glib.h>
#include <signal.h>

/* As timeout(1) and the shells have them. Any other status is the guest's own exit code. */
typedef enum
{
  STATUS_TIMED_OUT = 124,
  STATUS_FAILED = 125,
  STATUS_NOT_LOADABLE = 126,
  STATUS_NOT_FOUND = 127,
  STATUS_SIGNAL = 128, /* plus the signal's number */
  /* As exit statuses these are 130 too, but the command passes them to status_end. */
  STATUS_INTERRUPTED = 0x100 + STATUS_SIGNAL + SIGINT,       /* it was sent SIGINT */
  STATUS_INTERRUPTED_BY_KEY = 0x200 + STATUS_SIGNAL + SIGINT /* the terminal would have sent it */
} Status;

/* The code of an error in this domain is a Status. */
#define STATUS_ERROR g_quark_from_static_string ("dosplug-status")

static inline int
status_of_signal (int number)
{
  return number == SIGINT ? STATUS_INTERRUPTED : STATUS_SIGNAL + number;
}

/* Returns the exit status, unless the run was interrupted. Then the process dies of SIGINT, since a
 * shell goes on with its script after a command that merely exits. For the key, the whole job gets
 * the signal, as it would have from the terminal. */
int status_end (int status);

/* Sets an error and returns FALSE. */
gboolean status_set (GError **error, Status status, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* Writes "dosplug: " and `text` as one line, with control characters made harmless. */
void status_print (int fd, const char *text);

/* Prints the error on standard error, and returns its Status: STATUS_FAILED in other domains. */
int status_report (const GError *error);

/* Prints one line on standard error, and returns STATUS_FAILED. */
int status_refuse (const char *format, ...) G_GNUC_PRINTF (1, 2);

#endif
