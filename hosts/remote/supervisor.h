/* The command's side of a run in another process: starts the emulator and sees it out. */
#ifndef HOSTS_REMOTE_SUPERVISOR_H
#define HOSTS_REMOTE_SUPERVISOR_H

#include "hosts/common/options.h"

typedef struct
{
  const char *name, *value; /* without a value, it stays as it is */
} Variable;

typedef struct
{
  const char *name;         /* for messages */
  const char *const *argv;  /* the program is looked for along PATH */
  const Variable *env;      /* up to one without a name; or NULL */
  const char *error_prefix; /* how a line begins that says why it gave up */
} Emulator;

/* NULL if the host is usable, or else what it lacks. `adapter` is a path in the build tree. */
const char *supervisor_lacks (const char *program, const char *package, const char *adapter);

/* These give the emulator a file without leaving one on any disk, and return the path that reaches
 * it. That has no character that is special in an option or in LD_PRELOAD. Free it. */
char *supervisor_lend_data (const void *data, size_t size, GError **error);
char *supervisor_lend_adapter (const char *adapter, GError **error);

/* Runs the emulator, which cannot outlive this process, and returns the exit status. Without a
 * command in the options, it is the user who ends the emulator. */
int supervisor_run (const Emulator *emulator, const RunOptions *options);

#endif
