/* Parses the options of a mount. */
#ifndef HOSTFS_OPTIONS_H
#define HOSTFS_OPTIONS_H

#include "hostfs/fs.h"

/* What a new drive is asked to be. */
typedef struct
{
  const char *path;
  char *overlay;      /* or NULL */
  unsigned partition; /* 0 for the first that DOS would take */
  bool read_only, is_cdrom, upper_case, follow_links, long_names, has_label;
  char label[FS_NAME_SIZE];
} DriveOptions;

/* `text` may be NULL. `options` points into the list that is returned, which is NULL on failure. */
GStrv drive_options_parse (const Fs *fs, const char *text, DriveOptions *options, GError **error);

#endif
