/* Defines what is kept of an offline file: one that is open, but whose disk has been taken out or
 * which could not be reopened when a state was loaded. */
#ifndef HOSTFS_SAVED_OFFLINE_H
#define HOSTFS_SAVED_OFFLINE_H

#include "hostfs/saved/parts.h"

typedef struct
{
  Store store;
  DosError error;   /* of every use but closing */
  FsSavedFile file; /* what it takes to find it again */
} OfflineStore;

/* Gives a handle that has no file an uncached one, with a copy of `saved` as its store. */
OfflineStore *handle_join_offline (FsHandle *handle, FsDrive *drive, const FsSavedFile *saved);

/* With strings of its own. */
FsSavedFile saved_file_copy (const FsSavedFile *saved);
void saved_file_clear (FsSavedFile *saved);

#endif
