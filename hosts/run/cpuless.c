/* Makes and finishes a session with no CPU. */
#include "hosts/run/cpuless.h"

#include <fcntl.h>
#include <unistd.h>

Cpuless *
cpuless_new (const RunOptions *options, const int *fds, GError **error)
{
  const int null_fd = fds ? -1 : open ("/dev/null", O_RDWR | O_CLOEXEC);
  const int null_fds[] = { null_fd, null_fd, null_fd };
  Cpuless *cpuless = g_new (Cpuless, 1);

  *cpuless = (Cpuless){ .session = session_new (options, fds ? fds : null_fds, error),
                        .memory = g_malloc0 (CPULESS_MEMORY_SIZE),
                        .null_fd = null_fd };
  if (!cpuless->session)
    {
      cpuless_finish (cpuless);
      return NULL;
    }
  cpuless->session->host.window = cpuless->memory;
  cpuless->session->host.window_size = CPULESS_MEMORY_SIZE;
  return cpuless;
}

gboolean
cpuless_start (Cpuless *cpuless, GError **error)
{
  Session *session = cpuless->session;

  if (session_create (session)
      && session->api->start (session->dos, NULL, "", &cpuless->first) == DOSPLUG_OK)
    return TRUE;
  return status_set (error, STATUS_FAILED, "%s",
                     session->failure ? session->failure->message
                                      : session->api->message (session->dos));
}

int
cpuless_finish (Cpuless *cpuless)
{
  const int status = cpuless->session ? session_finish (cpuless->session) : STATUS_FAILED;

  if (cpuless->null_fd >= 0)
    close (cpuless->null_fd);
  g_free (cpuless->memory);
  g_free (cpuless);
  return status;
}
