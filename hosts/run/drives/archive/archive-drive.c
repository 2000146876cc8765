/* Serves an archive as a drive. A disc's files are read where they lie. A packed member is unpacked
 * when it is first opened, to the end of one temporary file that has no name. */
#include "hosts/run/drives/archive/archive-drive.h"

#include "hosts/run/drives/archive/tree.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum
{
  SECTOR_SIZE = 512,
  LABEL_OFFSET = 16 * 2048 + 40 /* in a disc's primary volume descriptor */
};

typedef struct
{
  ArchiveDrive settings;
  char *path;
  int fd;
  ArchiveTree tree;
  ArchiveReader *reader; /* at the member last unpacked; or NULL */
  int unpacked_fd;
  int64_t unpacked_size;
} Archive;

/* ---- Unpacking ---- */

static gboolean
go_to (Archive *archive, uint32_t number, GError **error)
{
  if (archive->reader && archive_reader_current (archive->reader)->number >= number)
    g_clear_pointer (&archive->reader, archive_reader_free);
  if (!archive->reader)
    archive->reader
        = archive_reader_new (archive->fd, archive->settings.is_disc ? READ_DISC : READ_ZIP, error);
  while (archive->reader && archive_reader_current (archive->reader)->number < number)
    if (!archive_reader_next (archive->reader, error))
      return FALSE;
  return archive->reader != NULL;
}

static gboolean
make_room (Archive *archive, GError **error)
{
  g_autofree char *name = NULL;

  if (archive->unpacked_fd < 0)
    archive->unpacked_fd = g_file_open_tmp ("dosplug-XXXXXX", &name, error);
  if (name)
    unlink (name);
  return archive->unpacked_fd >= 0;
}

static gboolean
unpack (Archive *archive, ArchiveMember *member)
{
  g_autoptr (GError) error = NULL;

  if (make_room (archive, &error) && go_to (archive, member->number, &error)
      && archive_reader_extract (archive->reader, member->info.size, archive->unpacked_fd,
                                 archive->unpacked_size, &error))
    {
      member->fd = archive->unpacked_fd;
      member->offset = archive->unpacked_size;
      archive->unpacked_size += (int64_t) member->info.size;
      return TRUE;
    }

  g_autofree char *line
      = g_strdup_printf ("%s: %s: %s", archive->path, member->path, g_strchomp (error->message));

  archive->settings.warn (archive->settings.context, line);
  g_clear_pointer (&archive->reader, archive_reader_free);
  return FALSE;
}

/* ---- The drive ---- */

static ArchiveMember *
find (const Archive *archive, const char *path)
{
  return g_hash_table_lookup (archive->tree.members, path);
}

static DosplugDriveError
list (void *context, const char *path, DosplugAddName add, void *names)
{
  const ArchiveMember *directory = find (context, path);

  if (!directory || !directory->children)
    return DOSPLUG_DRIVE_NOT_FOUND;
  for (guint i = 0; i < directory->children->len; i++)
    {
      const ArchiveMember *member = directory->children->pdata[i];

      add (names, member->name, member->short_name);
    }
  return DOSPLUG_DRIVE_OK;
}

static DosplugDriveError
describe (void *context, const char *path, DosplugFileInfo *info)
{
  const ArchiveDrive *settings = &((Archive *) context)->settings;
  const ArchiveMember *member = find (context, path);

  if (!member)
    return DOSPLUG_DRIVE_NOT_FOUND;
  *info = member->info;
  if (settings->is_disc && !member->children)
    info->attributes = settings->is_overlaid ? DOSPLUG_FILE_ARCHIVE : DOSPLUG_FILE_READ_ONLY;
  return DOSPLUG_DRIVE_OK;
}

static DosplugDriveError
open_file (void *context, const char *path, uint32_t for_writing G_GNUC_UNUSED, void **file)
{
  ArchiveMember *member = *file = find (context, path);

  if (!member)
    return DOSPLUG_DRIVE_NOT_FOUND;
  return member->fd >= 0 || !member->info.size || unpack (context, member)
             ? DOSPLUG_DRIVE_OK
             : DOSPLUG_DRIVE_READ_FAULT;
}

static gboolean
read_all (int fd, void *data, size_t count, uint64_t offset)
{
  return !count || pread (fd, data, count, (off_t) offset) == (ssize_t) count;
}

static DosplugDriveError
read_file (void *context G_GNUC_UNUSED, void *file, uint32_t position, void *data, uint32_t count,
           uint32_t *done)
{
  const ArchiveMember *member = file;

  count = (uint32_t) MIN (count, MAX (member->info.size, position) - position);
  if (!read_all (member->fd, data, count, (uint64_t) member->offset + position))
    return DOSPLUG_DRIVE_READ_FAULT;
  *done = count;
  return DOSPLUG_DRIVE_OK;
}

static DosplugDriveError
close_file (void *context G_GNUC_UNUSED, void *file G_GNUC_UNUSED)
{
  return DOSPLUG_DRIVE_OK;
}

static void
space (void *context, uint64_t *total_bytes, uint64_t *free_bytes)
{
  const Archive *archive = context;

  *total_bytes = archive->settings.is_disc ? (uint64_t) lseek (archive->fd, 0, SEEK_END)
                                           : archive->tree.packed_size;
  *free_bytes = 0;
}

static DosplugDriveError
read_sectors (void *context, uint64_t first, uint32_t count, void *data)
{
  return read_all (((Archive *) context)->fd, data, (size_t) count * SECTOR_SIZE,
                   first * SECTOR_SIZE)
             ? DOSPLUG_DRIVE_OK
             : DOSPLUG_DRIVE_BAD_SECTOR;
}

static void
release (void *context)
{
  Archive *archive = context;

  g_clear_pointer (&archive->reader, archive_reader_free);
  archive_tree_clear (&archive->tree);
  if (archive->unpacked_fd >= 0)
    close (archive->unpacked_fd);
  close (archive->fd);
  g_free (archive->path);
  g_free (archive);
}

/* As much of the disc's name as a label can hold. */
static void
read_label (int fd, ArchiveDrive *drive)
{
  if (!read_all (fd, drive->label, sizeof drive->label - 1, LABEL_OFFSET))
    return;
  g_strcanon (g_strstrip (drive->label), G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS " !#$%&'()-@^`{}~",
              '_');
}

gboolean
dosplug_archive_open (ArchiveDrive *drive, GError **error)
{
  const int fd = open (drive->path, O_RDONLY | O_CLOEXEC);

  if (fd < 0)
    {
      g_set_error_literal (error, ARCHIVE_DRIVE_ERROR, 0, g_strerror (errno));
      return FALSE;
    }

  Archive *archive = g_new (Archive, 1);

  *archive = (Archive){
    .settings = *drive, .path = g_strdup (drive->path), .fd = fd, .unpacked_fd = -1
  };
  if (!archive_tree_read (&archive->tree, fd, drive->is_disc, error))
    {
      release (archive);
      return FALSE;
    }
  if (drive->is_disc)
    read_label (fd, drive);
  drive->files = (DosplugFiles){ .size = sizeof drive->files,
                                 .flags = DOSPLUG_FILES_UNSHARED,
                                 .context = archive,
                                 .serial = archive->tree.checksum,
                                 .list = list,
                                 .describe = describe,
                                 .open = open_file,
                                 .read = read_file,
                                 .close = close_file,
                                 .space = space,
                                 .read_sectors = drive->is_disc ? read_sectors : NULL,
                                 .release = release };
  return TRUE;
}
