/* What the copy-back of `--dos boot=` leaves on the drives when no I/O fails: after renames, after
 * changes by others, and from a damaged disk. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "tests/faults/boot-rig.h"

#define C "faulty/c/"

static Rig *rig;

static void
tear_down (void)
{
  g_clear_pointer (&rig, rig_free);
  rig_leave ();
}

static void
set_up (void)
{
  rig_enter ();
  rig_make_drives (KIND_DIRECTORY);
}

TestSuite (copy_back, .init = set_up, .fini = tear_down);

static void
start (DriveKind kind, const char *script)
{
  g_clear_pointer (&rig, rig_free);
  rig = rig_new (kind);
  rig_run (rig, script);
}

static void
assert_views_equal (const GPtrArray *got, const GPtrArray *wanted)
{
  g_autofree char *got_text = view_text (got);
  g_autofree char *wanted_text = view_text (wanted);

  cr_assert_str_eq (got_text, wanted_text);
}

static void
run (DriveKind kind, const char *script)
{
  start (kind, script);
  rig_finish (rig, TRUE);
  cr_assert_str_empty (rig->report, "%s", rig->report);
  assert_views_equal (rig->got, rig->wanted);
}

static void
assert_reported (const char *words)
{
  cr_assert (strstr (rig->report, words), "`%s` is not in:\n%s", words, rig->report);
}

static void
assert_starts (const char *path, const char *start)
{
  g_autofree char *text = NULL;

  cr_assert (g_file_get_contents (path, &text, NULL, NULL), "%s is missing", path);
  cr_assert (g_str_has_prefix (text, start), "%s has %.20s", path, text);
}

static void
put (const char *path, const char *text)
{
  cr_assert (g_file_set_contents (path, text, -1, NULL));
}

/* A second link outside the drive keeps the inode from being used again. */
static void
mark (const char *path)
{
  g_unlink ("mark");
  cr_assert (link (path, "mark") == 0);
}

static gboolean
is_marked (const char *path)
{
  struct stat file, marked;

  cr_assert (lstat (path, &file) == 0 && lstat ("mark", &marked) == 0, "%s is missing", path);
  return file.st_ino == marked.st_ino;
}

/* ---- Renames ---- */

Test (copy_back, a_file_stays_the_same_file)
{
  static const char *const cases[][3] = {
    { C "run.sh", "ren RUN.SH GO.SH", C "go.sh" },
    { C "run.sh", "write RUN.SH 5000", C "run.sh" },
    { C "run.sh", "resize RUN.SH 5000; ren RUN.SH LIB/GO.SH", C "lib/go.sh" },
    { C "run.sh", "ren RUN.SH RUN.BAK; write RUN.SH 100", C "run.bak" },
    { C "Makefile", "ren MAKEFILE LIB/MAKEFILE", C "lib/Makefile" },
    { C "report-june.txt", "ren REPORT~2.TXT LIB/REPORT~2.TXT", C "lib/report-june.txt" },
    { C "empty1", "ren EMPTY1 NONE; del EMPTY2", C "none" },
    { C "empty1", "ren EMPTY1 T; ren EMPTY2 EMPTY1; ren T EMPTY2", C "empty2" },
    { C "a.txt", "ren A.TXT T; ren B.TXT A.TXT; ren RUN.SH B.TXT; ren T RUN.SH", C "run.sh" },
    { C "src/hello_world.c", "ren SRC NEW", C "new/hello_world.c" },
    { C "src/hello_world.c", "ren SRC T; ren LIB SRC; ren T LIB", C "lib/hello_world.c" },
    { C "src/hello_world.c", "ren SRC/SUB TOP; ren SRC TOP/LOW", C "top/low/hello_world.c" },
    { C "lib/x.obj", "ren LIB/X.OBJ T; rmdir LIB; ren T LIB", C "lib" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      rig_make_drives (KIND_DIRECTORY);
      mark (cases[i][0]);
      run (KIND_DIRECTORY, cases[i][1]);
      cr_assert (is_marked (cases[i][2]), "%s", cases[i][1]);
    }
}

Test (copy_back, a_new_file_in_an_old_ones_cluster_is_another_file)
{
  mark (C "a.txt");
  run (KIND_DIRECTORY, "del A.TXT; remount; write NEW.TXT 1500");
  cr_assert_not (is_marked (C "new.txt"));
  assert_starts ("mark", "A.TXT 1\n");
}

Test (copy_back, an_editors_save_keeps_the_long_name_and_spares_other_links)
{
  mark (C "report-june.txt");
  run (KIND_DIRECTORY, "write T 100; del REPORT~2.TXT; ren T REPORT~2.TXT");
  assert_starts (C "report-june.txt", "T ");
  assert_starts ("mark", "REPORT~.TXT 7\n");
}

Test (copy_back, links_and_modes_stay)
{
  struct stat status;

  cr_assert (symlink ("../../../outside", C "src/out") == 0 && symlink ("b.txt", C "in") == 0);
  cr_assert (chmod (C "run.sh", 0750) == 0);
  start (KIND_DIRECTORY, "ren SRC NEW; ren IN LINK; patch RUN.SH");
  rig_finish (rig, TRUE);
  cr_assert_str_empty (rig->report);
  cr_assert (g_file_test (C "new/out", G_FILE_TEST_IS_SYMLINK));
  cr_assert (g_file_test (C "link", G_FILE_TEST_IS_SYMLINK));
  cr_assert (stat (C "run.sh", &status) == 0 && (status.st_mode & 0777) == 0750);
}

Test (copy_back, long_names_stay_on_every_kind_of_drive)
{
  for (DriveKind kind = 0; kind < KIND_COUNT; kind++)
    {
      rig_make_drives (kind);
      run (kind, "ren SRC NEW; ren REPORT~2.TXT LIB/REPORT~2.TXT; write REPORT~1.TXT 50");
      cr_assert (dos_file_access_has (rig->drives, "C:\\NEW\\hello_world.c"));
      cr_assert (dos_file_access_has (rig->drives, "C:\\LIB\\report-june.txt"));
      cr_assert (dos_file_access_has (rig->drives, "C:\\report-july.txt"));
      g_clear_pointer (&rig, rig_free);
    }
}

Test (copy_back, read_only_files_are_changed_as_the_program_changed_them)
{
  cr_assert (chmod (C "a.txt", 0444) == 0 && chmod (C "b.txt", 0444) == 0);
  run (KIND_DIRECTORY, "attrib A.TXT 32; patch A.TXT; attrib A.TXT 33; attrib B.TXT 32; del B.TXT");
}

/* ---- Changes by others ---- */

Test (copy_back, a_file_that_appears_takes_no_alias)
{
  start (KIND_DIRECTORY, "del REPORT~1.TXT; write REPORT~2.TXT 100");
  put (C "report-april.txt", "theirs");
  put (C "~dp1.new", "theirs");
  rig_finish (rig, TRUE);
  cr_assert_str_empty (rig->report);
  assert_starts (C "report-april.txt", "theirs");
  assert_starts (C "~dp1.new", "theirs");
  assert_starts (C "report-june.txt", "REPORT~.TXT 17\n");
  cr_assert_not (g_file_test (C "report-july.txt", G_FILE_TEST_EXISTS));
}

Test (copy_back, what_others_wrote_is_never_destroyed)
{
  static const char *const cases[][3] = {
    { C "a.txt", "del A.TXT", "C:\\A.TXT (deleted): something else changed" },
    { C "a.txt", "patch A.TXT", "C:\\A.TXT (changed): something else changed" },
    { C "a.txt", "touch A.TXT", "C:\\A.TXT (changed): something else changed" },
    { C "a.txt", "write T 99; del A.TXT; ren T A.TXT", "C:\\A.TXT (new): something else changed" },
    { C "a.txt", "del A.TXT; ren B.TXT A.TXT", "C:\\A.TXT (renamed from C:\\B.TXT)" },
    { C "new.txt", "write NEW.TXT 99", "something else has that name; the new data is in C:\\~DP" },
    { C "new.txt", "ren B.TXT NEW.TXT", "something else has that name" },
    { C "lib/new.txt", "del LIB/X.OBJ; rmdir LIB", "C:\\LIB (deleted): cannot remove" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script = g_strconcat (cases[i][1], "; write Z.TXT 99", NULL);

      rig_make_drives (KIND_DIRECTORY);
      start (KIND_DIRECTORY, script);
      put (cases[i][0], "theirs");
      rig_finish (rig, TRUE);
      assert_starts (cases[i][0], "theirs");
      assert_starts (C "z.txt", "");
      assert_reported (cases[i][2]);
      rig_check_kept_disks (rig);
    }
}

Test (copy_back, what_others_did_goes_along_with_a_rename_and_a_deletion_is_done_once)
{
  start (KIND_DIRECTORY, "ren SRC NEW; del A.TXT");
  put (C "src/hello_world.c", "theirs");
  put (C "src/added.c", "theirs");
  g_unlink (C "a.txt");
  rig_finish (rig, TRUE);
  cr_assert_str_empty (rig->report);
  assert_starts (C "new/hello_world.c", "theirs");
  assert_starts (C "new/added.c", "theirs");
}

/* ---- Runs that go wrong ---- */

Test (copy_back, a_run_that_did_not_end_changes_nothing_and_keeps_its_disk)
{
  start (KIND_DIRECTORY, "del A.TXT; ren B.TXT C.TXT; write D:/N 99");
  rig_finish (rig, FALSE);
  assert_views_equal (rig->got, rig->before);
  assert_reported ("not copied back: C:\\A.TXT (deleted)\n");
  assert_reported ("not copied back: C:\\C.TXT (renamed from C:\\B.TXT)\n");
  assert_reported ("not copied back: D:\\N (new)\n");
  rig_check_kept_disks (rig);
}

Test (copy_back, an_unchanged_disk_is_not_kept)
{
  start (KIND_DIRECTORY, "remount");
  rig_finish (rig, FALSE);
  cr_assert_str_empty (rig->report);
}

/* Fills bytes of C:'s scratch disk, from some way after the first place that has `text`. */
static void
damage (const char *text, ptrdiff_t offset, size_t count, int value)
{
  const char *path = drive_copies_disk (rig->copies, 0)->path;
  g_autoptr (GMappedFile) disk = g_mapped_file_new (path, FALSE, NULL);
  const char *bytes = g_mapped_file_get_contents (disk);
  const char *found = memmem (bytes, g_mapped_file_get_length (disk), text, strlen (text));
  g_autofree char *fill = g_strnfill (count, (char) value);
  const int fd = open (path, O_WRONLY);

  cr_assert (found && pwrite (fd, fill, count, found - bytes + offset) == (ssize_t) count);
  close (fd);
}

Test (copy_back, a_damaged_disk_changes_nothing)
{
  static const struct
  {
    const char *text;
    ptrdiff_t offset;
    size_t count;
    int value;
    const char *words;
  } cases[] = {
    { "MAKEFILE   ", 0, 512, 0, "the root directory has been overwritten" },
    { "MAKEFILE   ", 0, 512, 0xE5, "C:\\MAKEFILE has vanished" },
    { "MAKEFILE   ", 0, 512, 0xF6, "C:\\" },
    { "EMPTY1     ", 0, 1, 0, "C: has entries after its end" },
    { "EMPTY1     ", 5, 1, '2', "C:\\EMPTY2 is there twice" },
    { "EMPTY1     ", 2, 1, '\\', "impossible name" },
    { "X       OBJ", -64, 512, 0, "C:\\LIB does not start as a directory does" },
    { "X       OBJ", 0, 32, 0, "C:\\LIB\\X.OBJ has vanished" },
    { "X       OBJ", 11, 1, 0x08, "C:\\LIB\\X.OBJ has vanished" },
    { "X       OBJ", 26, 1, 2, "C:\\LIB\\X.OBJ has a broken or shared chain" },
    { "X       OBJ", 28, 4, 0x7F, "C:\\LIB\\X.OBJ has a broken or shared chain" },
    { "SUB        ", 26, 2, 0, "C:\\SRC\\SUB has a broken or shared chain" },
    { "\xF8\xFF\xFF", 3, 500, 0, "has a broken or shared chain" },
    { "IBM  3.3", 0, 100, 0, "the boot record has been overwritten" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      start (KIND_DIRECTORY, "write D:/N 99");
      damage (cases[i].text, cases[i].offset, cases[i].count, cases[i].value);
      rig_finish (rig, TRUE);
      assert_views_equal (rig->got, rig->before);
      assert_reported ("the scratch disk of C: is damaged");
      assert_reported (cases[i].words);
      assert_reported ("the scratch disk of C: is kept in ");
      assert_reported ("not copied back: D:\\N (new)");
      cr_assert_null (strstr (rig->report, "(deleted)"));
    }
}
