/* Directories that a file server uses too, or that lie on an odd file system. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "tests/hostfs/rig.h"

static int lease_holder;

static void
give_up_lease (int number G_GNUC_UNUSED)
{
  fcntl (lease_holder, F_SETLEASE, F_UNLCK);
}

Test (servers, an_open_waits_for_a_lease, .timeout = 60)
{
  for (Kind kind = KIND_DIRECTORY; kind < KIND_COUNT; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);
      g_autofree char *path = rig_path (rig, kind == KIND_IMAGE ? "disk.img" : "c/f");

      cr_assert (
          rig_shell (rig, "printf old > c/f; mkfs.fat -C disk.img 360; mcopy -i disk.img c/f ::"));
      signal (SIGIO, give_up_lease);
      lease_holder = open (path, O_RDONLY);
      cr_assert_eq (fcntl (lease_holder, F_SETLEASE, F_WRLCK), 0);
      rig_mount (rig, kind);
      cr_assert_str_eq (rig_list (rig, ""), "F");
      cr_assert (kind == KIND_IMAGE || fcntl (lease_holder, F_GETLEASE) == F_WRLCK);
      cr_assert_eq (rig_put (rig, "F", "new"), DOS_OK);
      close (lease_holder);
    }
}

Test (servers, sambas_record_is_read_and_kept)
{
  g_autoptr (Rig) rig = rig_new (437, false);
  g_autofree char *path = rig_path (rig, "c/f");

  cr_assert (rig_shell (rig, "touch c/f"));
  for (uint8_t version = 4; version <= 5; version++)
    {
      /* Its flags say that it has attributes (hidden, and sparse) and a time of creation. */
      uint8_t record[24]
          = { 0, 0, version, 0, version, 0, 0, 0, 0x11, 0, 0, 0, 0x02, 0x02, [23] = 1 };
      uint8_t stored[sizeof record];
      FsEntry entry;

      cr_assert_eq (setxattr (path, "user.DOSATTRIB", record, sizeof record, 0), 0);
      rig_mount (rig, KIND_DIRECTORY);
      cr_assert (fs_stat (rig->drive, "F", &entry) == DOS_OK && entry.attributes == FS_HIDDEN);
      cr_assert_eq (fs_set_attributes (rig->drive, "F", FS_ARCHIVE), DOS_OK);
      record[12] = FS_ARCHIVE;
      cr_assert_eq (getxattr (path, "user.DOSATTRIB", stored, sizeof stored), sizeof stored);
      cr_assert_arr_eq (stored, record, sizeof record);
    }
}

/* /proc/self/fd gets and loses names, and its times stay. */
Test (servers, a_directory_whose_times_stand_is_listed_each_time)
{
  g_autoptr (Rig) rig = rig_new (437, false);
  g_autofree char *path = rig_path (rig, "file");
  FsEntry entry;

  cr_assert (rig_shell (rig, "touch file"));
  rig->drive = fs_mount (rig->fs, "/proc/self/fd", "ro,follow-links", NULL);
  g_usleep (G_USEC_PER_SEC / 20);
  cr_assert_eq (fs_stat (rig->drive, "500", &entry), DOS_ERROR_FILE_NOT_FOUND);
  cr_assert_eq (dup2 (open (path, O_RDONLY), 500), 500);
  cr_assert_eq (fs_stat (rig->drive, "500", &entry), DOS_OK);
}
