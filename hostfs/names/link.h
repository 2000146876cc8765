/* Defines a link: the way from an open file back to the entry that it was opened by.
 *
 * It points at the entry itself and holds no name, so it follows a rename of the file or of any
 * directory above it. An entry that has a link is not evicted. */
#ifndef HOSTFS_NAMES_LINK_H
#define HOSTFS_NAMES_LINK_H

#include "hostfs/names/listing.h"

struct Link
{
  Entry *entry;    /* NULL once it has gone */
  char *last_path; /* then: the short path that it had, to be shown and never looked up */
  unsigned users;
};

/* The entry's one link, with one more user. */
Link *link_to (Entry *entry);
/* One that leads nowhere. */
Link *link_new_broken (const char *last_path);
void link_release (Link *link); /* which may be NULL */

/* Gives the entry, with its listing loaded for the backend. FILE_NOT_FOUND if it has gone. */
DosError link_follow (const Link *link, Entry **entry);
/* The short path that the entry has, or had last. */
void link_path (const Link *link, char path[FS_PATH_SIZE]);

/* For an entry that is being renamed: the draft becomes the same file. */
void entry_pass_identity (Entry *entry, Entry *draft);
/* For an entry that is being removed. */
void entry_break_link (Entry *entry);

#endif
