/* Scenarios: what a program does to drive D:, as lists of steps. */
#ifndef TESTS_FAULTS_SCENARIO_H
#define TESTS_FAULTS_SCENARIO_H

#include <glib.h>
#include <stdint.h>

typedef enum
{
  STEP_END,
  STEP_CREATE, /* or empty it */
  STEP_OPEN,
  STEP_FCB_CREATE, /* a file that is opened by an FCB is also written and closed by it */
  STEP_FCB_OPEN,
  STEP_WRITE,
  STEP_RESIZE, /* to `position` */
  STEP_COMMIT,
  STEP_CLOSE,
  STEP_DELETE,
  STEP_FCB_DELETE,
  STEP_RENAME,
  STEP_FCB_RENAME,
  STEP_MAKE_DIRECTORY,
  STEP_REMOVE_DIRECTORY,
  STEP_HIDE,
  STEP_TICK,
  STEP_SAVE_AND_LOAD,
  STEP_CHANGE_DISK /* out, and in again */
} StepKind;

/* Paths start at the root and are in capitals. An open file is neither renamed nor deleted. */
typedef struct
{
  const char *path, *new_path;
  StepKind kind;
  uint32_t position, count;
  uint32_t piece; /* the bytes in each call of a write; `position` and `count` are multiples for an
                     FCB */
} Step;

typedef struct
{
  const char *name;
  const Step *steps;
} Scenario;

/* ---- scenarios.c ---- */

/* Makes what is on the drive at the start of every other scenario. */
extern const Scenario scenario_setup;
extern const Scenario scenarios[]; /* up to one with no name */

/* ---- random-scenario.c ---- */

/* To be freed with g_free. The paths are static. */
Step *scenario_draw (uint32_t seed);

#endif
