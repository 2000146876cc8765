/* Lists the files of a scratch hard disk with their clusters, and checks that the disk is sound. */
#ifndef HOSTS_QEMU_LAUNCHER_SCRATCH_FILES_H
#define HOSTS_QEMU_LAUNCHER_SCRATCH_FILES_H

#include "hosts/qemu/launcher/dos-file-access.h"
#include "hosts/qemu/launcher/scratch-disks.h"

typedef struct ScratchFiles ScratchFiles;
typedef struct ScratchFile ScratchFile;

/* A file or directory. */
struct ScratchFile
{
  DosFileEntry entry;
  const char *name; /* the end of the path; "C:" for the root */
  const ScratchFiles *disk;
  const ScratchFile *parent; /* NULL for the root */
  uint32_t slot;             /* its number in the parent */
  uint32_t cluster;          /* the first, or 0 */
  char *checksum;            /* of the data; NULL for a directory */
  GBytes *start;             /* up to a sector of the data; NULL for a directory */
};

/* `earlier` is NULL, or an earlier list of that disk, which shows whether entries have been wiped.
 * A damaged disk is listed as far as it can be. */
ScratchFiles *scratch_files_new (const ScratchDisk *disk, char letter, const ScratchFiles *earlier,
                                 GError **error);
void scratch_files_free (ScratchFiles *files);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ScratchFiles, scratch_files_free)

/* Of ScratchFile: the root first, and each directory before what is in it. */
const GPtrArray *scratch_files_list (const ScratchFiles *files);
/* The first damage that was found, or NULL. */
const char *scratch_files_damage (const ScratchFiles *files);
/* Whether clusters are in use that no entry leads to, as those of a file that was never closed. */
gboolean scratch_files_have_lost_clusters (const ScratchFiles *files);

/* The disk must not have changed since it was listed. */
GBytes *scratch_file_read (const ScratchFile *file);
/* Whether the file had that data when it was listed. */
gboolean scratch_file_has_data (const ScratchFile *file, GBytes *data);

static inline gboolean
scratch_file_is_directory (const ScratchFile *file)
{
  return (file->entry.attributes & ATTRIBUTE_DIRECTORY) != 0;
}

#endif
