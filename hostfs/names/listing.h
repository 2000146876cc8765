/* The table of one directory's names: look-up, aliases and positions, for every kind of drive. */
#ifndef HOSTFS_NAMES_LISTING_H
#define HOSTFS_NAMES_LISTING_H

#include "hostfs/backend.h"

enum
{
  LISTING_POSITION_BITS = 20, /* enough for CACHED_NAMES_MAX */
  LISTING_ANY_POSITION = (1 << LISTING_POSITION_BITS) - 1
};

struct Entry
{
  char name[FS_NAME_SIZE]; /* blank until it has been given one */
  bool is_alias : 1;       /* the short name was invented here, so it has to be remembered */
  bool is_gone : 1;        /* it stays only to keep its alias from any other file */
  bool is_seen : 1;        /* by the scan in progress */
  bool is_file : 1;        /* a plain one, when last seen */
  union
  {
    uint8_t layers;          /* on a directory drive: IN_TOP and IN_BASE */
    uint8_t long_name_slots; /* on FAT: how many slots before its own hold its long name */
  };
  uint32_t position;
  uint32_t generation; /* the folder's, when it arrived */
  char *spelling;  /* the drive's name for it, in UTF-8; NULL in a draft with only a short one */
  char *long_name; /* the spelling in the code page; NULL if that cannot name it */
  Listing *listing;
  Listing *child; /* its own table, once it has been entered */
  void *memo;     /* the backend's; freed with g_free */
};

struct Listing
{
  FsDrive *drive;
  Entry *entry; /* NULL for the root */
  uint32_t id;
  bool is_loaded;
  bool is_used;         /* since the last sweep */
  bool has_new_entries; /* in this generation */
  uint32_t generation;
  uint32_t revision; /* counts the entries that have come and gone */
  uint64_t epoch;    /* of the last refresh */

  GPtrArray *entries; /* by position, with holes */
  uint32_t count, next_hole;
  GHashTable *by_name; /* owns the entries, gone ones too */
  GHashTable *by_spelling;
  GHashTable *by_long_name; /* in upper case; only those that are not 8.3 names */
  GHashTable *next_alias;   /* the next number to try, by the first alias of that length */
  void *backend_data;       /* the backend's */
};

Listing *listing_new (FsDrive *drive, Entry *entry);
void listing_free (Listing *listing);
/* Has the backend bring it up to date, once an epoch. */
DosError listing_refresh (Listing *listing);
/* The folder of an id, read again if its table was dropped. PATH_NOT_FOUND if there is none any
 * more. */
DosError listing_by_id (FsDrive *drive, uint32_t id, Listing **found);

/* Has it read again before it is next used. */
void listing_unload (Listing *listing);
/* After a change behind the tables' backs: each is to be read again before a search goes on. */
void listings_invalidate (FsDrive *drive);

/* These find no entry that is gone. */
Entry *listing_find (const Listing *listing, const char *text);
Entry *listing_find_name (const Listing *listing, const char name[FS_NAME_SIZE]);
Entry *listing_find_spelling (const Listing *listing, const char *spelling);

/* A draft is an entry that is not in its folder yet. This one is for something the backend has
 * found; it may then fill in the name and the position that the drive gives it. */
Entry *entry_new (Listing *listing, const char *spelling);
void entry_free (Entry *entry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Entry, entry_free)

/* A draft with its short name, for a name from the guest that no entry has but perhaps `leaving`.
 */
DosError listing_draft (Listing *listing, const char *text, const Entry *leaving, Entry **draft);
void listing_insert (Entry *draft);
/* Names and inserts drafts that the backend has found, in order, and empties the array. */
DosError listing_add_scanned (Listing *listing, GPtrArray *drafts);
void listing_remove (Entry *entry);
/* The same for an entry that the guest removes or renames. An editor may be about to put its new
 * version in that place, so the spelling is remembered too. */
void listing_unlink (Entry *entry);
/* The entry with that long name, even if it is gone. */
const Entry *listing_find_even_gone (const Listing *listing, const char *text);
/* Gives a name that no entry has an alias, as if it had been there and gone. NULL if it cannot. */
const Entry *listing_reserve_alias (Listing *listing, const char *text);
/* Clears `is_seen`, and removes the entries without it; but after a failure nothing is known to
 * have gone. */
void listing_end_scan (Listing *listing, DosError failure);

/* Empties the table, aliases and all. Its entries become drafts with no name or position. */
GPtrArray *listing_take_entries (Listing *listing);

/* Keeps a drive's tables within their bounds. No Entry or Folder may be held across it. */
void listings_evict (FsDrive *drive);

#endif
