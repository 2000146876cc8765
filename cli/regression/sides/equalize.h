/* Options that make two sides start as alike as they can. What the user has set is left alone. */
#ifndef CLI_REGRESSION_SIDES_EQUALIZE_H
#define CLI_REGRESSION_SIDES_EQUALIZE_H

#include "cli/regression/compare/lookahead.h"

/* Sets the memory that both sides can give, and has an emulator's own DOS report the other side's
 * version. It learns these from a tiny program, which it runs in `scratch`. */
void equalize_sides (const char *const sides[SIDE_COUNT], const char *scratch, RunOptions *options);

/* Runs that program on one side, to see whether the side works at all. */
gboolean equalize_side_starts (const char *name, const RunOptions *options, GError **error);

/* Gives a side the environment of a stored trace's run. */
void equalize_environment (const char *stored, RunOptions *options);
/* And its memory, which the side may not have. */
void equalize_memory (const char *stored, RunOptions *options);

#endif
