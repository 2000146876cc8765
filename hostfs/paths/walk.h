/* Finds the entry that a guest's path names. */
#ifndef HOSTFS_PATHS_WALK_H
#define HOSTFS_PATHS_WALK_H

#include "hostfs/names/listing.h"

/* The result of a walk. */
typedef struct
{
  Listing *listing; /* that holds the last component; NULL for the root itself */
  const char *text; /* the last component */
  Entry *entry;     /* NULL if there is none */
  Info info;
} PathLookup;

/* Starts a call that takes a path. Entries and listings found before it may no longer be used. */
void walk_begin (FsDrive *drive);

/* With FILE_NOT_FOUND, the listing is up to date and `text` is set; there is then an entry only if
 * something that a guest may not see has the name. */
DosError walk (FsDrive *drive, const char *path, PathLookup *lookup);
/* The same, refreshing every listing on the way, so that a second walk leaves its result valid. */
DosError walk_refreshing (FsDrive *drive, const char *path, PathLookup *lookup);
/* Looks only in the cached listings, so the entry may be out of date, and NULL proves nothing. */
Entry *walk_cached (FsDrive *drive, const char *path);
/* Gives the listing of the directory at `path`, refreshed. */
DosError walk_to_listing (FsDrive *drive, const char *path, Listing **listing);

/* Makes the entry that a walk, whose result was `walked`, did not find; a directory if `store` is
 * NULL. */
DosError entry_create (PathLookup *lookup, DosError walked, uint8_t attributes, FsStamp stamp,
                       Store **store);

/* Fills in what the guest is told of an entry. `entry` is NULL for the root. */
void walk_report (FsDrive *drive, const Entry *entry, const Info *info, FsEntry *report);

#endif
