/* Saves and loads open files: those of the system file table, and those of the FCB cache. */
#include "core/state/snapshot.h"
#include "core/state/state.h"

enum
{
  LOCKS_LIMIT = 0x10000,
  LONG_NAMES_LIMIT = 0x20000
};

#define ROWS_OF OpenFile
static const SavedRow open_file_rows[] = {
  UP_TO ("kind", kind, FILE_LABEL),
  NUMBER ("position", position),
  NUMBER ("flags", flags),
  UP_TO ("stream", stream, DOSPLUG_PRINTER),
  NUMBER ("mode", mode),
  NUMBER ("references", references),
  NUMBER ("owner", owner),
  NUMBER ("machine", vm_id),
  NUMBER ("cluster", cluster),
  NUMBER ("index", sft_index),
  FLAG ("may-write", may_write),
  UP_TO ("drive", drive, DRIVE_COUNT - 1),
  NUMBER ("attributes", attributes),
  NUMBER ("stamp", stamp),
  BYTES ("name", name),
  RETIRED ("path"),
  BYTES ("at", at),
  BYTES ("entry", entry),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF FsSavedFile
static const SavedRow disk_file_rows[] = {
  TEXT ("path", path),
  BLOB ("long-names", long_names, LONG_NAMES_LIMIT),
  FLAG ("is-gone", is_gone),
  FLAG ("is-read-only", is_read_only),
  FLAG ("readers-agree", readers_agree),
  FLAG ("may-only-read", may_only_read),
  NUMBER ("process", process),
  UP_TO ("access", access, FS_ACCESS_BOTH),
  UP_TO ("sharing", sharing, FS_DENY_NONE),
  NUMBER ("size", fingerprint.size),
  NUMBER ("digest", fingerprint.digest),
  NUMBER ("modified", fingerprint.modified),
  NUMBER ("whole-digest", fingerprint.whole),
  BLOB ("former-bytes", former, FS_SAVED_FORMER_MAX),
  BLOB ("locks", locks, LOCKS_LIMIT),
  FLAG ("is-absent", is_offline),
  TEXT ("disk-label", disk.label),
  NUMBER ("disk-serial", disk.serial),
  NUMBER ("stamp", fingerprint.stamp),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedFile
const SavedRow file_rows[] = {
  STRUCT ("file", plain, open_file_rows),
  POINTER ("disk", disk, disk_file_rows),
  FLAG ("has-device", has_device),
  BYTES ("device", device),
  END_OF_ROWS,
};
#undef ROWS_OF

static SavedFile *
save_file (const Dos *dos, const OpenFile *file)
{
  if (!file)
    return NULL;

  SavedFile *saved = g_new0 (SavedFile, 1);

  saved->plain = *file;
  saved->has_device = file->device;
  if (file->device)
    saved->device = device_header (dos, file->device);
  if (file->handle)
    fs_save_file (file->handle, saved->disk = g_new (FsSavedFile, 1));
  return saved;
}

void
files_save (const Dos *dos, Snapshot *snapshot)
{
  for (size_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    snapshot->files[number] = save_file (dos, dos->files[number]);
  for (size_t i = 0; i < FCB_LIMIT; i++)
    snapshot->fcb_files[i] = save_file (dos, dos->fcbs.files[i].file);
}

static bool
file_is_valid (const SavedFile *saved)
{
  switch (saved->plain.kind)
    {
    case FILE_DISK:
      return saved->disk && !saved->has_device;
    case FILE_DEVICE:
      return saved->has_device;
    case FILE_STREAM:
      return saved->plain.stream <= DOSPLUG_STDERR && !saved->disk;
    default:
      return !saved->disk && !saved->has_device;
    }
}

/* A redirector's file is kept only for an FCB. */
bool
files_are_valid (const Snapshot *snapshot)
{
  for (size_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (snapshot->files[number]
        && (!file_is_valid (snapshot->files[number])
            || snapshot->files[number]->plain.kind == FILE_REDIRECTED))
      return false;
  for (size_t i = 0; i < FCB_LIMIT; i++)
    if (snapshot->fcb_files[i] && !file_is_valid (snapshot->fcb_files[i]))
      return false;
  return true;
}

static void
leave_undated (Dos *dos, bool only_if_as_saved)
{
  for (size_t i = 0; i < FILE_NUMBER_LIMIT + FCB_LIMIT; i++)
    {
      OpenFile *file
          = i < FILE_NUMBER_LIMIT ? dos->files[i] : dos->fcbs.files[i - FILE_NUMBER_LIMIT].file;

      if (file && file->kind == FILE_DISK && (!only_if_as_saved || fs_is_as_saved (file->handle)))
        file->flags |= FILE_CLEAN;
    }
}

void
state_keep_files_as_saved (Dos *dos)
{
  leave_undated (dos, true);
}

void
files_drop (Dos *dos)
{
  leave_undated (dos, false);
  fcb_close_all (dos);
  file_table_close_all (dos);
}

typedef struct
{
  Dos *dos;
  const Snapshot *snapshot;
  bool keep_changed;
  GPtrArray *losses;
} LoadContext;

static void
note_loss (const LoadContext *loading, const OpenFile *file, const FsSavedFile *disk,
           FsReopening why)
{
  static const char *const reasons[] = { [FS_FILE_GONE] = "is gone",
                                         [FS_FILE_CHANGED] = "has changed",
                                         [FS_FILE_REFUSED] = "cannot be opened again" };
  g_autofree char *path = codepage_to_utf8 (loading->dos->codepage, disk->path);

  g_ptr_array_add (loading->losses,
                   g_strdup_printf ("%c:\\%s %s", 'A' + file->drive, path,
                                    disk->is_gone ? "had been deleted" : reasons[why]));
}

/* A block driver's disk is in guest memory, so it has been restored with that. */
static void
reopen (const LoadContext *loading, OpenFile *file, const FsSavedFile *disk)
{
  const Drive *drive = &loading->dos->drives[file->drive];
  FsReopening result = FS_FILE_GONE;

  if (drive_is_as_saved (loading->dos, loading->snapshot, file->drive))
    result = fs_restore_file (drive->fs, disk, loading->keep_changed || drive->unit, &file->handle);
  else if (file->kind == FILE_DISK)
    file->kind = FILE_LABEL; /* which keeps its SFT entry, and can only be closed */
  if (result != FS_REOPENED)
    note_loss (loading, file, disk, result);
}

static OpenFile *
load_file (const LoadContext *loading, SavedFile *saved, uint8_t number)
{
  if (!saved)
    return NULL;

  OpenFile *file = file_new (loading->dos, saved->plain.kind, 0);

  rows_move (open_file_rows, file, &saved->plain);
  file->number = number;
  if (saved->has_device)
    file->device = device_at (loading->dos, saved->device);
  if (saved->disk)
    reopen (loading, file, saved->disk);
  return file;
}

void
files_load (Dos *dos, Snapshot *snapshot, bool keep_changed, GPtrArray *losses)
{
  const LoadContext loading = { dos, snapshot, keep_changed, losses };

  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    dos->files[number] = load_file (&loading, snapshot->files[number], number);
  for (size_t i = 0; i < FCB_LIMIT; i++)
    dos->fcbs.files[i].file = load_file (&loading, snapshot->fcb_files[i], NO_FILE_NUMBER);
}
