/* Opens every path of a directory drive, so that none can leave the drive's root. */
#ifndef HOSTFS_DIRECTORY_BENEATH_H
#define HOSTFS_DIRECTORY_BENEATH_H

#include "hostfs/fs.h"

typedef struct
{
  int fd;
  char *path; /* with no link in it */
  bool follow_links;
} Root;

/* False, with errno set, unless `path` is a directory. */
bool beneath_open_root (Root *root, const char *path, bool follow_links);
void beneath_close_root (Root *root);

/* As openat on an existing file, with O_CLOEXEC. A link that leads out is EXDEV. */
int beneath_open (Fs *fs, const Root *root, const char *path, int flags);

#endif
