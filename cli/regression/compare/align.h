/* Finds the place again after extra, missing or changed calls. */
#ifndef CLI_REGRESSION_COMPARE_ALIGN_H
#define CLI_REGRESSION_COMPARE_ALIGN_H

#include "cli/regression/compare/lookahead.h"

/* Which sides give up their next call. */
typedef enum
{
  MOVE_LEFT = 1 << LEFT,
  MOVE_RIGHT = 1 << RIGHT,
  MOVE_BOTH = MOVE_LEFT | MOVE_RIGHT
} Move;

/* Appends at least one step to `plan`, as a pointer. Neither lookahead may be empty. */
void align (Lookahead lookaheads[SIDE_COUNT], GQueue *plan);

#endif
