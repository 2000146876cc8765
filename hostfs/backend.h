/* Declares what a kind of drive has to supply. A backend lists a directory and acts on one entry of
 * it. Paths, names, searches, the cache, sharing modes and locks are written once, for all kinds.
 */
#ifndef HOSTFS_BACKEND_H
#define HOSTFS_BACKEND_H

#include "hostfs/device.h"
#include "hostfs/options.h"

typedef struct Entry Entry;     /* names/listing.h */
typedef struct Link Link;       /* names/link.h */
typedef struct Listing Listing; /* names/listing.h */
typedef struct Store Store;

/* The attributes that a guest can set. */
enum
{
  FS_SETTABLE = FS_READ_ONLY | FS_HIDDEN | FS_SYSTEM | FS_ARCHIVE
};

/* Tells one file from another, whatever names lead to it. */
typedef struct
{
  const void *domain; /* NULL for an OS file that any drive may write */
  uint64_t device, number;
  /* In an overlay's base, the entry's serial number: a write there changes the file under one of
   * its names only, so each name is a file of its own. Otherwise 0. */
  uint64_t entry;
} FileId;

static inline bool
file_id_equal (const FileId *a, const FileId *b)
{
  return a->number == b->number && a->device == b->device && a->domain == b->domain
         && a->entry == b->entry;
}

/* What a backend knows of a file or directory, as stat would give it. */
typedef struct
{
  FileId id;
  uint64_t size;
  FsStamp stamp;
  uint32_t cluster;
  uint8_t attributes;
} Info;

/* ---- The bytes of an open file ---- */

typedef struct
{
  /* `done` falls short only at the end of the file. */
  DosError (*read) (Store *store, uint32_t position, void *data, uint32_t count, uint32_t *done);
  /* `done` is set even on failure, which may be DISK_FULL. */
  DosError (*write) (Store *store, uint32_t position, const void *data, uint32_t count,
                     uint32_t *done);
  DosError (*size) (Store *store, uint64_t *size);
  DosError (*resize) (Store *store, uint32_t size);
  DosError (*set_stamp) (Store *store, FsStamp stamp);
  /* Clears the attributes in `clear`, then sets those in `set`. */
  DosError (*change_attributes) (Store *store, uint8_t clear, uint8_t set);
  DosError (*commit) (Store *store);
  DosError (*close) (Store *store); /* and free */

  /* Makes sure of the space for a write that is to be deferred. Returns how many of the `count`
   * bytes have it. If this is NULL, no write is deferred. */
  uint32_t (*reserve) (Store *store, uint32_t position, uint32_t count);
  /* Gives back the space that no write has used. Returns whether there was any. May be NULL. */
  bool (*release) (Store *store);
} StoreOps;

/* A range of an OS file's offsets, from `start` on, that stands for one DOS file in locks. */
typedef struct
{
  int fd;
  int64_t start;
} LockArea;

struct Store
{
  const StoreOps *ops;
  FsDrive *drive;
  Link *link; /* to the entry that it was opened by; every handle's store has one */
  int fd;     /* takes the locks that other processes see; -1 if they cannot reach the file */
  bool writable;
  unsigned users;
  /* For a file of an overlay's base, and for its copy: where runs that read the former have their
   * locks. `start` is 0 for any other file. */
  LockArea base_locks;
  bool is_in_base;
  bool is_offline; /* it stands in for a file whose disk is out */
};

/* ---- Drives ---- */

typedef struct
{
  /* Brings a listing's entries up to date. PATH_NOT_FOUND if its directory has gone. */
  DosError (*refresh) (Listing *listing);
  /* Frees `listing->backend_data`, which is not NULL. */
  void (*forget) (Listing *listing);

  /* FILE_NOT_FOUND if the entry has gone, or is nothing that a guest may see. */
  DosError (*describe) (Entry *entry, Info *info);
  /* Opens a plain file and changes nothing that a guest could see. With `write`, ACCESS_DENIED if
   * it is read-only. */
  DosError (*open) (Entry *entry, bool write, Store **store, Info *info);
  /* Creates a draft's file, or its directory if `store` is NULL. FILE_EXISTS if another process has
   * just taken the name. */
  DosError (*create) (Entry *draft, uint8_t attributes, FsStamp stamp, Store **store, Info *info);
  DosError (*remove) (Entry *entry, const Info *info); /* a file, or a directory with no entries */
  DosError (*rename) (Entry *entry, const Info *info, Entry *draft);
  DosError (*set_attributes) (Entry *entry, uint8_t attributes);
  DosError (*set_stamp) (Entry *entry, FsStamp stamp);

  DosError (*volume) (FsDrive *drive, FsVolume *volume);
  DosError (*set_serial) (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE]);
  void (*unmount) (FsDrive *drive);

  /* The rest may be NULL. */
  void (*tick) (FsDrive *drive);
  /* Is told before `open` that a file will be emptied, and may do that now to save copying it. */
  DosError (*discard) (Entry *entry);
  /* For drives that other runs can use: a store that is good only for looking at their locks. */
  DosError (*open_for_locks) (Entry *entry, Store **store);
  /* For a store that `is_in_base`: one for the copy that has been made of it since; or NULL. */
  Store *(*open_copy) (const Store *store, FileId *id);
  DosError (*set_label) (FsDrive *drive, const char *label, FsStamp stamp);
  DosError (*read_sectors) (FsDrive *drive, FsSectors sectors, void *data);
  DosError (*write_sectors) (FsDrive *drive, FsSectors sectors, const void *data);
  void (*reload) (FsDrive *drive, const uint8_t *parameters);
} Backend;

/* A backend's own structure starts with this one. */
struct FsDrive
{
  const Backend *backend;
  Fs *fs;
  char *real_paths[2]; /* the OS directories that it shows, the topmost first; or NULL */
  FsDrive *lower;      /* the base of an overlay, if that is not a directory; it has no letter */
  char letter;         /* for messages; or 0 */
  bool read_only, is_cdrom;
  /* Whether its stores reserve space by counting what is free, so that others can take it. */
  bool counts_space;
  bool spells_in_capitals, makes_long_names; /* for new entries */
  /* Whether the backend fails on an entry that is out of date, rather than act on the wrong file.
   * If so, a walk may try an entry without refreshing the listings that lead to it. */
  bool stale_entries_fail;
  bool stores_positions; /* and short names: each entry has its own on the disk, as on FAT */

  uint64_t walk_epoch; /* that of the last call that took a path */

  bool has_label;
  char label[FS_NAME_SIZE];
  uint8_t label_attributes;
  FsStamp label_stamp;
  FsDiskName wanted; /* by the last open file that failed for lack of its disk */
  GString
      *former_disks; /* the listings of those that have been in the drive (saved/disk-change.c) */

  Listing *root;
  GHashTable *listings; /* by id */
  uint32_t last_listing_id;
  uint64_t last_entry_serial;
  size_t cached_names;  /* entries and alias counters, in all listings */
  size_t next_eviction; /* the value of cached_names that starts an eviction */
};

/* Gives a volume the geometry of a FAT16 disk, from its size in bytes and its sector size. Its
 * clusters are no smaller than `cluster_size`. */
void volume_set_fat16_geometry (FsVolume *volume, uint32_t cluster_size);

#endif
