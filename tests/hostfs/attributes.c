/* Attributes and dates on OS files. */
#include <criterion/criterion.h>
#include <time.h>

#include "tests/hostfs/rig.h"

#define STAMP(year, month, day, hour, minute, second)                                              \
  ((FsStamp) (((year) -1980) << 9 | (month) << 5 | (day)) << 16 | (hour) << 11 | (minute) << 5     \
   | (second) / 2)

static FsEntry
entry_of (Rig *rig, const char *path)
{
  FsEntry entry;

  cr_assert_eq (fs_stat (rig->drive, path, &entry), DOS_OK);
  return entry;
}

/* The fixture of format 1: "0x22" as Wine and dosemu2 store it, and with Samba's record after it.
 */
Test (attributes, stored_ones_are_read)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  cr_assert (rig_shell (
      rig,
      "cd c; touch plain wine samba junk; mkdir d; setfattr -n user.DOSATTRIB -v '\"0x22\"' wine d;"
      "setfattr -n user.DOSATTRIB -v 0x307834000003000300 samba; setfattr -n user.DOSATTRIB -v "
      "what junk"));
  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (entry_of (rig, "PLAIN").attributes, FS_ARCHIVE);
  cr_assert_eq (entry_of (rig, "WINE").attributes, FS_ARCHIVE | FS_HIDDEN);
  cr_assert_eq (entry_of (rig, "SAMBA").attributes, FS_SYSTEM);
  cr_assert_eq (entry_of (rig, "JUNK").attributes, FS_ARCHIVE);
  cr_assert_eq (entry_of (rig, "D").attributes, FS_DIRECTORY | FS_ARCHIVE | FS_HIDDEN);
}

Test (attributes, are_stored_as_wine_does)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (rig_put (rig, "F", "")
                    | fs_set_attributes (rig->drive, "F", FS_HIDDEN | FS_READ_ONLY),
                DOS_OK);
  cr_assert (rig_shell (rig, "test $(getfattr --only-values -n user.DOSATTRIB c/f) = 0x3; test -z "
                             "\"$(find c/f -perm /222)\""));
  cr_assert_eq (fs_set_attributes (rig->drive, "F", FS_ARCHIVE), DOS_OK);
  cr_assert (rig_shell (rig, "test -z \"$(getfattr -d c/f)\"; test -n \"$(find c/f -perm /200)\""));
}

Test (attributes, read_only_holds_even_for_root)
{
  for (Kind kind = KIND_DIRECTORY; kind <= KIND_OVERLAY; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);
      FsHandle *handle = NULL;

      cr_assert (rig_shell (rig, "printf kept > c/f; chmod 444 c/f"));
      rig_mount (rig, kind);
      cr_assert_eq (rig_open (rig, "F", FS_ACCESS_WRITE, FS_COMPATIBLE, &handle),
                    DOS_ERROR_ACCESS_DENIED);
      cr_assert_eq (rig_put (rig, "F", "lost"), DOS_ERROR_ACCESS_DENIED);
      cr_assert_str_eq (rig_get (rig, "F"), "kept");
    }
}

Test (attributes, a_read_only_drive_takes_no_change)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  cr_assert (rig_shell (rig, "printf kept > c/f; mkdir c/d"));
  cr_assert_null (rig_try_mount (rig, "c", "ro"));

  const DosError errors[] = { rig_put (rig, "F", ""),
                              rig_put (rig, "NEW", ""),
                              fs_remove (rig->drive, "F"),
                              fs_rename (rig->drive, "F", "G"),
                              fs_make_directory (rig->drive, "E", FS_STAMP_NOW),
                              fs_remove_directory (rig->drive, "D"),
                              fs_set_attributes (rig->drive, "F", 0),
                              fs_set_stamp (rig->drive, "F", 0x210000),
                              fs_set_label (rig->drive, "L          ", FS_STAMP_NOW) };

  for (size_t i = 0; i < G_N_ELEMENTS (errors); i++)
    cr_assert_eq (errors[i], DOS_ERROR_ACCESS_DENIED, "change %zu", i);
  cr_assert_str_eq (rig_get (rig, "F"), "kept");
}

Test (attributes, a_read_only_drive_opens_a_file_for_update_and_fails_at_the_write)
{
  for (Kind kind = 0; kind < KIND_COUNT; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);
      FsHandle *handle = NULL;
      char text[5] = "";
      uint32_t done = 0;

      rig_mount (rig, kind);
      cr_assert_eq (rig_put (rig, "F", "kept") | rig_put (rig, "R", "")
                        | fs_set_attributes (rig->drive, "R", FS_READ_ONLY),
                    DOS_OK);
      cr_assert_null (rig_try_mount (rig, kind == KIND_IMAGE ? "disk.img" : "c",
                                     kind == KIND_OVERLAY ? "overlay=@/top,ro" : "ro"));
      cr_assert_eq (rig_open (rig, "R", FS_ACCESS_BOTH, FS_COMPATIBLE, &handle),
                    DOS_ERROR_ACCESS_DENIED);
      cr_assert_eq (rig_open (rig, "F", FS_ACCESS_BOTH, FS_COMPATIBLE, &handle), DOS_OK);
      cr_assert_eq (fs_write (handle, 0, "lost", 4, &done), DOS_ERROR_ACCESS_DENIED);
      cr_assert_eq (fs_resize (handle, 0), DOS_ERROR_ACCESS_DENIED);
      cr_assert_eq (fs_read (handle, 0, text, 4, &done) | fs_close (handle), DOS_OK);
      cr_assert_str_eq (text, "kept");
    }
}

Test (dates, are_local_and_clamped)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  g_setenv ("TZ", "EST5", TRUE);
  tzset ();
  cr_assert (rig_shell (rig, "cd c; touch -d 1991-06-15T17:34:56Z usual; touch -d 1975-01-01 "
                             "early; touch -d 2200-01-01 late"));
  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (entry_of (rig, "USUAL").stamp, STAMP (1991, 6, 15, 12, 34, 56));
  cr_assert_eq (entry_of (rig, "EARLY").stamp, STAMP (1980, 1, 1, 0, 0, 0));
  cr_assert_eq (entry_of (rig, "LATE").stamp, STAMP (2107, 12, 31, 23, 59, 58));
  cr_assert_eq (fs_set_stamp (rig->drive, "EARLY", STAMP (2001, 9, 8, 20, 46, 40)), DOS_OK);
  cr_assert (rig_shell (rig, "test $(stat -c %%Y c/early) = 1000000000"));
}
