/* A session that has memory and no CPU. It serves to make DOS calls from C, and to see how a run
 * would be set up. */
#ifndef HOSTS_RUN_CPULESS_H
#define HOSTS_RUN_CPULESS_H

#include "hosts/run/session.h"

enum
{
  CPULESS_MEMORY_SIZE = 0x100000
};

typedef struct
{
  Session *session;
  uint8_t *memory;
  int null_fd;            /* or -1 */
  DosplugRegisters first; /* from cpuless_start */
} Cpuless;

/* As session_new, with the memory filled in. If `fds` is NULL, the streams and the session's own
 * messages go to the null device. */
Cpuless *cpuless_new (const RunOptions *options, const int *fds, GError **error);
/* Creates the instance, and starts a process that has no code, for calls to be made as its. */
gboolean cpuless_start (Cpuless *cpuless, GError **error);
/* Finishes the session, and returns its exit status. */
int cpuless_finish (Cpuless *cpuless);

#endif
