/* The first program: what a shell would do for it. Text is in the guest's code page. */
#ifndef CORE_PROCESS_LAUNCH_H
#define CORE_PROCESS_LAUNCH_H

#include "core/calls/calls.h"

typedef struct
{
  const char *program; /* or NULL */
  const char *tail;
  const char *directory;        /* or NULL */
  const GPtrArray *environment; /* of "KEY=VALUE" */
  char *const *drivers;         /* "FILE ARGUMENTS", to be loaded first; it ends with NULL */
  bool has_own_comspec;         /* the host has set or removed that variable */
  const char *shell;            /* the host's COMMAND.COM, or NULL */
  uint16_t room;                /* as in an ExecRequest */
} Launch;

/* Installs DOS, unless a failed launch has. On failure the DOS has a message. */
DosplugStatus launch (Dos *dos, const Launch *how, Registers *r);

#endif
