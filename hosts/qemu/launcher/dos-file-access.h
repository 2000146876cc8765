/* Reads and writes files as DOS sees them, with no emulator. Paths are whole DOS paths, in the
 * guest's code page. */
#ifndef HOSTS_QEMU_LAUNCHER_DOS_FILE_ACCESS_H
#define HOSTS_QEMU_LAUNCHER_DOS_FILE_ACCESS_H

#include "hosts/run/options/options.h"

enum
{
  ATTRIBUTE_READ_ONLY = 0x01,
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
/* The same for a run's options, whose program must be on a drive. It is loaded, though not run, and
 * `*process` gets its description, as hosts/external/first-process.h has it. */
DosFileAccess *dos_file_access_new_for_run (const RunOptions *options, GBytes **process,
                                            GError **error);
void dos_file_access_free (DosFileAccess *files);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DosFileAccess, dos_file_access_free)

/* Forgets what it has cached of files that others may have changed. */
void dos_file_access_refresh (DosFileAccess *files);
/* Whether something is known to have that path, and known not to. After an error neither holds. */
gboolean dos_file_access_has (DosFileAccess *files, const char *path);
gboolean dos_file_access_lacks (DosFileAccess *files, const char *path);
/* The last name of a path that exists, in either form. */
char *dos_file_access_long_name (DosFileAccess *files, const char *path, GError **error);
char *dos_file_access_short_name (DosFileAccess *files, const char *path, GError **error);

/* Of DosFileEntry: all that is on the drive, each directory before what is in it. */
GPtrArray *dos_file_access_list (DosFileAccess *files, char letter, GError **error);
GBytes *dos_file_access_read (DosFileAccess *files, const char *path, GError **error);
/* Makes or replaces it, with no care for what was there: for scratch disks. A directory has no
 * contents. */
gboolean dos_file_access_write (DosFileAccess *files, const DosFileEntry *item, GBytes *contents,
                                GError **error);

/* These two date the file and commit it, and leave its attributes to the caller. The first makes a
 * new file, or none. The second writes one in place, and finds out first whether there is room. */
gboolean dos_file_access_create (DosFileAccess *files, const DosFileEntry *item, GBytes *contents,
                                 GError **error);
gboolean dos_file_access_overwrite (DosFileAccess *files, const DosFileEntry *item,
                                    GBytes *contents, GError **error);

gboolean dos_file_access_make_directory (DosFileAccess *files, const char *path, GError **error);
gboolean dos_file_access_set_attributes (DosFileAccess *files, const char *path,
                                         unsigned attributes, GError **error);
gboolean dos_file_access_set_time (DosFileAccess *files, const DosFileEntry *item, GError **error);
/* Neither replaces anything. The first takes a short name, and the drive spells it. The second
 * takes a long name as it is, and can move a directory. */
gboolean dos_file_access_rename (DosFileAccess *files, const char *from, const char *to,
                                 GError **error);
gboolean dos_file_access_move (DosFileAccess *files, const char *from, const char *to,
                               GError **error);
/* A read-only file is removed only if `item` says that it is one. */
gboolean dos_file_access_remove (DosFileAccess *files, const DosFileEntry *item, GError **error);
/* Whether the drive has no cluster left. */
gboolean dos_file_access_is_full (DosFileAccess *files, char letter);

#endif
