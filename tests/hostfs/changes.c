/* Changing the disk in a drive, with files left open. */
#include <criterion/criterion.h>

#include "tests/hostfs/rig.h"

static void
insert (Rig *rig, const char *name)
{
  g_autofree char *path = name ? rig_path (rig, name) : NULL;
  FsDrive *next = path ? fs_mount (rig->fs, path, NULL, NULL) : NULL;

  cr_assert (next || !name);
  rig->drive = fs_change_disk (rig->drive, next);
}

static Rig *
rig_with_floppies (bool share)
{
  Rig *rig = rig_new (437, share);

  cr_assert (rig_shell (rig, "for n in 1 2; do mkfs.fat -n DISK$n -i $n -C $n.img 360; printf "
                             "disk$n > F; mcopy -i $n.img F ::; done"));
  cr_assert_null (rig_try_mount (rig, "1.img", ""));
  return rig;
}

Test (changes, an_open_file_waits_for_its_own_disk)
{
  g_autoptr (Rig) rig = rig_with_floppies (true);
  FsHandle *handle = NULL, *other = NULL;
  char text[8] = "";
  uint32_t done = 0;

  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_BOTH, FS_DENY_NONE, &handle), DOS_OK);
  cr_assert_eq (fs_write (handle, 5, "+", 1, &done) | fs_lock (handle, 0, 1), DOS_OK);
  insert (rig, NULL);
  cr_assert_eq (fs_read (handle, 0, text, 7, &done), DOS_ERROR_NOT_READY);
  cr_assert_str_eq (rig_get (rig, "F"), "error 21");

  insert (rig, "2.img");
  cr_assert_eq (fs_write (handle, 0, "lost", 4, &done), DOS_ERROR_WRONG_DISK);
  cr_assert_str_eq (fs_wanted_disk (rig->drive).label, "DISK1      ");
  cr_assert_eq (fs_size (handle), 6);
  cr_assert_str_eq (rig_get (rig, "F"), "disk2");

  insert (rig, "1.img");
  cr_assert_eq (fs_write (handle, 6, "!", 1, &done) | fs_read (handle, 0, text, 7, &done), DOS_OK);
  cr_assert_str_eq (text, "disk1+!");
  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_BOTH, FS_DENY_NONE, &other), DOS_OK);
  cr_assert_eq (fs_lock (other, 0, 1), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_close (handle) | fs_close (other), DOS_OK);
  cr_assert (rig_shell (rig, "fsck.fat -n 1.img; fsck.fat -n 2.img"));
}

Test (changes, a_file_that_was_changed_meanwhile_is_not_taken_up)
{
  g_autoptr (Rig) rig = rig_with_floppies (false);
  FsHandle *handle = NULL;
  char byte = 0;
  uint32_t done = 0;

  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_READ, FS_COMPATIBLE, &handle), DOS_OK);
  insert (rig, NULL);
  cr_assert (rig_shell (rig, "echo another > F; mcopy -o -i 1.img F ::"));
  insert (rig, "1.img");
  cr_assert_eq (fs_read (handle, 0, &byte, 1, &done), DOS_ERROR_WRONG_DISK);
  cr_assert_eq (fs_close (handle), DOS_OK);
}

Test (changes, a_renamed_file_is_found_and_a_search_ends)
{
  g_autoptr (Rig) rig = rig_with_floppies (false);
  FsHandle *handle = NULL;
  FsCursor cursor;
  FsEntry entry;
  char byte = 0;
  uint32_t done = 0;

  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_READ, FS_COMPATIBLE, &handle), DOS_OK);
  cr_assert_eq (fs_rename (rig->drive, "F", "G") | fs_search_start (rig->drive, "", &cursor),
                DOS_OK);
  insert (rig, "2.img");
  cr_assert_eq (fs_search_next (rig->drive, &cursor, ANY_NAME, &entry), DOS_ERROR_NO_MORE_FILES);
  insert (rig, "1.img");
  cr_assert (fs_read (handle, 4, &byte, 1, &done) == DOS_OK && byte == '1');
  cr_assert_eq (fs_close (handle), DOS_OK);
}

Test (changes, a_file_open_through_two_drives_outlives_one)
{
  g_autoptr (Rig) rig = rig_new (437, false);
  g_autofree char *path = rig_path (rig, "c");
  FsHandle *leaving = NULL, *staying = NULL;
  uint32_t done = 0;

  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (rig_create (rig, "F", &leaving), DOS_OK);

  FsDrive *first = rig->drive;

  rig->drive = fs_mount (rig->fs, path, NULL, NULL);
  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_BOTH, FS_COMPATIBLE, &staying), DOS_OK);
  first = fs_change_disk (first, NULL);
  cr_assert_eq (fs_write (staying, 0, "kept", 4, &done), DOS_OK);
  cr_assert_eq (fs_close (staying) | fs_close (leaving), DOS_OK);
  fs_unmount (first);
  cr_assert_str_eq (rig_get (rig, "F"), "kept");
}
