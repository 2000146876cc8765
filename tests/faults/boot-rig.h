/* Runs the copy-back of `--dos boot=` with no QEMU: a script changes the scratch disks through the
 * library.
 *
 * C: is a drive of the chosen kind and D: an empty directory. C: starts with these, where every
 * file has data of its own:
 *
 *     Makefile  a.txt  b.txt  big.dat  empty1  empty2  report-july.txt  report-june.txt  run.sh
 *     lib/x.obj  src/hello_world.c  src/sub/deep.c
 *
 * A script is steps with ";" between them. Paths are on C: unless they name a drive.
 *
 *     write PATH SIZE     creates or truncates      copy FROM TO    mkdir PATH    attrib PATH BITS
 *     resize PATH SIZE    in place, from the end    ren FROM TO     rmdir PATH    touch PATH
 *     patch PATH          in place, at the start    del PATH
 *     remount             so that freed clusters are used again
 */
#ifndef TESTS_FAULTS_BOOT_RIG_H
#define TESTS_FAULTS_BOOT_RIG_H

#include "hosts/qemu/launcher/drive-copies.h"

typedef enum
{
  KIND_DIRECTORY,
  KIND_OVERLAY,
  KIND_IMAGE,
  KIND_COUNT
} DriveKind;

typedef struct
{
  char *options[3];
  DosFileAccess *drives, *disks;
  DriveCopies *copies;
  GPtrArray *before, *wanted; /* views of the scratch disks, before and after the script */
  GPtrArray *got;             /* a view of the drives, from rig_finish */
  char *report;               /* its lines, from rig_finish */
  guint steps;
} Rig;

/* A view lists these, sorted. */
typedef struct
{
  char *path;   /* a file's alias has no number, since that depends on the mount */
  char *data;   /* a checksum, or "directory" */
  char *origin; /* the name under which the data was first written; else "" */
  char *line;   /* the path, data and attributes, and a file's time */
} Seen;

/* Moves to a new directory, where "faulty" has the drives "c" and "d", and also "tmp" for disks
 * that are kept. "home" is their second choice. */
void rig_enter (void);
void rig_leave (void);

/* Makes the drives anew. */
void rig_make_drives (DriveKind kind);
/* Mounts and copies them. */
Rig *rig_new (DriveKind kind);
void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

/* FALSE if DOS refuses it. */
gboolean rig_try_step (Rig *rig, const char *step);
/* Runs a script, which must work, and then unmounts the scratch disks. */
void rig_run (Rig *rig, const char *script);
/* Copies back and unmounts. Any plan of faults is then taken away, and the drives are viewed. */
void rig_finish (Rig *rig, gboolean has_ended);

/* The lines of a view. */
char *view_text (const GPtrArray *view);
/* Asserts that the report names a file for each disk with changes that are missing, and that the
 * files have what the script left. */
void rig_check_kept_disks (const Rig *rig);

#endif
