/* Reads an archive's members in order, through libarchive. */
#include "hosts/run/drives/archive/reader.h"
#include "hostfs/names/codepage.h"

#include <errno.h>
#include <locale.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum
{
  ZIP_CODE_PAGE = 437,
  BLOCK_SIZE = 4096,
  EXTRACT_STEP = 64 * 1024
};

struct ArchiveReader
{
  struct archive *archive;
  int fd;
  int64_t position, size;
  uint8_t block[BLOCK_SIZE];
  locale_t utf8; /* libarchive gives names in the thread's locale */
  ArchiveHeader member;
};

/* ---- The file, for libarchive ---- */

static la_ssize_t
on_read (struct archive *archive, void *context, const void **block)
{
  ArchiveReader *reader = context;
  ssize_t count = pread (reader->fd, reader->block, sizeof reader->block, (off_t) reader->position);

  if (count < 0)
    archive_set_error (archive, errno, "%s", g_strerror (errno));
  reader->position += MAX (count, 0);
  *block = reader->block;
  return count;
}

static la_int64_t
on_seek (struct archive *archive G_GNUC_UNUSED, void *context, la_int64_t offset, int origin)
{
  ArchiveReader *reader = context;
  int64_t from = origin == SEEK_SET ? 0 : origin == SEEK_CUR ? reader->position : reader->size;

  reader->position = from + CLAMP (offset, -from, reader->size - from);
  return reader->position;
}

static la_int64_t
on_skip (struct archive *archive, void *context, la_int64_t count)
{
  int64_t from = ((ArchiveReader *) context)->position;

  return on_seek (archive, context, count, SEEK_CUR) - from;
}

static gboolean
fail (const ArchiveReader *reader, GError **error)
{
  const char *why = archive_error_string (reader->archive);

  g_set_error_literal (error, ARCHIVE_DRIVE_ERROR, 0, why ? why : "it is damaged");
  return FALSE;
}

ArchiveReader *
archive_reader_new (int fd, ArchiveFormat kind, GError **error)
{
  g_autoptr (ArchiveReader) reader = g_new0 (ArchiveReader, 1);
  struct archive *archive = reader->archive = archive_read_new ();
  struct stat status;

  reader->fd = fd;
  reader->size = fstat (fd, &status) == 0 ? status.st_size : 0;
  reader->utf8 = newlocale (LC_CTYPE_MASK, "C.UTF-8", (locale_t) 0);
  if (kind == READ_ZIP)
    archive_read_support_format_zip_seekable (archive);
  else
    archive_read_support_format_iso9660 (archive);
  if (kind == READ_DISC_PLAIN_NAMES)
    archive_read_set_options (archive, "!joliet,!rockridge");
  archive_read_set_seek_callback (archive, on_seek);
  if (archive_read_open2 (archive, reader, NULL, on_read, on_skip, NULL) == ARCHIVE_OK)
    return g_steal_pointer (&reader);
  fail (reader, error);
  return NULL;
}

void
archive_reader_free (ArchiveReader *reader)
{
  archive_read_free (reader->archive);
  if (reader->utf8)
    freelocale (reader->utf8);
  g_free (reader->member.path);
  g_free (reader->member.link);
  g_free (reader);
}

/* ---- Members ---- */

/* A name that is not UTF-8 was written by DOS. */
static char *
to_utf8 (const char *name)
{
  if (!name || g_utf8_validate (name, -1, NULL))
    return g_strdup (name);

  g_autofree Codepage *codepage = codepage_new (ZIP_CODE_PAGE, NULL);

  return codepage_to_utf8 (codepage, name);
}

const ArchiveHeader *
archive_reader_next (ArchiveReader *reader, GError **error)
{
  ArchiveHeader *member = &reader->member;
  locale_t usual = uselocale (reader->utf8);
  int result = archive_read_next_header (reader->archive, &member->entry);
  gboolean is_member = result == ARCHIVE_OK || result == ARCHIVE_WARN;

  g_free (member->path);
  g_free (member->link);
  member->path = is_member ? to_utf8 (archive_entry_pathname (member->entry)) : NULL;
  member->link = is_member ? to_utf8 (archive_entry_hardlink (member->entry)) : NULL;
  member->entry = is_member ? member->entry : NULL;
  member->number++;
  uselocale (usual);
  return is_member || result == ARCHIVE_EOF || fail (reader, error) ? member : NULL;
}

const ArchiveHeader *
archive_reader_current (const ArchiveReader *reader)
{
  return &reader->member;
}

/* libarchive does not give a member's offset, but after the header it has read exactly that far.
 * The member's first block is compared with the file there, to be sure. */
int64_t
archive_reader_offset (ArchiveReader *reader)
{
  const int64_t offset = archive_filter_bytes (reader->archive, 0);
  uint8_t there[BLOCK_SIZE];
  const void *block = NULL;
  size_t size = 0;
  la_int64_t start = 0;

  if (archive_read_data_block (reader->archive, &block, &size, &start) != ARCHIVE_OK || !size
      || archive_entry_size (reader->member.entry) > reader->size - offset)
    return -1;
  size = MIN (size, sizeof there);
  return pread (reader->fd, there, size, (off_t) offset) == (ssize_t) size
                 && memcmp (block, there, size) == 0
             ? offset
             : -1;
}

gboolean
archive_reader_extract (ArchiveReader *reader, uint64_t size, int to, int64_t offset,
                        GError **error)
{
  g_autofree void *buffer = g_malloc (EXTRACT_STEP);
  uint64_t done = 0;
  la_ssize_t count;

  while ((count = archive_read_data (reader->archive, buffer, EXTRACT_STEP)) > 0
         && (uint64_t) count <= size - done)
    {
      errno = ENOSPC;
      if (pwrite (to, buffer, (size_t) count, (off_t) (offset + (int64_t) done)) != count)
        {
          g_set_error (error, ARCHIVE_DRIVE_ERROR, 0, "it cannot be unpacked in %s: %s",
                       g_get_tmp_dir (), g_strerror (errno));
          return FALSE;
        }
      done += (uint64_t) count;
    }
  if (count < 0)
    return fail (reader, error);
  if (count || done != size)
    g_set_error_literal (error, ARCHIVE_DRIVE_ERROR, 0,
                         "it does not have the size that the archive states");
  return !count && done == size;
}
