/* An instance of the library with no CPU, through which files are read and written as DOS sees
 * them. Paths are whole DOS paths, in the guest's code page. */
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
} Item;

typedef struct Porter Porter;

/* With the drives of those options. */
Porter *porter_new (const RunOptions *options, GError **error);
void porter_free (Porter *porter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Porter, porter_free)

/* Whether a host file lies on one of its drives. */
gboolean porter_reaches (Porter *porter, const char *host_path);

/* Of Item: all that is on the drive, each directory before what is in it. */
GPtrArray *porter_list (Porter *porter, char letter, GError **error);
GBytes *porter_read (Porter *porter, const char *path, GError **error);
/* Makes or replaces it. A directory has no contents. */
gboolean porter_write (Porter *porter, const Item *item, GBytes *contents, GError **error);
gboolean porter_remove (Porter *porter, const Item *item, GError **error);
/* Whether the drive has no cluster left. */
gboolean porter_is_full (Porter *porter, char letter);

#endif
