/* What is kept of an open file whose disk has been taken out. */
#ifndef HOSTFS_FILES_OFFLINE_H
#define HOSTFS_FILES_OFFLINE_H

#include "hostfs/files/file.h"

typedef struct
{
  uint32_t position, count;
  uint16_t process;
} LockRange;

typedef struct
{
  Store store;
  DosError error;
  /* What it takes to find the file again. */
  char *path; /* NULL if it cannot be found */
  FsDiskName disk;
  uint32_t size;
  FsStamp stamp;
  GArray *locks; /* of Range */
} OfflineStore;

/* Gives an absent handle its file again, if this drive has the disk and the file as it was left. */
void handle_reopen (FsHandle *handle, FsDrive *drive);

#endif
