/* One side of a comparison: `dosplug run`, traced, on private copies. */
#ifndef CLI_REGRESSION_SIDES_SIDE_H
#define CLI_REGRESSION_SIDES_SIDE_H

#include "cli/regression/sides/private-copies.h"

#define USUAL_LEFT "dosbox:host"
#define USUAL_RIGHT "dosbox:msdos-5.00"
#define USUAL_ALONE "unicorn:msdos-5.00" /* against a stored trace */

typedef struct
{
  const char *name;    /* HOST:DOS, borrowed */
  RunOptions *options; /* the user's, with that host and DOS */
  PrivateCopies *copies;
  char *directory; /* holds all of this side's files */
  char *trace;
  GPid pid; /* 0 unless it is running */
  int wait_status;
  int64_t started; /* on GLib's monotonic clock */
  double seconds;  /* that it ran */
  gboolean timed_out;
  const char *forced; /* borrowed: a file of answers to force on it, or NULL */
  Results *results;   /* once it has run */
} Side;

/* Refuses the run options that make no sense for a side, and adds the usual time-out. */
gboolean side_prepare_options (RunOptions *options, GError **error);

/* Whether HOST:DOS is an emulator's own DOS, whose version can be set. */
gboolean side_takes_version (const char *name);
/* A copy of the options with the host and DOS of HOST:DOS. */
RunOptions *side_options (const char *name, const RunOptions *options);

/* `directory` must not exist yet. */
Side *side_new (const char *name, const RunOptions *options, const char *directory, GError **error);
void side_free (Side *side);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Side, side_free)

/* Runs the sides at once, each reading the file `input`, and adds the results to their traces. */
gboolean sides_run (Side *const *sides, size_t count, const char *input, GError **error);

/* Stores the trace, as if it had been recorded on the user's own drives. */
gboolean side_keep_trace (const Side *side, const char *path, GError **error);

#endif
