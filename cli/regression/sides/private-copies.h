/* A run's options, turned so that it works on private copies and touches nothing of the user's. */
#ifndef CLI_REGRESSION_SIDES_PRIVATE_COPIES_H
#define CLI_REGRESSION_SIDES_PRIVATE_COPIES_H

#include "cli/regression/sides/mirror.h"
#include "cli/regression/sides/results.h"

typedef struct
{
  RunOptions *options;  /* with absolute paths */
  char *directory;      /* where to run */
  char *beside_program; /* the copy of the program's directory, if that is on no drive */
  Mirror mirror;
  GHashTable *originals;     /* the original paths, and what results call them */
  gboolean starts_in_os_cwd; /* the guest starts in the directory that the user is in */
} PrivateCopies;

/* For the files that a run only reads: personalities, settings and boot images. */
void options_make_absolute (RunOptions *options);

/* Makes the copies under `root`. */
PrivateCopies *private_copies_new (const RunOptions *options, const char *root, GError **error);
void private_copies_free (PrivateCopies *copies);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (PrivateCopies, private_copies_free)

/* Adds what the run has changed. */
void private_copies_add_changes (const PrivateCopies *copies, Results *results);

#endif
