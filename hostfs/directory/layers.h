/* Declares what the two kinds of drive on OS directories share. A directory drive has one layer,
 * the top. An overlay has a base beneath it, and changes only the top. The base is a second
 * directory, or a drive of another kind, the lower one. */
#ifndef HOSTFS_DIRECTORY_LAYERS_H
#define HOSTFS_DIRECTORY_LAYERS_H

#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>

#include "hostfs/directory/beneath.h"
#include "hostfs/directory/directory.h"
#include "hostfs/names/listing.h"
#include "hostfs/os/io.h"
#include "hostfs/os/os.h"
#include "hostfs/os/space.h"
#include "hostfs/refusal.h"

typedef enum
{
  TOP,
  BASE,
  LAYERS_MAX
} Layer;

/* An entry's `layers`: the layers that show its name. */
enum
{
  IN_TOP = 1 << TOP,
  IN_BASE = 1 << BASE
};

/* In an overlay's top layer, an empty file of this name and then NAME hides the base's NAME. */
#define WHITEOUT ".wh."

/* A file that was only read stays open after its close, for a tick, in case it is wanted again. */
typedef struct
{
  int fd;
  int64_t opened; /* as the instance's `now` */
  struct stat status;
  Info info;
} KeptFile;

typedef struct
{
  FsDrive drive;
  Root roots[LAYERS_MAX];
  unsigned layers; /* that are directories */
  bool is_overlay, upper_case;
  bool has_version_file; /* an overlay writes it with its first change */
  uint32_t serial;
  char boot_label[FS_NAME_SIZE];

  /* For each layer, the directory last opened. Its descriptor is reused within that epoch. */
  struct
  {
    int fd;
    uint32_t listing_id;
    uint64_t epoch;
  } current[LAYERS_MAX];
  KeptFile kept;
  dev_t dating_device; /* the last for which os_dates_directories held; or 0 */

  unsigned attribute_changes; /* counted, so an open file knows if its copy is out of date */
  bool is_old_kernel;
  GHashTable *unstored_attributes; /* by inode, where the OS cannot store them; or NULL */

  int watcher;          /* a descriptor, or -1 */
  GHashTable *watches;  /* listings by watch descriptor */
  uint64_t watch_epoch; /* when its events were last read */
} DirectoryDrive;

static inline DirectoryDrive *
dir_drive_of (const Listing *listing)
{
  return (DirectoryDrive *) listing->drive;
}

static inline Layer
layer_of (const Entry *entry)
{
  return entry->layers & IN_TOP ? TOP : BASE;
}

/* ---- descriptors.c ---- */

/* The path from a layer's root, "." for no entry. False, with errno set, if it is too long. */
bool layer_path (const Entry *entry, char path[PATH_MAX]);
/* A descriptor of a listing's directory, lent until the next call for that layer; or -1. */
int directory_fd (Listing *listing, Layer layer);
void close_directory_fds (DirectoryDrive *dir_drive);
/* Opens an entry in the layer that shows it, following links within the drive. */
int open_entry_fd (const Entry *entry, int flags);
void close_kept_file (DirectoryDrive *dir_drive);

/* ---- lower.c: a base that is another drive ---- */

static inline bool
is_in_lower (const Entry *entry)
{
  return entry->listing->drive->lower && layer_of (entry) == BASE;
}

/* The lower drive's listing of the same directory, refreshed; NULL if there is none. */
DosError lower_listing (const Listing *listing, Listing **found);
DosError lower_describe (const Entry *entry, Info *info);
/* For reading. The store is the lower drive's. */
DosError lower_open (const Entry *entry, Store **store, Info *info);
DosError lower_copy (const Entry *entry, int to);

/* ---- scan.c: reading directories ---- */

/* Calls `visit` for each name in a directory but "." and "..". */
DosError directory_list (int directory, OsNameVisitor visit, void *context);
/* Brings a listing in line with its layers: `directories`, which are -1 where there is none, and
 * `lower`, which may be NULL. With `only_changed`, it looks only at the names that a watch
 * reported. */
DosError directory_scan (Listing *listing, const int directories[LAYERS_MAX], const Listing *lower,
                         bool only_changed);

/* ---- refresh.c: knowing when to read them again ---- */

/* A listing's `backend_data`: what tells whether it is still true. */
typedef struct
{
  struct stat layers[LAYERS_MAX];    /* as last listed; all zero where there was no directory */
  bool is_settled;                   /* those times were settled, so any change shows in them */
  uint32_t lower_id, lower_revision; /* of the lower drive's listing, as last listed */
  size_t work;                       /* spent on asking the OS again, in names read */

  int watches[LAYERS_MAX];
  bool is_watched;
  GHashTable *changed; /* while watched: names that have come or gone */
} Freshness;

DosError directory_refresh (Listing *listing);
void directory_forget (Listing *listing);

/* Whether the file's ctime is settled: so old that any change from now on will give it another. */
bool stat_is_settled (const struct stat *status);
bool stat_is_unchanged (const struct stat *before, const struct stat *now);

/* ---- watch.c: watching busy directories ---- */

/* Starts to watch a directory that is about to be scanned, if that is possible. */
void watch_start (Listing *listing);
void watch_stop (Listing *listing);
/* Reads the OS's reports, once an epoch. It removes no entry. */
void watch_poll (DirectoryDrive *dir_drive);

/* ---- metadata.c: describing and dating files ---- */

/* A guest sees no device, FIFO or socket. */
static inline bool
is_visible (const struct stat *status)
{
  return S_ISREG (status->st_mode) || S_ISDIR (status->st_mode);
}

/* An entry's memo: what it was when last described. */
typedef struct
{
  Info info;
  struct timespec changed; /* zero unless it was settled */
  time_t modified;
  mode_t mode;
  int64_t trusted_until; /* while its directory is watched and nothing is reported of it */
} Memo;

DosError directory_describe (Entry *entry, Info *info);
/* Of an open file or directory. */
DosError directory_describe_fd (Entry *entry, int fd, struct stat *status, Info *info);
DosError set_file_stamp (int fd, FsStamp stamp);

/* ---- dos-attributes.c ---- */

/* Both give the attributes of the file that `status` describes, without FS_DIRECTORY. */
uint8_t attributes_read (const DirectoryDrive *dir_drive, int fd, const struct stat *status);
uint8_t attributes_read_at (DirectoryDrive *dir_drive, int directory, const char *name,
                            const struct stat *status);
DosError attributes_change (DirectoryDrive *dir_drive, int fd, uint8_t clear, uint8_t set);
/* Gives `to` the stored attributes of `from`, as they are. */
DosError attributes_copy (int from, int to);
void attributes_forget (DirectoryDrive *dir_drive, const FileId *id);

/* ---- open-file.c: open files ---- */

typedef struct
{
  Store store;
  Store *lower;               /* what is read in place of a descriptor; or NULL */
  KeptFile file;              /* `opened` is 0 if it is not fit to keep */
  unsigned attribute_changes; /* the drive's, when it was opened */
  FileSpace space;
  char *base_path; /* from the layer's root, if the store `is_in_base` */
} DirectoryStore;

Store *directory_store_of (const Entry *entry, const KeptFile *file, bool write);
DosError directory_open_for_locks (Entry *entry, Store **store);
DosError directory_open (Entry *entry, bool write, Store **store, Info *info);
DosError directory_open_lower (const Entry *entry, Store **store, Info *info);
/* Takes over `fd`, an open descriptor of `entry`. */
DosError directory_store_new (Entry *entry, int fd, bool write, Store **store, Info *info);

/* ---- overlay-share.c: files of a base that several runs use ---- */

/* As directory_open, for a file in the top. Handles on the base's file move to it. */
DosError overlay_open_top (Entry *entry, bool write, Store **store, Info *info);
DosError overlay_open_for_locks (Entry *entry, Store **store);
Store *overlay_open_copy (const Store *store, FileId *id);

/* ---- directory.c: changes to the top layer ---- */

extern const Backend directory_backend;
DosError directory_volume (FsDrive *drive, FsVolume *volume);
DosError directory_set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE]);
void directory_tick (FsDrive *drive);
void directory_unmount (FsDrive *drive);

/* Chooses the OS's name for a draft that has only a short one. */
void directory_spell (Entry *draft);
/* A drive on the directories `top` and, unless it is NULL, `base`. */
FsDrive *layered_drive_new (const Backend *backend, bool is_overlay, const DriveOptions *options,
                            const char *top, const char *base, GError **error);

#endif
