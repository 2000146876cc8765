/* Goes through the scenarios and the kinds of drive, as the environment asks. */
#include "tests/faults/campaign.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/faults/seeds.h"

enum
{
  FAILURES_MAX = 20
};

static const char *command;
static unsigned runs, failures;

bool
campaign_is_quick (void)
{
  return !g_getenv ("FAULTS_SECONDS") && !g_getenv ("FAULTS_SEED") && !g_getenv ("FAULTS_SCENARIO");
}

bool
campaign_wants (const char *run)
{
  return failures < FAILURES_MAX && is_chosen ("FAULTS_RUN", run);
}

void
campaign_report (const Trial *trial, const char *run, char *complaint)
{
  runs++;
  if (!complaint)
    return;
  failures++;
  printf ("%s\n  repeat: FAULTS_DRIVE=%s FAULTS_SCENARIO=%s FAULTS_RUN=%s %s\n", complaint,
          trial->kind->name, trial->scenario.name, run, command);
  (void) fflush (stdout);
  g_free (complaint);
}

static void
try_on_each (Trial trial, const DriveKind *kinds, void (*try) (const Trial *trial))
{
  for (trial.kind = kinds; trial.kind->name && failures < FAILURES_MAX; trial.kind++)
    if (is_chosen ("FAULTS_DRIVE", trial.kind->name)
        && is_chosen ("FAULTS_SCENARIO", trial.scenario.name))
      try (&trial);
}

/* A scenario that is drawn has its seed as its name. */
int
campaign_run (const char *program, const DriveKind *kinds, const char *directory,
              void (*try) (const Trial *trial))
{
  const char *only = g_getenv ("FAULTS_SCENARIO");
  const int64_t end = seeds_deadline ();
  const uint32_t first = seeds_number ("FAULTS_SCENARIO", seeds_first ());
  uint32_t seed = first;

  command = program;
  for (const Scenario *scenario = scenarios; scenario->name && !g_getenv ("FAULTS_SEED");
       scenario++)
    try_on_each ((Trial){ .scenario = *scenario, .directory = directory }, kinds, try);
  do
    {
      g_autofree char *name = g_strdup_printf ("%u", seed);
      g_autofree Step *steps = scenario_draw (seed++);

      try_on_each ((Trial){ .scenario = { name, steps }, .directory = directory }, kinds, try);
    }
  while (!only && failures < FAILURES_MAX && g_get_monotonic_time () < end);
  printf ("%u runs, with the seeds %u to %u: %u failed\n", runs, first, seed - 1, failures);
  return failures || !runs ? EXIT_FAILURE : EXIT_SUCCESS;
}
