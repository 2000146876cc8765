/* Defines what is kept of an offline file: one that is open, but whose disk has been taken out or
 * which could not be reopened when a state was loaded. */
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

OfflineStore *offline_store_new (FsDrive *drive, bool writable, uint32_t size, const char *path);
/* Gives a handle that has no file an uncached one on this store, so every use reaches the store. */
void handle_join_offline (FsHandle *handle, OfflineStore *offline);
/* A handle on `drive` with no file behind it: all but closing it fails with `error`. */
FsHandle *handle_new_offline (FsDrive *drive, const FsOpen *how, uint32_t size, const char *path,
                              DosError error);

#endif
