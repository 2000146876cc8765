/* Open files: one File, with one cache, for all of an instance's handles on a file. */
#ifndef HOSTFS_FILES_FILE_H
#define HOSTFS_FILES_FILE_H

#include "hostfs/backend.h"

typedef struct CacheBlock CacheBlock;

typedef struct
{
  FsWindow window;
  GList link; /* in the instance's files */
  Fs *fs;
  FileId id;
  Store *store; /* a writable one if any handle has had one */
  GQueue handles;
  GArray *locks; /* share.c's; NULL until the first */

  bool is_cached;
  bool is_written;    /* since it was last dated, so the drive has given it the present time */
  bool is_as_saved;   /* not written since a state was saved or loaded */
  bool is_size_known; /* `size` is the drive's, and leaves out what is still unwritten */
  uint64_t size;
  DosError lost; /* why a deferred write failed, until a commit or close has said so */

  CacheBlock *recent; /* the block last used */
  GHashTable *blocks; /* all of them by number, once there have been two */
  /* The unwritten bytes are one run in one block, from `dirty_start` to the window's write
   * position. So writes reach the drive in order, and never overwrite bytes between them. */
  CacheBlock *dirty;
  uint32_t dirty_start;
} File;

struct FsHandle
{
  FsWindow *window;
  GList link; /* in its file's handles */
  File *file;
  Store *store; /* as it was opened; the locks that other processes see are on it */
  FsAccess access;
  FsSharing sharing;
  bool readers_agree;
  uint16_t process;
  /* Where the file is found again: a folder's id, which is 0 once it has none, and a short name. */
  uint32_t listing_id;
  char name[FS_NAME_SIZE];
};

/* ---- stores.c ---- */

File *file_find (const Fs *fs, const FileId *id);
void file_use_store (File *file, Store *store);
/* For a backend that has moved or copied a file which may be open. It gives up `store`, if that is
 * not NULL, for the file's further use. */
void file_moved (Fs *fs, const FileId *from, const FileId *to, Store *store);
DosError store_release (Store *store);
/* Tells the handles of an entry's file its new entry; NULL if it has been removed. */
void handles_set_entry (const Entry *entry, const Entry *successor);

/* ---- file.c ---- */

/* Makes a handle one of those of the file that `info` describes. Takes over `store`. */
void handle_join (FsHandle *handle, Fs *fs, Store *store, Info *info);
/* Parts a handle from its file and its store, and drops its locks. */
DosError handle_leave (FsHandle *handle);

/* ---- absent.c ---- */

/* The short path of a handle's file; false if it has none any more. */
bool handle_path (const FsHandle *handle, char path[FS_PATH_SIZE]);
/* A handle on `drive` with no file behind it: all but closing it fails with `error`. */
FsHandle *handle_new_offline (FsDrive *drive, const FsOpen *how, uint32_t size, DosError error);

/* Lets go of the files that are open on one disk, and finds again those that the next has. */
void handles_change_disk (FsDrive *old, FsDrive *next);

/* ---- cache.c ---- */

DosError cache_read (File *file, uint32_t position, uint8_t *data, uint32_t count, uint32_t *done);
DosError cache_write (File *file, uint32_t position, const uint8_t *data, uint32_t count,
                      uint32_t *done);
uint64_t cache_size (File *file);
/* Where the unwritten bytes end; 0 if there are none. */
uint32_t cache_unwritten_end (const File *file);

/* Hands unwritten bytes to the drive. Returns `file->lost`. */
DosError cache_flush (File *file);
/* Flushes, and forgets the file's bytes and size. */
void cache_forget (File *file);
/* Before anything else takes space on a drive: gives unwritten bytes what they were promised. */
void cache_flush_before_allocating (FsDrive *drive);
void cache_free_spare_blocks (Fs *fs);

#endif
