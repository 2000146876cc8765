/* Saves and restores one directory's listing. */
#ifndef HOSTFS_SAVED_SAVED_LISTING_H
#define HOSTFS_SAVED_SAVED_LISTING_H

#include "hostfs/names/listing.h"
#include "hostfs/saved/packing.h"

void listing_save (const Listing *listing, GString *out);
/* Adds the number of its positions, holes included, to `positions`. */
bool listing_is_valid (Packed saved, uint64_t *positions);
/* Reads the directory, and gives the entries that are still there their saved positions and
 * aliases. False if it cannot be read. */
bool listing_restore (Listing *listing, Packed saved);
/* The spelling that a short name had, as a new string; or NULL. */
char *listing_saved_spelling (Packed saved, const char name[FS_NAME_SIZE]);

/* A name of one entry on the drive, as a new string; NULL, with `in` failed, if it cannot be. */
char *unpack_spelling (Packed *in);

#endif
