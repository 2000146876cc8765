/* Overlays. */
#include <criterion/criterion.h>

#include "tests/hostfs/rig.h"

static Rig *
rig_on_fixture (void)
{
  Rig *rig = rig_new (437, false);

  cr_assert (
      rig_shell (rig, "cp -r '%s'/overlay-1/* .; chmod -R u+w .; rmdir c; cp -r base c", FIXTURES));
  rig_mount (rig, KIND_OVERLAY);
  return rig;
}

Test (overlay, format_1_opens_whole)
{
  g_autoptr (Rig) rig = rig_on_fixture ();

  cr_assert_str_eq (rig_list (rig, ""), "CHANGED.TXT KEPT MADE RENEWED SAME.TXT");
  cr_assert_str_eq (rig_list (rig, "KEPT"), ". .. NEW.TXT OLD.TXT");
  cr_assert_str_eq (rig_list (rig, "RENEWED"), ". .. NEW.TXT");
  cr_assert_str_eq (rig_get (rig, "CHANGED.TXT"), "top\n");
  cr_assert_str_eq (rig_get (rig, "SAME.TXT"), "base\n");
  cr_assert_str_eq (rig_get (rig, "DELETED.TXT"), "error 2");
}

Test (overlay, writes_format_1_and_never_the_base)
{
  g_autoptr (Rig) rig = rig_on_fixture ();

  cr_assert (rig_shell (rig, "mv top expected"));
  rig_mount (rig, KIND_OVERLAY);
  cr_assert_eq (rig_put (rig, "CHANGED.TXT", "top\n") | rig_put (rig, "KEPT\\NEW.TXT", "top\n")
                    | fs_remove (rig->drive, "DELETED.TXT"),
                DOS_OK);
  cr_assert_eq (fs_remove (rig->drive, "RENEWED\\OLD.TXT"), DOS_OK);
  cr_assert_eq (fs_remove_directory (rig->drive, "RENEWED"), DOS_OK);
  cr_assert_eq (fs_make_directory (rig->drive, "RENEWED", FS_STAMP_NOW)
                    | fs_make_directory (rig->drive, "MADE", FS_STAMP_NOW),
                DOS_OK);
  cr_assert_eq (
      rig_put (rig, "RENEWED\\NEW.TXT", "top\n") | rig_put (rig, "MADE\\NEW.TXT", "top\n"), DOS_OK);
  cr_assert (rig_shell (rig, "diff -r expected top >&2; diff -r base c >&2"));
}

Test (overlay, a_newer_format_is_refused)
{
  g_autoptr (Rig) rig = rig_on_fixture ();

  cr_assert (rig_shell (rig, "echo dosplug overlay 2 > top/.wh..wh.dosplug"));

  g_autofree char *refusal = rig_try_mount (rig, "c", "overlay=@/top");

  cr_assert (refusal && strstr (refusal, "unknown overlay format"));
}

Test (overlay, a_reader_goes_on_with_the_copy)
{
  g_autoptr (Rig) rig = rig_on_fixture ();
  FsHandle *reader = NULL, *writer = NULL, *dater = NULL;
  FsEntry entry;
  char text[4] = "";
  uint32_t done = 0;

  cr_assert_eq (rig_open (rig, "SAME.TXT", FS_ACCESS_READ, FS_COMPATIBLE, &reader), DOS_OK);
  cr_assert_eq (rig_open (rig, "SAME.TXT", FS_ACCESS_BOTH, FS_COMPATIBLE, &writer), DOS_OK);
  cr_assert_eq (fs_write (writer, 0, "new", 3, &done), DOS_OK);
  cr_assert_eq (fs_close (writer), DOS_OK);
  cr_assert_eq (fs_read (reader, 0, text, 3, &done), DOS_OK);
  cr_assert_str_eq (text, "new");

  cr_assert_eq (rig_open (rig, "KEPT\\OLD.TXT", FS_ACCESS_READ, FS_COMPATIBLE, &dater), DOS_OK);
  cr_assert_eq (fs_update_entry (dater, 0x16CF645C, true), DOS_OK);
  cr_assert_eq (fs_close (reader) | fs_close (dater), DOS_OK);
  cr_assert (fs_stat (rig->drive, "KEPT\\OLD.TXT", &entry) == DOS_OK && entry.stamp == 0x16CF645C);
  cr_assert (rig_shell (rig, "diff -r base c >&2; test -z \"$(find c -mtime +1)\""));
}
