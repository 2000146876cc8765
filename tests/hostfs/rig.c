/* A drive of any kind in a scratch directory. */
#include "tests/hostfs/rig.h"

#include <string.h>

#include "hostfs/names/name-rules.h"
#include "tests/support/own-drives.h"
#include "tests/support/scratch.h"

static char answer[4096];

static Rig *
rig_on (char *scratch, uint16_t codepage, bool share)
{
  Rig *rig = g_new0 (Rig, 1);

  rig->scratch = scratch;
  rig->codepage = codepage_new (codepage, NULL);
  rig->fs = fs_new (rig->codepage, share);
  return rig;
}

Rig *
rig_new (uint16_t codepage, bool share)
{
  Rig *rig = rig_on (scratch_new (), codepage, share);

  rig->owns_scratch = true;
  return rig;
}

Rig *
rig_twin (const Rig *rig, bool share)
{
  return rig_on (g_strdup (rig->scratch), rig->codepage->number, share);
}

void
rig_free (Rig *rig)
{
  fs_unmount (rig->drive);
  fs_free (rig->fs);
  if (rig->owns_scratch)
    scratch_remove (rig->scratch);
  g_free (rig->scratch);
  g_free (rig->codepage);
  g_free (rig);
}

char *
rig_path (const Rig *rig, const char *name)
{
  return g_build_filename (rig->scratch, name, NULL);
}

char *
rig_try_mount (Rig *rig, const char *path, const char *options)
{
  g_autofree char *whole = rig_path (rig, path);
  g_autoptr (GString) spelled = g_string_new (options);
  g_autoptr (GError) error = NULL;

  g_string_replace (spelled, "@", rig->scratch, 0);
  fs_unmount (rig->drive);
  rig->drive = fs_mount (rig->fs, whole, spelled->str, &error);
  return error ? g_strdup (error->message) : NULL;
}

static void
mount_own (Rig *rig, Kind kind)
{
  g_autofree char *path = rig_path (rig, kind == KIND_OWN_DISK ? "disk.img" : "c");
  g_autofree char *overlay = g_strconcat ("overlay=", rig->scratch, "/top", NULL);

  fs_unmount (rig->drive);
  if (kind == KIND_OWN_DISK)
    {
      const DosplugDisk disk = own_disk (path, FS_SECTOR_SIZE);
      rig->drive = fs_mount_disk (rig->fs, &disk, NULL, NULL);
    }
  else
    {
      const DosplugFiles files = own_files (path);
      rig->drive = fs_mount_files (rig->fs, &files, kind == KIND_OWN_FILES ? NULL : overlay, NULL);
    }
}

void
rig_mount (Rig *rig, Kind kind)
{
  const bool is_image = kind == KIND_IMAGE || kind == KIND_OVERLAID_IMAGE;
  const bool is_overlay = kind == KIND_OVERLAY || kind == KIND_OVERLAID_IMAGE;

  if (kind >= KIND_COUNT && !is_image)
    {
      mount_own (rig, kind);
      return;
    }
  if (kind == KIND_IMAGE)
    rig_shell (rig, "test -f disk.img || mkfs.fat -F 16 -C disk.img 16384");

  g_autofree char *refusal
      = rig_try_mount (rig, is_image ? "disk.img" : "c", is_overlay ? "overlay=@/top" : "");

  if (refusal)
    g_error ("%s", refusal);
}

bool
rig_shell (const Rig *rig, const char *format, ...)
{
  va_list arguments;
  int status = 0;

  va_start (arguments, format);
  g_autofree char *command = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *script
      = g_strconcat ("PATH=$PATH:/usr/sbin:/sbin; export LC_ALL=C.UTF-8; set -e; ", command, NULL);
  const char *words[] = { "/bin/sh", "-c", script, NULL };

  return g_spawn_sync (rig->scratch, (char **) words, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL,
                       NULL, NULL, &status, NULL)
         && status == 0;
}

static DosError
open_as (Rig *rig, const char *path, FsOpen how, FsHandle **handle)
{
  FsEntry entry;
  bool created = false;

  how.attributes = FS_ARCHIVE;
  how.stamp = FS_STAMP_NOW;
  return fs_open (rig->drive, path, &how, handle, &entry, &created);
}

DosError
rig_open (Rig *rig, const char *path, FsAccess access, FsSharing sharing, FsHandle **handle)
{
  return open_as (rig, path, (FsOpen){ .access = access, .sharing = sharing }, handle);
}

DosError
rig_create (Rig *rig, const char *path, FsHandle **handle)
{
  return open_as (
      rig, path,
      (FsOpen){ .access = FS_ACCESS_BOTH, .existing = FS_EXISTING_REPLACE, .create = true },
      handle);
}

DosError
rig_put (Rig *rig, const char *path, const char *text)
{
  FsHandle *handle = NULL;
  uint32_t done = 0;
  const DosError error = rig_create (rig, path, &handle);

  if (error)
    return error;
  fs_write (handle, 0, text, (uint32_t) strlen (text), &done);
  return fs_close (handle);
}

static const char *
answer_or (DosError error)
{
  if (error)
    g_snprintf (answer, sizeof answer, "error %d", error);
  return answer;
}

const char *
rig_get (Rig *rig, const char *path)
{
  FsHandle *handle = NULL;
  uint32_t done = 0;
  DosError error = rig_open (rig, path, FS_ACCESS_READ, FS_COMPATIBLE, &handle);

  if (!error)
    {
      error = fs_read (handle, 0, answer, sizeof answer - 1, &done);
      fs_close (handle);
    }
  answer[done] = '\0';
  return answer_or (error);
}

const char *
rig_list (Rig *rig, const char *path)
{
  char name[NAME_TEXT_SIZE];
  FsCursor cursor;
  FsEntry entry;
  DosError error = fs_search_start (rig->drive, path, &cursor);

  answer[0] = '\0';
  while (!error && !(error = fs_search_next (rig->drive, &cursor, ANY_NAME, &entry)))
    {
      name_to_text (entry.name, name);
      g_strlcat (answer, *answer ? " " : "", sizeof answer);
      g_strlcat (answer, name, sizeof answer);
    }
  return answer_or (error == DOS_ERROR_NO_MORE_FILES ? DOS_OK : error);
}
