/* Goes through the scenarios and the kinds of drive, as the environment asks (docs/testing.md). */
#ifndef TESTS_FAULTS_CAMPAIGN_H
#define TESTS_FAULTS_CAMPAIGN_H

#include "tests/faults/drive-kinds.h"
#include "tests/faults/scenario.h"

typedef struct
{
  const DriveKind *kind;
  Scenario scenario;
  const char *directory; /* for drive_restore */
} Trial;

/* Calls `try` for each scenario on each of `kinds`. Returns the process's exit status. */
int campaign_run (const char *program, const DriveKind *kinds, const char *directory,
                  void (*try) (const Trial *trial));
/* Whether the environment asks for nothing in particular, as in `make check`. */
bool campaign_is_quick (void);
/* Whether to make the run of this name. */
bool campaign_wants (const char *run);
/* Counts a run. Unless `complaint` is NULL, it prints and frees that, and says how to repeat the
 * run. */
void campaign_report (const Trial *trial, const char *run, char *complaint);

#endif
