/* From a guest's path to an entry. */
#ifndef HOSTFS_NAMES_WALK_H
#define HOSTFS_NAMES_WALK_H

#include "hostfs/names/listing.h"

typedef struct
{
  Listing *listing; /* that holds the last component; NULL for the root itself */
  const char *text; /* the last component */
  Entry *entry;     /* NULL if there is none */
  Info info;
} PathLookup;

/* Starts a call that takes a path. Entries and folders found before it may no longer be used. */
void walk_begin (FsDrive *drive);

/* With FILE_NOT_FOUND, the folder is up to date and `text` is set; there is then an entry only if
 * something that a guest may not see has the name. */
DosError walk (FsDrive *drive, const char *path, PathLookup *lookup);
/* The same, refreshing every folder on the way, so that a second walk leaves its result valid. */
DosError walk_refreshing (FsDrive *drive, const char *path, PathLookup *lookup);
/* Asks the host nothing, so its answer is a guess. */
Entry *walk_cached (FsDrive *drive, const char *path);
/* To a directory's table, which is brought up to date. */
DosError walk_to_listing (FsDrive *drive, const char *path, Listing **listing);

/* The table of an entry that is a directory. */
Listing *listing_of_directory (Entry *entry);
/* The short path; false if it is too long. */
bool entry_short_path (const Entry *entry, char path[FS_PATH_SIZE]);

/* Makes the entry that a walk, whose result was `walked`, did not find; a directory if `store` is
 * NULL. */
DosError entry_create (PathLookup *lookup, DosError walked, uint8_t attributes, FsStamp stamp,
                       Store **store);

/* What the guest is told. `entry` is NULL for the root. */
void walk_report (FsDrive *drive, const Entry *entry, const Info *info, FsEntry *report);

#endif
