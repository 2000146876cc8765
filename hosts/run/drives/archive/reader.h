/* One pass over an archive's members, through libarchive. */
#ifndef HOSTS_RUN_DRIVES_ARCHIVE_READER_H
#define HOSTS_RUN_DRIVES_ARCHIVE_READER_H

#include <archive.h>
#include <archive_entry.h>
#include <glib.h>
#include <stdint.h>

#define ARCHIVE_DRIVE_ERROR g_quark_from_static_string ("dosplug-archive")

typedef enum
{
  READ_ZIP,
  READ_DISC,            /* with the names of Joliet or Rock Ridge, if it has them */
  READ_DISC_PLAIN_NAMES /* with those of ISO 9660, which MSCDEX shows */
} ArchiveFormat;

typedef struct ArchiveReader ArchiveReader;

typedef struct
{
  struct archive_entry *entry; /* NULL at the end */
  uint32_t number;             /* from 1 */
  char *path, *link;           /* in UTF-8. The second is the member that has its data, or NULL */
} ArchiveHeader;

/* `fd` is borrowed, and its position is left alone. */
ArchiveReader *archive_reader_new (int fd, ArchiveFormat kind, GError **error);
void archive_reader_free (ArchiveReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ArchiveReader, archive_reader_free)

/* The next member, which holds until the one after it; NULL on failure. */
const ArchiveHeader *archive_reader_next (ArchiveReader *reader, GError **error);
const ArchiveHeader *archive_reader_current (const ArchiveReader *reader);
/* Where in the file a disc holds the current member's bytes as they are; -1 if it does not. */
int64_t archive_reader_offset (ArchiveReader *reader);
/* Writes the current member to a file from `offset` on. It must have exactly `size` bytes. */
gboolean archive_reader_extract (ArchiveReader *reader, uint64_t size, int to, int64_t offset,
                                 GError **error);

#endif
