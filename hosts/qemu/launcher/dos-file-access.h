/* Reads and writes files as DOS sees them, with no emulator. Paths are whole DOS paths, in the
 * guest's code page. */
#ifndef HOSTS_QEMU_LAUNCHER_DOS_FILE_ACCESS_H
#define HOSTS_QEMU_LAUNCHER_DOS_FILE_ACCESS_H

#include "hosts/run/options/options.h"

enum
{
  ATTRIBUTE_DIRECTORY = 0x10
};

typedef struct
{
  char *path;
  uint8_t attributes;
  uint16_t time, date;
  uint32_t size;
} DosFileEntry;

typedef struct DosFileAccess DosFileAccess;

/* With the drives of those options. */
DosFileAccess *dos_file_access_new (const RunOptions *options, GError **error);
void dos_file_access_free (DosFileAccess *files);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DosFileAccess, dos_file_access_free)

/* Whether a host file lies on one of its drives. */
gboolean dos_file_access_reaches (DosFileAccess *files, const char *host_path);

/* Of DosFileEntry: all that is on the drive, each directory before what is in it. */
GPtrArray *dos_file_access_list (DosFileAccess *files, char letter, GError **error);
GBytes *dos_file_access_read (DosFileAccess *files, const char *path, GError **error);
/* Makes or replaces it. A directory has no contents. */
gboolean dos_file_access_write (DosFileAccess *files, const DosFileEntry *item, GBytes *contents,
                                GError **error);
gboolean dos_file_access_remove (DosFileAccess *files, const DosFileEntry *item, GError **error);
/* Whether the drive has no cluster left. */
gboolean dos_file_access_is_full (DosFileAccess *files, char letter);

#endif
