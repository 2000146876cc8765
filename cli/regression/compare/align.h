/* Finds the place again after extra, missing or changed calls. */
#ifndef CLI_REGRESSION_COMPARE_ALIGN_H
#define CLI_REGRESSION_COMPARE_ALIGN_H

#include "cli/regression/compare/window.h"

/* Which sides give up their next call. */
typedef enum
{
  STEP_LEFT = 1 << LEFT,
  STEP_RIGHT = 1 << RIGHT,
  STEP_BOTH = STEP_LEFT | STEP_RIGHT
} Step;

/* Appends at least one step to `plan`, as a pointer. Neither window may be empty. */
void align (Window windows[SIDE_COUNT], GQueue *plan);

#endif
