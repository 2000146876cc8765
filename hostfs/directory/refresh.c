/* Decides when an OS directory has to be scanned again.
 *
 * A listing holds while the directory's change time does. But a change in the same clock tick as
 * the last may leave that time as it was, so a directory that has just changed is scanned at each
 * use. When that has cost enough, it is watched instead (watch.c). On a file system whose
 * directory times say nothing, a listing never holds.
 */
#include <errno.h>
#include <string.h>
#include <time.h>

#include "hostfs/directory/layers.h"

enum
{
  WORK_WORTH_A_WATCH = 16384,
  /* How old a time must be before the clock that made it has surely moved on. */
  FINE_CLOCK_MICROSECONDS = 20000,
  COARSE_CLOCK_MICROSECONDS = 2100000
};

bool
stat_is_settled (const struct stat *status)
{
  int64_t changed = status->st_ctim.tv_sec * G_USEC_PER_SEC + status->st_ctim.tv_nsec / 1000;

  return g_get_real_time () - changed
         > (status->st_ctim.tv_nsec ? FINE_CLOCK_MICROSECONDS : COARSE_CLOCK_MICROSECONDS);
}

static bool
is_same_file (const struct stat *a, const struct stat *b)
{
  return a->st_ino == b->st_ino && a->st_dev == b->st_dev;
}

bool
stat_is_unchanged (const struct stat *before, const struct stat *now)
{
  return is_same_file (before, now) && before->st_size == now->st_size
         && memcmp (&before->st_ctim, &now->st_ctim, sizeof now->st_ctim) == 0
         && memcmp (&before->st_mtim, &now->st_mtim, sizeof now->st_mtim) == 0;
}

static DosError
open_layers (Listing *listing, const Listing *lower, int directories[LAYERS_MAX],
             struct stat layers[LAYERS_MAX])
{
  bool is_found = false;

  for (Layer layer = TOP; layer < dir_drive_of (listing)->layers; layer++)
    {
      if (listing->entry && !(listing->entry->layers & 1 << layer))
        continue;
      directories[layer] = directory_fd (listing, layer);
      if (directories[layer] >= 0 && fstat (directories[layer], &layers[layer]) == 0)
        is_found = true;
      else if (errno != ENOTDIR || !is_found) /* a file in the top hides a directory in the base */
        return os_error ();
    }
  return is_found || lower ? DOS_OK : DOS_ERROR_PATH_NOT_FOUND;
}

static bool
are_all (bool (*alike) (const struct stat *, const struct stat *), const struct stat *a,
         const struct stat *b)
{
  return alike (&a[TOP], &b[TOP]) && alike (&a[BASE], &b[BASE]);
}

static bool
will_show_changes (DirectoryDrive *dir_drive, int directory, const struct stat *status)
{
  if (directory < 0)
    return true;
  if (!status->st_ctime || !stat_is_settled (status))
    return false;
  if (status->st_dev != dir_drive->dating_device && !os_dates_directories (directory))
    return false;
  dir_drive->dating_device = status->st_dev;
  return true;
}

/* Whether the lower drive's listing has changed since the last call. */
static bool
has_lower_changed (Freshness *freshness, const Listing *lower)
{
  uint32_t id = lower ? lower->id : 0, revision = lower ? lower->revision : 0;
  bool has_changed = id != freshness->lower_id || revision != freshness->lower_revision;

  freshness->lower_id = id;
  freshness->lower_revision = revision;
  return has_changed;
}

DosError
directory_refresh (Listing *listing)
{
  Freshness *freshness = listing->backend_data
      = listing->backend_data ? listing->backend_data : g_new0 (Freshness, 1);
  int directories[LAYERS_MAX] = { -1, -1 };
  struct stat layers[LAYERS_MAX] = { 0 };

  watch_poll (dir_drive_of (listing));
  Listing *lower = NULL;
  DosError error = lower_listing (listing, &lower);
  if (!error)
    error = open_layers (listing, lower, directories, layers);
  if (error)
    return error;
  if (has_lower_changed (freshness, lower) || !are_all (is_same_file, freshness->layers, layers))
    {
      freshness->is_settled = false;
      watch_stop (listing);
    }

  bool was_watched = freshness->is_watched;
  bool wants_watch = !was_watched && freshness->work >= WORK_WORTH_A_WATCH;
  if (!was_watched && !wants_watch && freshness->is_settled
      && are_all (stat_is_unchanged, freshness->layers, layers))
    return DOS_OK;

  memcpy (freshness->layers, layers, sizeof layers);
  freshness->is_settled
      = will_show_changes (dir_drive_of (listing), directories[TOP], &layers[TOP])
        && will_show_changes (dir_drive_of (listing), directories[BASE], &layers[BASE]);
  if (wants_watch)
    {
      freshness->work = 0;
      watch_start (listing);
    }

  error = directory_scan (listing, directories, lower, was_watched);
  if (error)
    {
      freshness->is_settled = false;
      watch_stop (listing);
    }
  return error;
}

void
directory_forget (Listing *listing)
{
  watch_stop (listing);
  g_free (listing->backend_data);
}
