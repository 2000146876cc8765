/* Names, aliases, code pages and freshness on OS directories. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "hostfs/instance.h"
#include "tests/hostfs/rig.h"

static Rig *
directory_with (uint16_t codepage, const char *script)
{
  Rig *rig = rig_new (codepage, false);

  cr_assert (rig_shell (rig, "cd c; %s", script));
  rig_mount (rig, KIND_DIRECTORY);
  return rig;
}

static void
touch (const Rig *rig, const char *name)
{
  g_autofree char *path = rig_path (rig, name);

  cr_assert_eq (close (creat (path, 0600)), 0);
}

Test (names, those_that_are_not_short_get_aliases)
{
  g_autoptr (Rig) rig
      = directory_with (437, "touch readme.txt 'Long file name.text' .profile a.b.c 'my file' "
                             "日本.txt Makefile makefile aux.c \"$(printf 'bad\\377')\"");

  cr_assert_str_eq (
      rig_list (rig, ""),
      "PROFIL~1 AB~1.C AUX~1.C BAD_~1 LONGFI~1.TEX MAKEFILE MAKEFI~1 MYFILE~1 README.TXT __~1.TXT");
}

Test (names, twins_are_each_reachable)
{
  g_autoptr (Rig) rig = directory_with (437, "printf upper > TWIN; printf lower > twin");

  cr_assert_str_eq (rig_get (rig, "TWIN"), "upper");
  cr_assert_str_eq (rig_get (rig, "TWIN~1"), "lower");
  cr_assert_str_eq (rig_get (rig, "twin"), "lower");
}

Test (names, an_alias_never_moves)
{
  g_autoptr (Rig) rig = directory_with (437, "printf b > longname-b; printf c > longname-c");

  cr_assert_str_eq (rig_get (rig, "LONGNA~1"), "b");
  cr_assert (rig_shell (rig, "rm c/longname-b; printf a > c/longname-a"));
  cr_assert_str_eq (rig_get (rig, "LONGNA~1"), "error 2");
  cr_assert_str_eq (rig_get (rig, "LONGNA~2"), "c");
  cr_assert_str_eq (rig_get (rig, "LONGNA~3"), "a");
  cr_assert (rig_shell (rig, "printf again > c/longname-b"));
  cr_assert_str_eq (rig_get (rig, "LONGNA~1"), "again");
}

Test (names, aliases_and_searches_outlast_dropped_tables)
{
  g_autoptr (Rig) rig = rig_new (437, false);
  FsCursor cursor;
  FsEntry entry;

  rig->fs->eviction_interval = 8;
  cr_assert (rig_shell (rig, "cd c; for d in $(seq 40); do mkdir $d; (cd $d; touch a b c d; printf "
                             "$d > longname-x); done"));
  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (fs_search_start (rig->drive, "1", &cursor), DOS_OK);
  for (int round = 0; round < 3; round++)
    for (int d = 2; d <= 40; d++)
      {
        g_autofree char *name = g_strdup_printf ("%d", d);

        cr_assert_str_eq (rig_list (rig, name), ". .. A B C D LONGNA~1");
      }
  touch (rig, "c/1/longname-a");
  cr_assert_eq (fs_search_next (rig->drive, &cursor, "C          ", &entry), DOS_OK);
  cr_assert_str_eq (rig_get (rig, "1\\LONGNA~1"), "1");
}

Test (names, follow_the_code_page)
{
  static const struct
  {
    uint16_t codepage;
    const char *os_name, *dos;
  } cases[] = {
    { 437, "über", "\232BER" }, { 437, "u\314\210ber", "\232BER" },
    { 437, "café", "CAFE" },    { 850, "café", "CAF\220" },
    { 852, "łza", "\235ZA" },   { 865, "øl", "\235L" },
    { 866, "да", "\204\200" },  { 737, "ως", "\227\221" },
    { 775, "ša", "\276A" },     { 855, "да", "\247\241" },
    { 857, "ğı", "\246I" },     { 858, "€é", "\325\220" },
    { 861, "þý", "\215\227" },  { 862, "\u05D0α", "\200\340" },
    { 864, "\uFE8D", "\307" },  { 869, "ά", "\206" },
    { 895, "čř", "\200\236" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script = g_strconcat ("printf yes > ", cases[i].os_name, NULL);
      g_autoptr (Rig) rig = directory_with (cases[i].codepage, script);

      cr_assert_str_eq (rig_list (rig, ""), cases[i].dos);
      cr_assert_str_eq (rig_get (rig, cases[i].dos), "yes");
    }
}

Test (names, code_pages_agree_with_iconv)
{
  static const uint16_t numbers[] = { 437, 737, 770, 771, 772, 773, 774, 775, 850, 852, 855,
                                      857, 858, 860, 861, 862, 863, 864, 865, 866, 869, 1125 };
  g_autoptr (GError) error = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (numbers); i++)
    {
      g_autofree Codepage *codepage = codepage_new (numbers[i], NULL);
      g_autofree char *charset = g_strdup_printf ("CP%u", numbers[i]);

      for (int byte = 128; byte < 256; byte++)
        {
          const char text[] = { (char) byte, 0 };
          g_autofree char *theirs = g_convert (text, 1, "UTF-8", charset, NULL, NULL, NULL);
          g_autofree char *composed
              = theirs ? g_utf8_normalize (theirs, -1, G_NORMALIZE_NFC) : NULL;

          cr_assert (!theirs || codepage->unicode[byte] == g_utf8_get_char (composed), "%s %X",
                     charset, byte);
        }
    }
  cr_assert_null (codepage_new (1252, &error));
  cr_assert (strstr (error->message, "866"));
}

Test (names, every_byte_of_every_code_page_can_be_in_a_name)
{
  g_autoptr (GError) error = NULL;

  cr_assert_null (codepage_new (0, &error));

  g_auto (GStrv) numbers = g_strsplit (strchr (error->message, ':') + 1, ",", 0);

  cr_assert_geq (g_strv_length (numbers), 76);
  for (char **number = numbers; *number; number++)
    {
      g_autofree Codepage *codepage = codepage_new ((uint16_t) strtoul (*number, NULL, 10), NULL);

      for (int byte = 128; byte < 256; byte++)
        {
          const char text[] = { (char) byte, 0 };
          g_autofree char *utf8 = codepage_to_utf8 (codepage, text);
          g_autofree char *back = codepage_from_utf8 (codepage, utf8);

          cr_assert_str_eq (back, text, "%s %X", *number, byte);
          cr_assert_neq (codepage->upper[byte], 0);
          cr_assert_eq (codepage->upper[codepage->upper[byte]], codepage->upper[byte]);
        }
    }
}

Test (names, can_keep_their_capitals)
{
  for (Kind kind = 0; kind < KIND_COUNT; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);
      FsEntry entry;

      rig_mount (rig, kind);
      fs_keep_case (rig->fs, true);
      cr_assert_eq (rig_put (rig, "name.txt", "kept") | rig_put (rig, "NEW", ""), DOS_OK);
      cr_assert_eq (fs_stat (rig->drive, "new", &entry), DOS_OK);
      cr_assert_str_eq (entry.long_name, "NEW");
      for (int again = 0; again < 2; again++)
        cr_assert_eq (fs_rename (rig->drive, "NAME.TXT", "NAME.TXT"), DOS_OK);
      cr_assert_eq (fs_stat (rig->drive, "name.txt", &entry), DOS_OK);
      cr_assert_str_eq (entry.long_name, "NAME.TXT");
      cr_assert_str_eq (rig_get (rig, "NAME.TXT"), "kept");
    }
}

Test (names, new_ones_take_the_case_and_old_ones_keep_theirs)
{
  g_autoptr (Rig) rig = directory_with (437, "touch MiXed.Txt");

  cr_assert_eq (rig_put (rig, "MIXED.TXT", "new") | rig_put (rig, "LOW\232", "")
                    | rig_put (rig, "A long Name", ""),
                DOS_OK);
  cr_assert_null (rig_try_mount (rig, "c", "case=upper"));
  cr_assert_eq (rig_put (rig, "HIGH", ""), DOS_OK);
  cr_assert (rig_shell (
      rig,
      "test \"$(ls c | tr '\\n' /)\" = 'A long Name/HIGH/MiXed.Txt/lowü/'; test -s c/MiXed.Txt"));
}

Test (names, an_os_path_has_a_short_path)
{
  g_autoptr (Rig) rig
      = directory_with (437, "mkdir 'long directory'; touch 'long directory/a.exe' ../outside");
  g_autofree char *inside = rig_path (rig, "c/long directory/a.exe");
  g_autofree char *outside = rig_path (rig, "outside");
  g_autofree char *found = fs_path_of_os_file (rig->drive, inside);

  cr_assert_str_eq (found, "LONGDI~1\\A.EXE");
  cr_assert_null (fs_path_of_os_file (rig->drive, outside));
}

/* Enough rounds that the directory comes to be watched, and the later ones test that. */
Test (freshness, each_change_shows_at_once)
{
  for (Kind kind = KIND_DIRECTORY; kind <= KIND_OVERLAY; kind++)
    {
      g_autoptr (Rig) rig = directory_with (437, "mkdir d; cd d; touch $(seq 200)");
      g_autofree char *first = rig_path (rig, "c/d/first");
      g_autofree char *second = rig_path (rig, "c/d/second");
      FsEntry entry;

      rig_mount (rig, kind);
      for (int round = 0; round < 300; round++)
        {
          touch (rig, "c/d/first");
          cr_assert_str_eq (rig_get (rig, "D\\FIRST"), "");
          cr_assert_eq (truncate (first, round), 0);
          cr_assert (fs_stat (rig->drive, "D\\FIRST", &entry) == DOS_OK
                     && entry.size == (uint32_t) round);
          cr_assert_eq (rename (first, second), 0);
          cr_assert_str_eq (rig_get (rig, "D\\FIRST"), "error 2");
          cr_assert (strstr (rig_list (rig, "D"), "SECOND"));
          cr_assert_eq (unlink (second), 0);
          cr_assert_null (strstr (rig_list (rig, "D"), "SECOND"));
        }
      cr_assert (rig_shell (rig, "mv c/d c/e; mkdir c/d; touch c/d/other"));
      cr_assert_str_eq (rig_list (rig, "D"), ". .. OTHER");
    }
}

Test (freshness, an_open_file_is_read_again_after_a_tick)
{
  g_autoptr (Rig) rig = directory_with (437, "printf old > f");
  FsHandle *handle = NULL;
  char text[8] = "";
  uint32_t done = 0;

  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_BOTH, FS_COMPATIBLE, &handle), DOS_OK);
  cr_assert (fs_read (handle, 0, text, 7, &done) == DOS_OK && done == 3);
  cr_assert_eq (fs_write (handle, 0, "O", 1, &done), DOS_OK);
  cr_assert (rig_shell (rig, "printf er >> c/f"));
  fs_tick (rig->fs);
  cr_assert (rig_shell (rig, "grep -qx Older c/f"));
  cr_assert (fs_read (handle, 0, text, 7, &done) == DOS_OK && done == 5);
  cr_assert_eq (fs_close (handle), DOS_OK);
}

Test (searches, end_although_they_make_entries)
{
  for (Kind kind = 0; kind < KIND_COUNT; kind++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);
      FsCursor cursor;
      FsEntry entry;
      int count = 0;

      rig_mount (rig, kind);
      cr_assert_eq (rig_put (rig, "A", "") | rig_put (rig, "B", "")
                        | fs_search_start (rig->drive, "", &cursor),
                    DOS_OK);
      while (fs_search_next (rig->drive, &cursor, ANY_NAME, &entry) == DOS_OK && count < 10)
        {
          g_autofree char *name = g_strdup_printf ("N%d", count++);

          cr_assert_eq (rig_put (rig, name, ""), DOS_OK);
        }
      cr_assert_eq (count, 2);
    }
}

Test (mounting, refusals_name_the_cause)
{
  static const struct
  {
    const char *path, *options, *cause;
  } cases[] = {
    { "none", "", "No such file" },
    { "c", "fast", "unknown drive option 'fast'" },
    { "c", "label=much too long", "label" },
    { "fifo", "", "neither a directory" },
    { "file", "overlay=@/top", "needs a directory" },
    { "c", "overlay=@/c/in", "inside" },
    { "file", "", "too short" },
  };
  g_autoptr (Rig) rig = directory_with (437, "mkfifo ../fifo; touch ../file");

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *refusal = rig_try_mount (rig, cases[i].path, cases[i].options);

      cr_assert (refusal && strstr (refusal, cases[i].cause), "%s", refusal);
    }
}

Test (mounting, a_label_is_an_entry_of_the_root)
{
  g_autoptr (Rig) rig = directory_with (437, "touch a");
  FsVolume volume;

  cr_assert_null (rig_try_mount (rig, "c", "label=work"));
  cr_assert_str_eq (rig_list (rig, ""), "WORK A");
  cr_assert_eq (fs_set_label (rig->drive, NULL, FS_STAMP_NOW)
                    | fs_set_serial (rig->drive, 7, "OTHER      "),
                DOS_OK);
  cr_assert_str_eq (rig_list (rig, ""), "A");
  cr_assert (fs_volume (rig->drive, &volume) == DOS_OK && volume.serial == 7);
  cr_assert_lt ((uint64_t) volume.clusters * volume.cluster_sectors * volume.sector_size, 1U << 31);
}
