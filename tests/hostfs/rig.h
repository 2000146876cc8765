/* A drive of any kind in a scratch directory, and short ways to use it. */
#ifndef TESTS_HOSTFS_RIG_H
#define TESTS_HOSTFS_RIG_H

#include "hostfs/fs.h"

typedef enum
{
  KIND_DIRECTORY,
  KIND_OVERLAY,
  KIND_IMAGE,
  KIND_COUNT,                  /* of the basic ones */
  KIND_OWN_FILES = KIND_COUNT, /* "c" and "disk.img", as an emulator supplies them */
  KIND_OWN_DISK,
  KIND_OVERLAID_FILES,
  KIND_OVERLAID_IMAGE,
  ALL_KINDS
} Kind;

#define ANY_NAME "???????????"

/* Under `scratch` are "c" (the directory, or the overlay's base), "top" and "disk.img". */
typedef struct
{
  char *scratch;
  Codepage *codepage;
  Fs *fs;
  FsDrive *drive;
  bool owns_scratch;
} Rig;

/* With nothing mounted yet. */
Rig *rig_new (uint16_t codepage, bool share);
/* Another instance, on the same scratch directory. */
Rig *rig_twin (const Rig *rig, bool share);
void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

/* In place of what was mounted. Gives the refusal as a new string, or NULL. In `options`, "@"
 * stands for the scratch directory. */
char *rig_try_mount (Rig *rig, const char *path, const char *options);
/* An image is made if there is none: 16 MiB of FAT16. */
void rig_mount (Rig *rig, Kind kind);

/* Runs a shell command in the scratch directory. */
bool rig_shell (const Rig *rig, const char *format, ...) G_GNUC_PRINTF (2, 3);
char *rig_path (const Rig *rig, const char *name);

DosError rig_open (Rig *rig, const char *path, FsAccess access, FsSharing sharing,
                   FsHandle **handle);
DosError rig_create (Rig *rig, const char *path, FsHandle **handle);
DosError rig_put (Rig *rig, const char *path, const char *text);

/* These give text that holds until the next of them: a file's first bytes, or a directory's short
 * names in order with a blank between; or "error N". */
const char *rig_get (Rig *rig, const char *path);
const char *rig_list (Rig *rig, const char *path);

#endif
