/* Which file a handle is on, and which bytes it reads, whatever happens to the names. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "hostfs/backend.h"
#include "hostfs/instance.h"
#include "tests/hostfs/rig.h"

enum
{
  LARGE = 200000,
  FLOPPY_ROOT = 5 /* the sector, on 360 KiB */
};

/* The base of an overlay over an image is made as an image is. */
static Rig *
rig_of_kind (Kind kind, bool share)
{
  Rig *rig = rig_new (437, share);

  if (kind == KIND_OWN_DISK || kind == KIND_OVERLAID_IMAGE)
    rig_mount (rig, KIND_IMAGE);
  rig_mount (rig, kind);
  return rig;
}

static FsHandle *
opened (Rig *rig, const char *path, FsAccess access)
{
  FsHandle *handle = NULL;

  cr_assert_eq (rig_open (rig, path, access, FS_COMPATIBLE, &handle), DOS_OK, "%s", path);
  return handle;
}

static bool
is_file_at (const FsHandle *handle, Rig *rig, const char *path)
{
  FsHandle *found = NULL;

  fs_find_open (rig->drive, path, &found);
  return found && fs_is_same_file (found, handle);
}

static const char *
text_of (FsHandle *handle)
{
  static char text[32];
  uint32_t done = 0;
  const DosError error = fs_read (handle, 0, text, sizeof text - 1, &done);

  text[done] = '\0';
  return error ? "(error)" : text;
}

static DosError
write_at (FsHandle *handle, uint32_t position, const char *text)
{
  uint32_t done = 0;

  return fs_write (handle, position, text, (uint32_t) strlen (text), &done);
}

Test (identity, a_handle_follows_renames_and_not_its_old_name)
{
  for (Kind kind = 0; kind < ALL_KINDS; kind++)
    {
      g_autoptr (Rig) rig = rig_of_kind (kind, false);
      char path[FS_PATH_SIZE];

      cr_assert_eq (fs_make_directory (rig->drive, "D", FS_STAMP_NOW), DOS_OK);
      cr_assert_eq (rig_put (rig, "D\\A", "first"), DOS_OK);

      FsHandle *first = opened (rig, "D\\A", FS_ACCESS_READ);

      cr_assert_eq (fs_rename (rig->drive, "D\\A", "D\\B"), DOS_OK);
      cr_assert_eq (rig_put (rig, "D\\A", "second"), DOS_OK);
      cr_assert_eq (fs_rename (rig->drive, "D", "E"), DOS_OK);
      fs_handle_path (first, path);
      cr_assert_str_eq (path, "E\\B");
      cr_assert (is_file_at (first, rig, "E\\B"));
      cr_assert_not (is_file_at (first, rig, "E\\A"));

      FsHandle *again = opened (rig, "E\\B", FS_ACCESS_READ);
      FsHandle *second = opened (rig, "E\\A", FS_ACCESS_READ);

      cr_assert (fs_is_same_file (first, again) && !fs_is_same_file (first, second));
      cr_assert_eq (fs_file_index (first), fs_file_index (again));
      cr_assert_neq (fs_file_index (first), fs_file_index (second));
      cr_assert_eq (fs_allow_writing (first), DOS_OK);
      cr_assert_eq (write_at (first, 0, "F"), DOS_OK);
      cr_assert_eq (fs_close (first) | fs_close (again) | fs_close (second), DOS_OK);
      cr_assert_str_eq (rig_get (rig, "E\\B"), "First");
      cr_assert_str_eq (rig_get (rig, "E\\A"), "second");
    }
}

Test (identity, a_reader_that_is_allowed_to_write_keeps_its_mode_and_locks)
{
  g_autoptr (Rig) rig = rig_of_kind (KIND_DIRECTORY, true);
  g_autoptr (Rig) twin = rig_twin (rig, true);
  FsHandle *handle = NULL, *other = NULL;

  rig_mount (twin, KIND_DIRECTORY);
  cr_assert_eq (rig_put (rig, "F", "text"), DOS_OK);
  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_READ, FS_DENY_WRITE, &handle), DOS_OK);
  cr_assert_eq (rig_open (twin, "F", FS_ACCESS_READ, FS_DENY_WRITE, &other), DOS_OK);
  cr_assert_eq (fs_allow_writing (handle), DOS_ERROR_SHARING_VIOLATION);
  cr_assert_eq (write_at (handle, 0, "T"), DOS_ERROR_ACCESS_DENIED);
  cr_assert_eq (fs_close (other) | fs_lock (handle, 0, 1), DOS_OK);
  cr_assert_eq (fs_allow_writing (handle), DOS_OK);
  cr_assert_eq (write_at (handle, 0, "T"), DOS_OK);
  cr_assert_eq (rig_open (twin, "F", FS_ACCESS_BOTH, FS_DENY_NONE, &other),
                DOS_ERROR_SHARING_VIOLATION);
  cr_assert_eq (rig_open (twin, "F", FS_ACCESS_READ, FS_DENY_NONE, &other), DOS_OK);
  cr_assert_eq (fs_lock (other, 0, 1), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_close (other) | fs_close (handle), DOS_OK);
  cr_assert_str_eq (rig_get (twin, "F"), "Text");
}

Test (identity, links_in_an_overlay_s_base_are_separate_files)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  cr_assert (rig_shell (rig, "printf old > c/a; ln c/a c/hard; ln -s a c/soft"));
  rig_mount (rig, KIND_OVERLAY);

  FsHandle *reader = opened (rig, "A", FS_ACCESS_READ);

  cr_assert_eq (rig_put (rig, "HARD", "new"), DOS_OK);

  FsHandle *writer = opened (rig, "SOFT", FS_ACCESS_BOTH);

  cr_assert_eq (write_at (writer, 0, "NEW"), DOS_OK);
  cr_assert_str_eq (text_of (reader), "old");
  cr_assert (is_file_at (reader, rig, "A"));
  cr_assert_eq (fs_close (reader) | fs_close (writer), DOS_OK);
}

static void
expect_pattern (FsHandle *handle, uint32_t size)
{
  cr_assert_eq (fs_size (handle), size);
  for (uint32_t position = 0, done = 0; position <= size; position += 999)
    {
      uint8_t bytes[999];
      const uint8_t *cached = fs_cached_bytes (handle, position, 1);

      cr_assert (!cached || *cached == position % 251);
      cr_assert_eq (fs_read (handle, position, bytes, sizeof bytes, &done), DOS_OK);
      cr_assert_eq (done, MIN (sizeof bytes, size - position));
      cr_assert (!done || bytes[done - 1] == (position + done - 1) % 251);
    }
}

static void
rewrite (Rig *rig, uint32_t size)
{
  g_autofree uint8_t *bytes = g_malloc (size);
  FsHandle *writer = NULL;
  uint32_t done = 0;

  for (uint32_t i = 0; i < size; i++)
    bytes[i] = (uint8_t) (i % 251);
  cr_assert_eq (rig_create (rig, "F", &writer), DOS_OK);
  cr_assert_eq (fs_write (writer, 0, bytes, size, &done), DOS_OK);
  cr_assert_eq (fs_close (writer), DOS_OK);

  FsHandle *reader = opened (rig, "F", FS_ACCESS_READ),
           *updater = opened (rig, "F", FS_ACCESS_BOTH);

  cr_assert_eq (rig_create (rig, "F", &writer), DOS_OK);
  cr_assert_eq (write_at (writer, 0, "new bytes"), DOS_OK);
  expect_pattern (reader, size);
  expect_pattern (updater, size);
  cr_assert_eq (write_at (updater, 0, "N"), DOS_OK);
  cr_assert_str_eq (text_of (updater), "New bytes");
  cr_assert_eq (rig_put (rig, "F", "third"), DOS_OK);
  expect_pattern (reader, size);
  cr_assert_eq (fs_close (reader) | fs_close (updater) | fs_close (writer), DOS_OK);
  cr_assert_str_eq (rig_get (rig, "F"), "third");
}

Test (identity, a_reader_keeps_the_bytes_of_a_file_that_is_created_again)
{
  for (Kind kind = 0; kind < ALL_KINDS; kind++)
    {
      g_autoptr (Rig) rig = rig_of_kind (kind, kind % 2);

      rewrite (rig, 100);
      rewrite (rig, 65536);
      rewrite (rig, LARGE);
    }
}

Test (identity, a_file_that_is_created_again_keeps_its_inode)
{
  g_autoptr (Rig) rig = rig_of_kind (KIND_DIRECTORY, false);

  cr_assert (rig_shell (rig, ": > c/f; chmod 640 c/f; ln c/f other"));
  rewrite (rig, LARGE);
  cr_assert (rig_shell (rig, "test c/f -ef other; test -n \"$(find other -perm 640)\""));
}

Test (identity, a_create_fails_if_the_bytes_cannot_be_kept)
{
  /* GLib reads TMPDIR once, so it is set first, and the directory is taken away later. */
  const char *directory = g_getenv ("TMPDIR");
  g_autofree char *template
      = g_build_filename (directory ? directory : "/tmp", "dosplug-XXXXXX", NULL);
  g_autofree char *moved = g_strconcat (g_mkdtemp (template), "-moved", NULL);

  g_setenv ("TMPDIR", template, TRUE);

  Rig *rig = rig_of_kind (KIND_DIRECTORY, false);
  FsHandle *writer = NULL;
  FsEntry entry;

  cr_assert (rig_shell (rig, "seq 100000 > c/f"));
  cr_assert_eq (fs_set_attributes (rig->drive, "F", 0), DOS_OK);

  FsHandle *reader = opened (rig, "F", FS_ACCESS_READ);
  const uint32_t size = fs_size (reader);

  cr_assert_eq (rename (template, moved), 0);
  cr_assert_eq (rig_create (rig, "F", &writer), DOS_ERROR_ACCESS_DENIED);
  cr_assert_eq (rename (moved, template), 0);
  cr_assert_eq (fs_close (reader), DOS_OK);
  reader = opened (rig, "F", FS_ACCESS_READ);
  cr_assert_eq (fs_size (reader), size);
  cr_assert_eq (fs_close (reader) | fs_stat (rig->drive, "F", &entry), DOS_OK);
  cr_assert_eq (entry.attributes, 0);
  rig_free (rig);
  cr_assert_eq (remove (template), 0);
}

Test (identity, a_handle_does_not_take_up_another_file_s_slot)
{
  g_autoptr (Rig) rig = rig_new (437, false);
  const FsSectors sector = { .first = FLOPPY_ROOT, .count = 1, .size = FS_SECTOR_SIZE };
  uint8_t root[FS_SECTOR_SIZE], swapped[FS_SECTOR_SIZE];

  cr_assert (rig_shell (rig, "mkfs.fat -C disk.img 360"));
  rig_mount (rig, KIND_IMAGE);
  cr_assert_eq (rig_put (rig, "OLD", "first"), DOS_OK);
  cr_assert_eq (rig_put (rig, "B", "second"), DOS_OK);

  FsHandle *handle = opened (rig, "OLD", FS_ACCESS_BOTH);

  cr_assert_eq (fs_rename (rig->drive, "OLD", "A"), DOS_OK);
  cr_assert_eq (fs_read_sectors (rig->drive, sector, root), DOS_OK);
  memcpy (swapped, root, sizeof root);
  memcpy (swapped, root + 32, 32);
  memcpy (swapped + 32, root, 32);
  cr_assert_eq (fs_write_sectors (rig->drive, sector, swapped), DOS_OK);
  cr_assert_eq (write_at (handle, 0, "X"), DOS_ERROR_GENERAL_FAILURE);
  cr_assert_str_eq (rig_get (rig, "B"), "second");

  cr_assert_eq (fs_write_sectors (rig->drive, sector, root), DOS_OK);
  cr_assert_eq (write_at (handle, 0, "F"), DOS_OK);
  cr_assert_eq (fs_close (handle), DOS_OK);
  cr_assert_str_eq (rig_get (rig, "A"), "First");
  cr_assert_str_eq (rig_get (rig, "B"), "second");
}

Test (identity, an_overlay_s_lower_drive_is_evicted)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  cr_assert (rig_shell (
      rig,
      "cd c; for d in $(seq 20); do mkdir $d; (cd $d; touch $(seq 20)); done; printf text > 1/1"));
  rig->fs->eviction_interval = 20;
  rig_mount (rig, KIND_OVERLAID_FILES);

  FsHandle *handle = opened (rig, "1\\1", FS_ACCESS_READ);

  for (int i = 1; i <= 20; i++)
    {
      g_autofree char *path = g_strdup_printf ("%d\\20", i);

      cr_assert_str_eq (rig_get (rig, path), "");
    }
  cr_assert_lt (rig->drive->lower->cached_names, 150);
  cr_assert_str_eq (text_of (handle), "text");
  cr_assert (is_file_at (handle, rig, "1\\1"));
  cr_assert_eq (fs_close (handle), DOS_OK);
}
