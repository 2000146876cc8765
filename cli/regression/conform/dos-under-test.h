/* The DOS under test, and a probe's run on it. */
#ifndef CLI_REGRESSION_CONFORM_DOS_UNDER_TEST_H
#define CLI_REGRESSION_CONFORM_DOS_UNDER_TEST_H

#include "cli/regression/conform/probes.h"

/* Either a side or a command. */
typedef struct
{
  const RunOptions *options; /* with the host and DOS, and absolute paths */
  char *const *command;      /* with an absolute program */
  int64_t timeout;           /* microseconds */
} DosUnderTest;

typedef struct
{
  Checks *checks;
  char *run_error; /* how the run went wrong, or NULL */
} ProbeRun;

void probe_run_clear (ProbeRun *probe_run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ProbeRun, probe_run_clear)

/* Runs the probe alone in a new directory. A hang or crash is a run_error, not an error. */
gboolean dos_under_test_run (const DosUnderTest *tested, const Probe *probe, ProbeRun *probe_run,
                             GError **error);

#endif
