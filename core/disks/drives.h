/* Drive letters and their current directories. */
#ifndef CORE_DISKS_DRIVES_H
#define CORE_DISKS_DRIVES_H

#include "core/calls/calls.h"
#include "hostfs/fs.h"

enum
{
  DRIVE_C = 2,
  DRIVE_COUNT = 26,
  DIRECTORY_SIZE = 67
};

typedef struct
{
  FsDrive *fs;                    /* NULL if there is no such drive */
  char directory[DIRECTORY_SIZE]; /* the current one, such as "C:\SRC" */
  char *share;                    /* its network name, if the guest attached it */
  uint16_t user_value;            /* which the guest gave with that */
} Drive;

/* Drives count from 0 for A:. */
bool drive_exists (const Dos *dos, uint8_t drive);
uint8_t drive_current (const Dos *dos);
void drive_select (Dos *dos, uint8_t drive);
/* From a call's drive number, where 0 is the current drive and 1 is A:. */
DosError drive_numbered (const Dos *dos, uint8_t number, uint8_t *drive);
/* Whether a path is some drive's current directory. */
bool drive_is_at (const Dos *dos, const char *path);

/* Hands all written data to the host. A failure is kept for whoever can be told. */
void dos_write_back (Dos *dos);

#endif
