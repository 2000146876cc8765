/* Declares what the files that make up listings use of each other. */
#ifndef HOSTFS_NAMES_LISTING_PARTS_H
#define HOSTFS_NAMES_LISTING_PARTS_H

#include "hostfs/instance.h"
#include "hostfs/names/listing.h"

static inline const Codepage *
codepage_of (const Listing *listing)
{
  return listing->drive->fs->codepage;
}

/* ---- listing.c ---- */

/* As listing_find, but with no preference for the entry that is spelled exactly as `text`. */
Entry *listing_find_in_any_case (const Listing *listing, const char *text);

/* ---- aliases.c ---- */

/* Sets `long_name` from the spelling, if that is a legal name in the code page. */
void entry_give_long_name (Entry *entry);
/* Whether the long name is an 8.3 name but for its case; if so, `name` is that. A name with blanks
 * does not count: it would be legal, but few programs can take it. */
bool entry_is_short_enough (const Entry *entry, char name[FS_NAME_SIZE]);
/* Gives an entry the short name that the drive gave it, that its spelling last had, or that its
 * long name is. False if there is none, or an entry other than `leaving` has it. */
bool entry_give_own_name (Entry *entry, const Entry *leaving);
/* Gives an entry a new alias made from UTF-8 text. The numbers in aliases only go up, so none is
 * given twice and each costs about one try. */
void entry_give_alias (Entry *entry, const char *text);

/* ---- entries.c ---- */

/* Frees the entries that are gone and resets the alias numbers, so their aliases may be reused. */
void listing_forget_gone (Listing *listing);

/* ---- kept-positions.c ---- */

/* For an entry that is about to be evicted. */
void entry_keep_position (const Entry *entry);
/* Gives the drafts of a whole scan the positions and generations that they had, if they were
 * evicted; and the others positions after those. */
void listing_give_kept_positions (Listing *listing, Entry *const *drafts, size_t count);

#endif
