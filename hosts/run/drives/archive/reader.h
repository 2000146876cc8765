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
} ReaderKind;

typedef struct Reader Reader;

typedef struct
{
  struct archive_entry *entry; /* NULL at the end */
  uint32_t number;             /* from 1 */
  char *path, *link;           /* in UTF-8. The second is the member that has its data, or NULL */
} ReaderMember;

/* `fd` is borrowed, and its position is left alone. */
Reader *reader_new (int fd, ReaderKind kind, GError **error);
void reader_free (Reader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Reader, reader_free)

/* The next member, which holds until the one after it; NULL on failure. */
const ReaderMember *reader_next (Reader *reader, GError **error);
const ReaderMember *reader_current (const Reader *reader);
/* Where in the file a disc holds the current member's bytes as they are; -1 if it does not. */
int64_t reader_locate (Reader *reader);
/* Writes the current member to a file from `offset` on. It must have exactly `size` bytes. */
gboolean reader_extract (Reader *reader, uint64_t size, int to, int64_t offset, GError **error);

#endif
