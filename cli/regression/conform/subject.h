/* The DOS under test, and a probe's run on it. */
#ifndef CLI_REGRESSION_CONFORM_SUBJECT_H
#define CLI_REGRESSION_CONFORM_SUBJECT_H

#include "cli/regression/conform/probes.h"

/* Either a side or a command. */
typedef struct
{
  const RunOptions *options; /* with the host and DOS, and absolute paths */
  char *const *command;      /* with an absolute program */
  int64_t timeout;           /* microseconds */
} Subject;

typedef struct
{
  Checks *checks;
  char *mishap; /* how the run went wrong, or NULL */
} Attempt;

void attempt_clear (Attempt *attempt);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Attempt, attempt_clear)

/* Runs the probe alone in a new directory. A hang or crash is a mishap, not an error. */
gboolean subject_attempt (const Subject *subject, const Probe *probe, Attempt *attempt,
                          GError **error);

#endif
