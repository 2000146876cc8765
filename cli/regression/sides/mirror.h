/* PrivateCopies copies of the user's files. Each lies under one root at its own absolute path, so
 * drives that overlap still do, relative paths still work, and no link leads out. */
#ifndef CLI_REGRESSION_SIDES_MIRROR_H
#define CLI_REGRESSION_SIDES_MIRROR_H

#include "cli/regression/common.h"

typedef struct
{
  char *root;
  GHashTable *copied; /* the real paths of what has been copied as a whole */
  uint64_t bytes, entries;
} Mirror;

void mirror_init (Mirror *mirror, const char *root);
void mirror_clear (Mirror *mirror);

/* An absolute path without links, as far as it exists. */
char *real_path (const char *path);
/* Where the copy of `path` is or would be. */
char *mirror_path (const Mirror *mirror, const char *path);

/* Copies a file or a tree with its dates, permissions and extended attributes; with
 * `follows_links`, also what its links lead to. For a path that does not exist, makes only the
 * directory above it. */
gboolean mirror_copy (Mirror *mirror, const char *path, gboolean follows_links, GError **error);
gboolean mirror_has (const Mirror *mirror, const char *path);

#endif
