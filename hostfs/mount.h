/* How each kind of drive is set up. Each returns a drive with its own fields and `backend` set. */
#ifndef HOSTFS_MOUNT_H
#define HOSTFS_MOUNT_H

#include "hostfs/backend.h"

typedef struct
{
  const char *path;
  char *overlay; /* or NULL */
  bool read_only, upper_case, follow_links, has_label;
  char label[FS_NAME_SIZE];
} MountOptions;

FsDrive *directory_mount (const MountOptions *options, GError **error);
FsDrive *overlay_mount (const MountOptions *options, GError **error);
FsDrive *image_mount (const MountOptions *options, GError **error);

/* Both set "PATH: why" and return false. The first takes the reason from errno. */
bool mount_failed (GError **error, const char *path);
bool mount_refuse (GError **error, const char *path, const char *format, ...) G_GNUC_PRINTF (3, 4);

#endif
