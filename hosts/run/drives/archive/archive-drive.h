/* The module that makes a read-only drive of a ZIP archive or an ISO image. */
#ifndef HOSTS_RUN_DRIVES_ARCHIVE_ARCHIVE_DRIVE_H
#define HOSTS_RUN_DRIVES_ARCHIVE_ARCHIVE_DRIVE_H

#include "dosplug-drive.h"

#include <glib.h>

typedef struct
{
  /* in */
  const char *path;
  gboolean is_disc;                               /* an ISO image, and not a ZIP archive */
  gboolean is_overlaid;                           /* so a disc's files are not shown as read-only */
  void (*warn) (void *context, const char *line); /* says why a member cannot be read */
  void *context;
  /* out */
  DosplugFiles files;
  char label[sizeof "ELEVEN CHAR"]; /* may be empty */
} ArchiveDrive;

#define ARCHIVE_DRIVE_OPEN "dosplug_archive_open"
typedef gboolean (*ArchiveDriveOpen) (ArchiveDrive *drive, GError **error);
__attribute__ ((visibility ("default"))) gboolean dosplug_archive_open (ArchiveDrive *drive,
                                                                        GError **error);

#endif
