/* Defines a listing: the cached entries of one directory, with their aliases and positions. Every
 * kind of drive uses it. docs/architecture.md says how it is kept true. */
#ifndef HOSTFS_NAMES_LISTING_H
#define HOSTFS_NAMES_LISTING_H

#include "hostfs/backend.h"

enum
{
  LISTING_POSITION_BITS = 20, /* enough for CACHED_NAMES_MAX */
  LISTING_ANY_POSITION = (1 << LISTING_POSITION_BITS) - 1
};

/* A draft is an Entry that has not been inserted into its listing yet. */
struct Entry
{
  char name[FS_NAME_SIZE]; /* the short name; blank until it has been given one */
  bool is_alias : 1; /* the short name was made up here, so it cannot be read from the drive */
  bool is_gone : 1;  /* removed, and kept only so that no other file gets its alias */
  bool is_seen : 1;  /* by the scan in progress */
  bool is_file : 1;  /* a plain one, when last seen */
  union
  {
    uint8_t layers;          /* on a directory drive: IN_TOP and IN_BASE */
    uint8_t long_name_slots; /* on FAT: how many slots before its own hold its long name */
  };
  uint32_t position;   /* in `listing->entries` */
  uint32_t generation; /* the listing's, when the entry was inserted */
  uint64_t serial;     /* no other entry of the drive has had it; a rename keeps it */
  Link *link;          /* while its file is open */
  char *spelling;   /* the drive's name for it, in UTF-8; NULL in a draft with only a short one */
  char *long_name;  /* the spelling in the code page; NULL if that cannot name it */
  Listing *listing; /* that it is in */
  Listing *child;   /* a directory's own listing, once it has been entered */
  void *memo;       /* the backend's; freed with g_free */
};

struct Listing
{
  FsDrive *drive;
  Entry *entry;         /* the directory's, in its parent; NULL for the root */
  uint32_t id;          /* by which searches and FCBs name the directory */
  bool is_loaded;       /* refreshed, and neither evicted nor invalidated since */
  bool is_used;         /* since the last eviction */
  bool has_new_entries; /* in this generation */
  bool has_changed;     /* since it was first read: reading it afresh would give other positions */
  uint32_t generation;  /* tells a search which entries are newer than it (paths/search.c) */
  uint32_t revision;    /* counts the entries that have come and gone */
  uint64_t epoch;       /* of the last refresh */

  GPtrArray *entries; /* by position, with holes */
  uint32_t count, next_hole;
  GHashTable *by_name; /* owns the entries, gone ones too */
  GHashTable *by_spelling;
  GHashTable *by_long_name; /* in upper case; only those that are not 8.3 names */
  GHashTable *next_alias;   /* the next number to try, by the first alias of that length */
  GArray *kept_positions;   /* of the entries that were evicted (kept-positions.c); or NULL */
  void *backend_data;
};

/* ---- listing.c: a listing's life, and look-up ---- */

Listing *listing_new (FsDrive *drive, Entry *entry);
void listing_free (Listing *listing);

/* The listing of an entry that is a directory. It is empty until it is refreshed. */
static inline Listing *
listing_of_directory (Entry *entry)
{
  if (!entry->child)
    entry->child = listing_new (entry->listing->drive, entry);
  return entry->child;
}

/* Has the backend bring the listing up to date, at most once an epoch. */
DosError listing_refresh (Listing *listing);
/* The listing with an id, refreshed unless it is loaded. PATH_NOT_FOUND if there is none. */
DosError listing_by_id (FsDrive *drive, uint32_t id, Listing **found);

/* Drops the backend's data, so that the directory is read again before it is next used. */
void listing_unload (Listing *listing);
/* Unloads all of a drive's listings, after a change that did not go through them. */
void listings_invalidate (FsDrive *drive);

/* These three find no entry that is gone. */
Entry *listing_find (const Listing *listing, const char *text);
Entry *listing_find_name (const Listing *listing, const char name[FS_NAME_SIZE]);
Entry *listing_find_spelling (const Listing *listing, const char *spelling);
/* The entry with that long name, even if it is gone. */
const Entry *listing_find_even_gone (const Listing *listing, const char *text);

/* A draft for a name that the backend has found. The backend may then fill in the short name and
 * the position that the drive gives it. */
Entry *entry_new (Listing *listing, const char *spelling);
void entry_free (Entry *entry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Entry, entry_free)
/* The path of short names, "" for NULL; false if it is too long. */
bool entry_short_path (const Entry *entry, char path[FS_PATH_SIZE]);

/* ---- aliases.c: short names ---- */

/* Makes a draft, with its short name, for a name from the guest. No entry may have that name but
 * `leaving`, which is the one being renamed, or NULL. */
DosError listing_draft (Listing *listing, const char *text, const Entry *leaving, Entry **draft);
/* For a draft that has failed or must wait: it gets the same alias if it is made again. */
void listing_take_back_alias (const Entry *draft);

/* Whether the entry's long name is an 8.3 name with a blank in it, which DOS may have made, and
 * finds the entry; if so, `name` is that. Such an entry is listed under an alias. */
bool entry_has_name_with_blank (const Entry *entry, char name[FS_NAME_SIZE]);

/* ---- carried-name.c: keeping a long name through a rename or copy by short names ---- */

/* The spelling for an entry that is renamed to `name` in `listing`, if that name comes from its
 * alias: it is the alias, or with `by_pattern` is made from it. A new string, or NULL. */
char *entry_carry_spelling (const Entry *entry, const Listing *listing,
                            const char name[FS_NAME_SIZE], bool by_pattern);
/* Makes the draft for that spelling. It gets `name` if no other file has had it. FILE_EXISTS if
 * another has the long name. */
DosError listing_draft_carried (Listing *listing, const char *spelling,
                                const char name[FS_NAME_SIZE], bool by_pattern, Entry **draft);
/* Whether the entry has a long name, and does not share it with one that comes first in any case.
 */
bool entry_is_found_in_any_case (const Entry *entry);
/* The short name of the entry with that spelling, which is reserved if there is none. Unless
 * `is_exact`, one in another case will do. False if the listing cannot keep the spelling apart. */
bool listing_reserve_carried (Listing *listing, const char *spelling, bool is_exact,
                              char name[FS_NAME_SIZE]);

/* ---- entries.c: adding and removing ---- */

void listing_insert (Entry *draft);
/* Names and inserts drafts that the backend has found, in order, and empties the array. */
DosError listing_add_scanned (Listing *listing, GPtrArray *drafts);
void listing_remove (Entry *entry);
/* listing_remove, for an entry that the guest removes or renames. Its spelling is remembered too,
 * since an editor may be about to save a new version under the same name. */
void listing_unlink (Entry *entry);
/* Reserves an alias for a name that no entry has, as an entry that is gone. NULL if it cannot. */
const Entry *listing_reserve_alias (Listing *listing, const char *text);
/* Clears `is_seen`, and removes the entries without it. A scan that failed removes none. */
void listing_end_scan (Listing *listing, DosError failure);
/* Empties the listing, aliases and all. Its entries become drafts with no name or position. */
GPtrArray *listing_take_entries (Listing *listing);

/* ---- eviction.c ---- */

/* Keeps a drive's listings within their bounds. No Entry or Listing may be held across it. */
void listings_evict (FsDrive *drive);
/* Loads the evicted listings whose positions a fresh reading would not give. */
void listings_reload_changed (FsDrive *drive);

#endif
