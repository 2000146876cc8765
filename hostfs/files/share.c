/* Decides which opens of a file can stand together, in one run and between runs. */
#include "hostfs/files/share.h"

#include "hostfs/instance.h"
#include "hostfs/names/listing.h"

#define MODES_COMPATIBLE MODES_WITH_SHARING (FS_COMPATIBLE)
/* Those in which a program expects others to write. */
#define MODES_ALLOWING_WRITE (MODES_WITH_SHARING (FS_DENY_READ) | MODES_WITH_SHARING (FS_DENY_NONE))

enum
{
  CLAIM_ATTEMPTS = 4
};

/* The modes that deny what `mode` asks for, or ask for what it denies. */
static Modes
denying (Modes mode)
{
  return (Modes) ((mode & MODES_WRITING ? MODES_DENYING_WRITE : 0)
                  | (mode & MODES_READING ? MODES_DENYING_READ : 0)
                  | (mode & MODES_DENYING_WRITE ? MODES_WRITING : 0)
                  | (mode & MODES_DENYING_READ ? MODES_READING : 0));
}

/* ---- In one run: SHARE's rules ---- */

/* To SHARE, compatibility mode on a read-only file is reading with writes denied. */
static Modes
mode_for_share (const FsHandle *handle, bool is_read_only)
{
  return (Modes) (handle->sharing == FS_COMPATIBLE && is_read_only
                      ? MODE (FS_DENY_WRITE, FS_ACCESS_READ)
                      : MODE (handle->sharing, handle->access));
}

static bool
share_refuses (Modes mode, Modes other, bool readers_agree)
{
  const Modes compatible = (mode | other) & MODES_COMPATIBLE;
  const Modes shared = (Modes) ((mode | other) & ~MODES_COMPATIBLE);

  if (!compatible || !shared)
    return shared && denying (mode) & other;
  if (!readers_agree || shared & MODES_WITH_SHARING (FS_DENY_READ))
    return true;
  return denying (shared) & (unsigned) compatible << FS_DENY_WRITE * ACCESS_KINDS;
}

static bool
is_refused_in_run (const FsHandle *handle, bool is_read_only)
{
  const Modes mode = mode_for_share (handle, is_read_only);

  for (const GList *link = handle->file->handles.head; link; link = link->next)
    if (link->data != handle
        && share_refuses (mode, mode_for_share (link->data, is_read_only), handle->readers_agree))
      return true;
  return false;
}

/* ---- Between runs ---- */

/* The modes in which no other run may have a file open, if this one is to open it in `mode`.
 * `is_strict` keeps a writer in compatibility mode apart from all sharing modes, as SHARE does. */
static Modes
modes_in_way (Modes mode, bool is_strict)
{
  unsigned modes = denying (mode);

  if (is_strict && !(mode & MODES_COMPATIBLE))
    modes |= MODES_COMPATIBLE & MODES_WRITING;
  else if (is_strict && mode & MODES_WRITING)
    modes |= MODES_ALL & ~MODES_COMPATIBLE;
  return (Modes) (mode & MODES_WRITING ? modes : modes & MODES_WRITING);
}

static void
hide_modes_but (File *file, Modes kept)
{
  if (file->modes & MODES_WRITING && !(kept & MODES_WRITING))
    os_locks_take_each (file->store, false, file->locks);
  os_locks_hide_modes (file->store, file->modes & (Modes) ~kept);
  file->modes &= kept;
}

/* Shows a mode first and looks afterwards, so that of two runs at least one sees the other. If both
 * do, both withdraw and look again, and the first to retry wins. */
static DosError
claim (FsHandle *handle, Modes mode, Modes in_way)
{
  File *file = handle->file;
  const Modes former = file->modes;

  for (int attempt = 0;
       attempt < CLAIM_ATTEMPTS && os_locks_show_modes (file->store, mode & (Modes) ~former);
       attempt++)
    {
      file->modes |= mode;
      share_follow_copy (file);

      const Modes others = os_locks_modes_of_others (file->store);
      if (!(others & in_way))
        {
          handle->mode = mode;
          if (file->locks && mode & MODES_WRITING && !(former & MODES_WRITING))
            os_locks_take_each (file->store, true,
                                file->locks); /* a reader's locks did not keep other readers out */
          share_review_with (file, others);
          return DOS_OK;
        }
      hide_modes_but (file, former);
      if (os_locks_modes_of_others (file->store) & in_way)
        break;
    }
  return DOS_ERROR_SHARING_VIOLATION;
}

/* What a handle can really do, which on a read-only drive is less than it has asked for. */
static FsAccess
access_shown (const FsHandle *handle, bool replaces)
{
  if (!handle->may_write || handle->may_only_read)
    return FS_ACCESS_READ;
  return replaces && handle->access == FS_ACCESS_READ ? FS_ACCESS_BOTH : handle->access;
}

DosError
share_enter (FsHandle *handle, uint8_t attributes, ShareEntry how)
{
  File *file = handle->file;
  const bool replaces = how == SHARE_REPLACE, has_share = file->fs->share && how != SHARE_REOPEN;
  const bool is_read_only = attributes & FS_READ_ONLY;

  if (has_share && replaces && handle->access == FS_ACCESS_READ)
    handle->access = FS_ACCESS_BOTH;
  if (has_share && is_refused_in_run (handle, is_read_only))
    return DOS_ERROR_SHARING_VIOLATION;

  const Modes mode = (Modes) MODE (handle->sharing, access_shown (handle, replaces));
  const bool is_plain_reader = mode == MODE (FS_COMPATIBLE, FS_ACCESS_READ);
  const DosError error
      = claim (handle, is_plain_reader && is_read_only ? mode_for_share (handle, true) : mode,
               modes_in_way (mode, has_share || (replaces && mode & MODES_COMPATIBLE)));

  if (error || !has_os_locks (file->store))
    return error;
  file->is_size_known = false;    /* it was learnt while another run could still change it */
  if (mode & MODES_DENYING_WRITE) /* programs use such a file as a lock */
    share_forget_files (file->fs, MODES_ALLOWING_WRITE);
  return DOS_OK;
}

DosError
share_start_writing (FsHandle *handle)
{
  const Modes mode = (Modes) MODE (handle->sharing, handle->access);
  const DosError error = claim (handle, mode, modes_in_way (mode, handle->file->fs->share));

  handle->may_only_read = error != DOS_OK;
  return error;
}

void
share_leave (FsHandle *handle)
{
  File *file = handle->file;
  Modes kept = 0;

  if (file->fs->share || (handle->mode & MODES_WRITING && has_os_locks (file->store)))
    cache_flush (file);
  if (handle->mode & MODES_DENYING_WRITE && has_os_locks (file->store))
    share_flush_files (file->fs, MODES_ALLOWING_WRITE);
  fs_unlock_all (handle);
  handle->mode = 0;
  if (!file->handles.length)
    {
      os_locks_release_all (file->store); /* the descriptor may outlive the file */
      return;
    }
  for (const GList *link = file->handles.head; link; link = link->next)
    kept |= ((const FsHandle *) link->data)->mode;
  hide_modes_but (file, kept);
  share_review (file);
}

/* Without SHARE a file may go while it is only read in compatibility mode: the reader keeps it. */
static bool
is_held_by_others (const Store *store)
{
  const unsigned harmless = store->drive->fs->share ? 0 : MODE (FS_COMPATIBLE, FS_ACCESS_READ);

  return os_locks_modes_of_others (store) & ~harmless;
}

bool
share_is_open (Entry *entry, const Info *info)
{
  const FsDrive *drive = entry->listing->drive;
  Store *store = NULL;

  /* This may move the run's own handles to the file, if it is an overlay's new copy. */
  if (!(info->attributes & FS_DIRECTORY) && drive->backend->open_for_locks
      && drive->backend->open_for_locks (entry, &store))
    store = NULL;

  const File *file = file_find (drive->fs, &info->id);
  const bool is_open = file ? drive->fs->share || is_held_by_others (file->store)
                            : store && is_held_by_others (store);
  if (store)
    store_release (store);
  return is_open;
}

bool
fs_is_open_in_other_run (const FsHandle *handle)
{
  return os_locks_modes_of_others (handle->file->store);
}
