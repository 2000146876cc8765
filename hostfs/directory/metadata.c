/* Describes and dates OS files. Each description is remembered in its entry's memo. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"
#include "hostfs/os/stamp.h"

enum
{
  WORK_OF_A_STAT = 8,
  /* A watch misses writes through a mapping, or through a hard link made since. */
  TRUST_MICROSECONDS = 1000000
};

static bool
read_memo (const Entry *entry, const struct stat *status, Info *info)
{
  const Memo *memo = entry->memo;

  if (!memo || memo->info.id.number != status->st_ino || memo->info.id.device != status->st_dev
      || memo->info.size != (uint64_t) status->st_size || memo->modified != status->st_mtime
      || memo->mode != status->st_mode
      || memcmp (&memo->changed, &status->st_ctim, sizeof memo->changed) != 0)
    return false;
  *info = memo->info;
  return true;
}

static void
write_memo (Entry *entry, const struct stat *status, uint8_t attributes, Info *info)
{
  const DirectoryDrive *dir_drive = dir_drive_of (entry->listing);
  bool is_directory = S_ISDIR (status->st_mode), is_base = layer_of (entry) == BASE;
  Memo *memo = entry->memo = entry->memo ? entry->memo : g_new (Memo, 1);

  *info = (Info){ .id = { is_base ? dir_drive : NULL, status->st_dev, status->st_ino,
                          is_base ? entry->serial : 0 },
                  .size = is_directory ? 0 : (uint64_t) status->st_size,
                  .stamp = stamp_from_time (status->st_mtime),
                  .attributes = (uint8_t) (attributes | (is_directory ? FS_DIRECTORY : 0)) };
  *memo = (Memo){ .info = *info, .modified = status->st_mtime, .mode = status->st_mode };
  if (stat_is_settled (status) && !dir_drive->unstored_attributes)
    memo->changed = status->st_ctim;
}

DosError
directory_describe_fd (Entry *entry, int fd, struct stat *status, Info *info)
{
  if (fstat (fd, status) != 0)
    return os_error ();
  if (!is_visible (status))
    return DOS_ERROR_FILE_NOT_FOUND;
  if (!read_memo (entry, status, info))
    write_memo (entry, status, attributes_read (dir_drive_of (entry->listing), fd, status), info);
  return DOS_OK;
}

/* The target is opened for reading only once it is known not to be a device. */
static DosError
describe_link (Entry *entry, int directory, Info *info)
{
  struct stat status;

  if (fstatat (directory, entry->spelling, &status, 0) == 0 && !is_visible (&status))
    return DOS_ERROR_FILE_NOT_FOUND;

  g_auto (OsFd) target = open_entry_fd (entry, O_RDONLY | OS_HARMLESSLY);
  if (target < 0 && errno == EACCES && OS_HAS_O_PATH)
    target = open_entry_fd (entry, OS_LOOK_ONLY);
  if (target < 0)
    return errno == ENOTDIR ? DOS_ERROR_FILE_NOT_FOUND : os_error ();
  return directory_describe_fd (entry, target, &status, info);
}

DosError
directory_describe (Entry *entry, Info *info)
{
  DirectoryDrive *dir_drive = dir_drive_of (entry->listing);
  Freshness *freshness = entry->listing->backend_data;
  const Memo *memo = entry->memo;
  int64_t now = dir_drive->drive.fs->now;
  struct stat status;

  watch_poll (dir_drive);
  /* A watch follows its directory if that is moved. So the memo counts only if the listing has been
   * refreshed since the last walk began, which shows that the path still leads there. */
  if (memo && memo->trusted_until > now && entry->listing->epoch >= dir_drive->drive.walk_epoch)
    {
      *info = memo->info;
      return DOS_OK;
    }

  int directory = directory_fd (entry->listing, layer_of (entry));
  if (directory < 0 || fstatat (directory, entry->spelling, &status, AT_SYMLINK_NOFOLLOW) != 0)
    return os_error ();
  entry->is_file = S_ISREG (status.st_mode);
  if (S_ISLNK (status.st_mode))
    return describe_link (entry, directory, info);
  if (!is_visible (&status))
    return DOS_ERROR_FILE_NOT_FOUND;
  if (!read_memo (entry, &status, info))
    write_memo (entry, &status, attributes_read_at (dir_drive, directory, entry->spelling, &status),
                info);

  if (freshness)
    freshness->work += WORK_OF_A_STAT;
  if (freshness && freshness->is_watched && entry->is_file && status.st_nlink == 1
      && !dir_drive->unstored_attributes)
    ((Memo *) entry->memo)->trusted_until = now + TRUST_MICROSECONDS;
  return DOS_OK;
}

DosError
set_file_stamp (int fd, FsStamp stamp)
{
  if (stamp == FS_STAMP_NOW)
    return os_result (futimens (fd, NULL));

  const struct timespec times[2]
      = { { .tv_nsec = UTIME_OMIT }, { .tv_sec = stamp_to_time (stamp) } };
  return os_result (futimens (fd, times));
}
