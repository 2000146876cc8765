/* Replaying a trace on private copies of its drives, and comparing the answers. */
#ifndef CLI_REGRESSION_REPLAY_REPLAY_H
#define CLI_REGRESSION_REPLAY_REPLAY_H

#include "cli/regression/report/report.h"

/* `changes` are run options that take the place of the recorded ones. */
Verdict replay_run (const char *path, const RunOptions *changes, const ReportOptions *report,
                    GError **error);

#endif
