/* A temporary directory that is removed with all that is in it. */
#ifndef CLI_REGRESSION_SIDES_SCRATCH_H
#define CLI_REGRESSION_SIDES_SCRATCH_H

#include "cli/regression/common.h"

/* Its real path. */
typedef char Scratch;

Scratch *scratch_new (GError **error);
void scratch_free (Scratch *scratch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Scratch, scratch_free)

/* Whether the path is such a directory, of this process or another. A drive may well hold them. */
gboolean scratch_is_one (const char *path);

/* Copies the rest of one file to another. FALSE, with errno, on failure. */
gboolean copy_bytes (int from, int to);
/* Makes a new file with all that can be read from another, which may be a pipe. */
gboolean copy_file_to (const char *from, const char *to, GError **error);

#endif
