/* Aliases and searches, through renames, evictions and changes of disk. */
#include <criterion/criterion.h>

#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "tests/hostfs/rig.h"

static const char *
long_name_at (Rig *rig, const char *path)
{
  static FsEntry entry;

  return fs_stat (rig->drive, path, &entry) ? "(none)" : entry.long_name;
}

static const char *
next_name (Rig *rig, FsCursor *cursor, const char *pattern)
{
  static char text[NAME_TEXT_SIZE];
  FsEntry entry;

  if (fs_search_next (rig->drive, cursor, pattern, &entry))
    return "(no more)";
  name_to_text (entry.name, text);
  return text;
}

static const char *
first_name (Rig *rig, const char *pattern)
{
  FsCursor cursor;

  cr_assert_eq (fs_search_start (rig->drive, "", &cursor), DOS_OK);
  return next_name (rig, &cursor, pattern);
}

static void
insert (Rig *rig, const char *name)
{
  g_autofree char *path = rig_path (rig, name);

  rig->drive = fs_change_disk (rig->drive, fs_mount (rig->fs, path, NULL, NULL));
}

/* Reads enough other names, in the directories 1 to 6, for all else to be evicted. */
static void
evict_all (Rig *rig)
{
  for (char name[] = "1"; name[0] <= '6'; name[0]++)
    rig_list (rig, name);
}

#define OTHER_NAMES "for d in $(seq 6); do mkdir c/$d; (cd c/$d; touch $(seq 30)); done"

Test (aliases, a_name_with_a_blank_is_found_in_the_next_run)
{
  for (Kind kind = 0; kind <= KIND_OWN_FILES; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);

      rig_mount (rig, kind);
      cr_assert_eq (rig_put (rig, "SAVE 1.DAT", "game"), DOS_OK);
      rig_mount (rig, kind);
      cr_assert_str_eq (first_name (rig, "SAVE 1  DAT"), "SAVE 1.DAT");
      cr_assert_str_eq (first_name (rig, "SAVE ???DAT"), "SAVE 1.DAT");
      cr_assert_str_eq (first_name (rig, "SAVE 2  DAT"), "(no more)");
      cr_assert_eq (fs_rename_by_pattern (rig->drive, "SAVE 1.DAT", "SAVE 1.BAK"), DOS_OK);
      cr_assert_str_eq (rig_get (rig, "SAVE 1.BAK"), "game");
    }
}

Test (aliases, a_rename_by_alias_keeps_the_long_name)
{
  for (Kind kind = 0; kind <= KIND_OWN_FILES; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);

      rig_mount (rig, kind);
      cr_assert_eq (fs_make_directory (rig->drive, "D", FS_STAMP_NOW), DOS_OK);
      cr_assert_eq (rig_put (rig, "Long file.text", "mine"), DOS_OK);
      cr_assert_eq (fs_rename (rig->drive, "LONGFI~1.TEX", "D\\LONGFI~1.TEX"), DOS_OK);
      cr_assert_str_eq (long_name_at (rig, "D\\LONGFI~1.TEX"), "Long file.text");

      cr_assert_eq (rig_put (rig, "D\\Long fish.bak", "other"), DOS_OK);
      cr_assert_eq (fs_rename_by_pattern (rig->drive, "D\\LONGFI~1.TEX", "D\\LONGFI~1.BAK"),
                    DOS_OK);
      cr_assert_str_eq (rig_get (rig, "D\\LONGFI~1.BAK"), "other");
      cr_assert_str_eq (long_name_at (rig, "D\\LONGFI~2.BAK"), "Long file.bak");
      cr_assert_eq (fs_rename_by_pattern (rig->drive, "D\\LONGFI~2.BAK", "D\\SONGFI~2.BAK"),
                    DOS_OK);
      cr_assert_str_eq (long_name_at (rig, "D\\SONGFI~2.BAK"), "song file.bak");

      cr_assert_eq (rig_put (rig, "Song file.bak", "there"), DOS_OK);
      cr_assert_eq (fs_rename (rig->drive, "D\\SONGFI~2.BAK", "SONGFI~2.BAK"),
                    DOS_ERROR_FILE_EXISTS);
      rig_mount (rig, kind);
      cr_assert_str_eq (rig_get (rig, "D\\song file.bak"), "mine");
    }
}

Test (aliases, a_moved_file_does_not_take_the_name_of_one_that_has_gone)
{
  for (Kind kind = 0; kind <= KIND_OWN_FILES; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);

      rig_mount (rig, kind);
      cr_assert_eq (fs_make_directory (rig->drive, "D", FS_STAMP_NOW), DOS_OK);
      cr_assert_eq (rig_put (rig, "D\\Report May", "5") | rig_put (rig, "Report June", "6"),
                    DOS_OK);
      cr_assert_eq (fs_remove (rig->drive, "D\\REPORT~1"), DOS_OK);
      cr_assert_eq (fs_rename (rig->drive, "REPORT~1", "D\\REPORT~1"), DOS_OK);
      cr_assert_str_eq (long_name_at (rig, "D\\Report May"), "(none)");
      cr_assert_str_eq (rig_get (rig, "D\\Report June"), "6");

      /* In place of its namesake, it has that one's alias. */
      cr_assert_eq (rig_put (rig, "Report June", "7") | fs_remove (rig->drive, "D\\REPORT~2"),
                    DOS_OK);
      cr_assert_eq (fs_rename (rig->drive, "REPORT~1", "D\\REPORT~1"), DOS_OK);
      cr_assert_str_eq (rig_get (rig, "D\\REPORT~2"), "7");
    }
}

Test (aliases, an_image_s_short_names_outlast_a_copy_to_the_overlay)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  cr_assert (
      rig_shell (rig, OTHER_NAMES "; mkfs.fat -C disk.img 1440; mcopy -s -i disk.img c/* ::"));
  rig_mount (rig, KIND_IMAGE);
  cr_assert_eq (fs_make_directory (rig->drive, "D", FS_STAMP_NOW), DOS_OK);
  cr_assert_eq (rig_put (rig, "D\\Long file z", "z"), DOS_OK);
  cr_assert_eq (rig_put (rig, "D\\Long file a", "a"), DOS_OK);
  rig->fs->eviction_interval = 20;
  rig_mount (rig, KIND_OVERLAID_IMAGE);
  cr_assert_eq (fs_rename (rig->drive, "D", "E"), DOS_OK);
  evict_all (rig);
  cr_assert_str_eq (rig_get (rig, "E\\LONGFI~1"), "z");
}

Test (aliases, a_search_keeps_its_place_through_an_eviction)
{
  for (Kind kind = KIND_DIRECTORY; kind <= KIND_OVERLAY; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);
      FsCursor cursor;

      cr_assert (rig_shell (rig, OTHER_NAMES "; mkdir c/j; cd c/j; touch a.j b.j c.j d.j e.j"));
      rig->fs->eviction_interval = 20;
      rig_mount (rig, kind);
      cr_assert_eq (fs_search_start (rig->drive, "J", &cursor), DOS_OK);
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "A.J");
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "B.J");
      cr_assert_eq (fs_remove (rig->drive, "J\\A.J"), DOS_OK);
      cr_assert_eq (rig_put (rig, "J\\NEW.J", ""), DOS_OK);
      evict_all (rig);
      cr_assert (rig_shell (rig, "rm c/j/b.j"));
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "C.J");
      evict_all (rig);
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "D.J");
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "E.J");
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "(no more)");
    }
}

Test (aliases, a_search_goes_on_when_its_disk_is_back)
{
  static const char *const sets[][2]
      = { { "one", "two" }, { "1.img", "2.img" }, { "old1.img", "old2.img" } };
  g_autoptr (Rig) rig = rig_new (437, false);

  cr_assert (rig_shell (
      rig, "mkdir -p one/d two/d; touch one/d/a.j one/d/b.j one/d/c.j two/d/x.j two/d/y.j two/z;"
           "for n in 1 2; do mkfs.fat -i $n -C $n.img 360; mkfs.fat -i 0 -C old$n.img 360; done;"
           "for i in 1.img old1.img; do mmd -i $i ::d; mcopy -i $i one/d/* ::d; done;"
           "for i in 2.img old2.img; do mcopy -s -i $i two/* ::; done"));
  for (size_t i = 0; i < G_N_ELEMENTS (sets); i++)
    {
      FsCursor cursor;

      cr_assert_null (rig_try_mount (rig, sets[i][0], ""));
      cr_assert_eq (fs_search_start (rig->drive, "D", &cursor), DOS_OK);
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "A.J");
      cr_assert_eq (fs_remove (rig->drive, "D\\A.J"), DOS_OK);
      insert (rig, sets[i][1]);
      cr_assert_eq (rig_put (rig, "D\\A.J", ""), DOS_OK);
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "(no more)");
      rig->drive = fs_change_disk (rig->drive, NULL);
      insert (rig, sets[i][0]);
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "B.J");
      cr_assert_str_eq (next_name (rig, &cursor, "????????J  "), "C.J");
    }
}

Test (aliases, a_disk_that_is_back_has_its_aliases_and_open_files)
{
  g_autoptr (Rig) rig = rig_new (437, false);
  FsHandle *handle = NULL;
  uint32_t done = 0;

  cr_assert (rig_shell (rig, "mkdir two; printf same > c/long-name-z"));
  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (rig_open (rig, "LONG-N~1", FS_ACCESS_BOTH, FS_COMPATIBLE, &handle), DOS_OK);
  insert (rig, "two");
  cr_assert (rig_shell (rig, "cp -p c/long-name-z c/long-name-a"));
  insert (rig, "c");
  cr_assert_str_eq (long_name_at (rig, "LONG-N~1"), "long-name-z");
  cr_assert_eq (fs_write (handle, 0, "S", 1, &done), DOS_OK);
  cr_assert_eq (fs_close (handle), DOS_OK);
  cr_assert_str_eq (rig_get (rig, "long-name-z"), "Same");
}
