/* Paths: from what a program says to a drive and a name on it. */
#ifndef CORE_FILES_PATHS_H
#define CORE_FILES_PATHS_H

#include "core/console/devices.h"
#include "core/disks/drive-letters.h"
#include "hostfs/fs.h"

enum
{
  NO_LETTER = 0xFF, /* of a network name */
  PATH_SIZE = ROOT_LENGTH + FS_PATH_SIZE
};

typedef struct
{
  /* As 60h gives it: "C:\DIR\FILE"; "C:/NUL" for a device named alone; "\\SERVER\SHARE". */
  char text[PATH_SIZE];
  uint8_t letter,
      root;      /* the letter that was named, and how much of the text stands for its root */
  uint8_t drive; /* where that leads, after SUBST and JOIN */
  bool is_joined, is_remote;
  FsDrive *fs;          /* NULL for those last two forms, and on a redirector's letter */
  const Device *device; /* for one in a directory, only after path_reach */
  bool wild;
  uint8_t dots; /* 1 or 2 if the last component was "." or ".." */
} Path;

/* Works on the text alone: nothing need exist but the drive. */
typedef DosError (*PathParser) (Dos *dos, Far name, Path *path);
DosError path_parse (Dos *dos, Far name, Path *path);
DosError path_parse_text (Dos *dos, const char *name, Path *path);
/* For the calls that make no distinction: any fault in the text is PATH_NOT_FOUND, a wildcard too.
 */
DosError path_parse_exact (Dos *dos, PathParser parse, Far name, Path *path);

/* True, with the path made, if the text after the letter is a device alone or in \DEV. */
bool path_parse_device (Dos *dos, uint8_t letter, const char *text, Path *path);

/* Takes a drive letter off the front of `*name`, or gives the current one. It may not exist. */
uint8_t path_take_drive (const Dos *dos, const char **name);
/* Starts a path at the letter's root or, for a name that is relative, its current directory. */
DosError path_begin (Dos *dos, uint8_t letter, const char *name, Path *path);
/* Ends one: if it leads into a drive that JOIN has put there, it becomes a path on that drive. */
DosError path_follow_join (Dos *dos, Path *path);
/* Starts a path at a drive's own root, whatever its letter stands for. */
DosError path_at_root (Dos *dos, uint8_t drive, Path *path);

/* Makes ready to work on what a path names: finds a device in its last component, and says where a
 * critical error would be. */
DosError path_reach (Dos *dos, Path *path);

/* Returns `error`, with what the path names as its cause. */
DosError path_refuse (Dos *dos, const Path *path, DosError error);

static inline const char *
path_on_drive (const Path *path)
{
  return path->text + ROOT_LENGTH;
}
/* The last component. */
const char *path_name (const Path *path);
bool path_set_name (Path *path, const char *name);
bool path_append (Path *path, const char *name);
/* Takes the last component off. False if there is none below the first `root` characters. */
bool path_go_up (Path *path, size_t root);
/* Takes off a separator at the end, unless it is the root's. */
void path_drop_separator (Path *path);
/* The directory that it is in, from the drive's root. */
void path_directory (const Path *path, char directory[FS_PATH_SIZE]);
bool path_is_directory (const Path *path);

#endif
