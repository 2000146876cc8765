/* Defines open files: one File, with one cache, for all of an instance's handles on a file.
 *
 * The File is the file's identity: two handles are on one file if they have one File, and an entry
 * is that file if it has the File's id. Its names are the links of its stores (names/link.h). */
#ifndef HOSTFS_FILES_FILE_H
#define HOSTFS_FILES_FILE_H

#include "hostfs/backend.h"
#include "hostfs/files/os-locks.h"

typedef struct CacheBlock CacheBlock;
typedef struct Former Former; /* former.h */

enum
{
  DIGESTED_PART_SIZE = 64 * 1024 /* a whole number of cache blocks */
};

typedef struct
{
  FsWindow window;
  GList link; /* in the instance's files */
  Fs *fs;
  FileId id;
  Store *store; /* a writable one if any handle has had one; the OS's locks are on it */
  GQueue handles;
  Modes modes;   /* those of its handles, as other runs see them */
  GArray *locks; /* of Lock; NULL until the first */

  bool is_cached;
  bool is_written;    /* since it was last dated, so the drive has given it the present time */
  bool is_as_saved;   /* not written since a state was saved or loaded */
  bool is_size_known; /* `size` is the drive's, and leaves out what is still unwritten */
  uint64_t size;
  DosError lost; /* why a deferred write failed, until a commit or close has said so */

  /* Two things that are made from its bytes, and that a write outdates. */
  Former *copy;         /* one that has had to wait before it was whole; or NULL */
  GArray *digests;      /* a uint64_t for each part, 0 if it is not known; or NULL */
  uint64_t digested_at; /* its modification time then, or after this run's last write; or 0 */

  CacheBlock *recent; /* the block last used */
  GHashTable *blocks; /* all of them by number, once there have been two */
  /* The unwritten bytes are one run in one block, from `dirty_start` to the window's write
   * position. So writes reach the drive in order, and never overwrite bytes between them. */
  CacheBlock *dirty;
  uint32_t dirty_start;
  bool has_reserved; /* since the last flush */
} File;

struct FsHandle
{
  FsWindow *window;
  GList link; /* in its file's handles */
  File *file;
  Store *store;   /* as it was opened */
  Former *former; /* what it reads in place of the file; or NULL */
  FsAccess access;
  FsSharing sharing;
  bool readers_agree;
  bool may_write;     /* through the file's store, even if its own is only for reading */
  bool may_only_read; /* as in FsOpen, until its first write */
  Modes mode;         /* as other runs see it */
  uint16_t process;
};

/* ---- stores.c ---- */

File *file_find (const Fs *fs, const FileId *id);
void file_use_store (File *file, Store *store);
/* Gives an open file its new id, after a backend has moved or copied it. Takes over `store`, unless
 * that is NULL, and reads the file through it from now on. */
void file_moved (Fs *fs, const FileId *from, const FileId *to, Store *store);
DosError store_release (Store *store);
/* Makes `entry` the one that the store was opened by. */
void store_set_entry (Store *store, Entry *entry);

/* ---- file.c ---- */

/* Makes a handle one of those of the file that `info` describes. Takes over `store`. */
void handle_join (FsHandle *handle, Fs *fs, Store *store, Info *info);
/* Detaches a handle from its file and its store, and drops its locks. */
DosError handle_leave (FsHandle *handle);

/* ---- loss.c ---- */

/* As fs_note_loss, for the file that a link leads to. */
void loss_note (FsDrive *drive, const Link *link, DosError cause);

/* ---- cache.c ---- */

/* In nanoseconds for an OS file, since a DOS time has steps of two seconds; otherwise `stamp`. */
uint64_t store_modification_time (const Store *store, FsStamp stamp);
DosError cache_read (File *file, uint32_t position, uint8_t *data, uint32_t count, uint32_t *done);
DosError cache_write (File *file, uint32_t position, const uint8_t *data, uint32_t count,
                      uint32_t *done);
uint64_t cache_size (File *file);
/* Where the unwritten bytes end; 0 if there are none. */
uint32_t cache_unwritten_end (const File *file);

/* Writes the unwritten bytes to the drive, and gives back any space that was reserved for more.
 * Returns `file->lost`. */
DosError cache_flush (File *file);
/* Flushes, and forgets the file's bytes and size. */
void cache_forget (File *file);
/* Writes all unwritten bytes, if the drive counts its space. They were accepted because it had room
 * for them, so call this before anything else takes that room. */
void cache_flush_before_allocating (FsDrive *drive);
/* How many files have unwritten bytes. Each has at most CACHE_BLOCK_SIZE. */
unsigned cache_count_unwritten (const Fs *fs);
void cache_free_spare_blocks (Fs *fs);

#endif
