/* The 71xxh calls. */
#include "tests/support/guest.h"

enum
{
  LONG_NAME = BUFFER + 0x2C,
  SHORT_NAME = BUFFER + 0x130,
  DATE = 20 << 9 | 1 << 5 | 2, /* 2 January 2000 */
  TIME = 3 << 11 | 4 << 5 | 3  /* 03:04:06 */
};

static void
start_with_files (void)
{
  boot ("msdos-7.10");
  put_file ("My Files/Read me.first.txt", "hello");
  put_file ("My Files/Makefile", "");
  put_file ("My Files/b.c", "");
}

static int
compare_names (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static const char *
found (const char *pattern, uint16_t attributes)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  const int search = DOS (0x714E, .cx = attributes, .dx = text (pattern), .di = BUFFER);

  if (search < 0)
    return "";
  do
    g_ptr_array_add (names, g_strdup (data (LONG_NAME)));
  while (DOS (0x714F, .bx = search, .di = BUFFER) >= 0);
  EQ (R.ax, 0x12);
  OK (0x71A1, .bx = search);
  EQ (DOS (0x71A1, .bx = search), -6);
  g_ptr_array_sort (names, compare_names);
  g_ptr_array_add (names, NULL);
  return keep (g_strjoinv ("|", (char **) names->pdata));
}

TEST (long_names, searches_match_either_name)
{
  start_with_files ();
  SAME (found ("my files\\*", 0), "Makefile|Read me.first.txt|b.c");
  SAME (found ("my files\\*.*", 0x10), ".|..|Makefile|Read me.first.txt|b.c");
  SAME (found ("MYFILE~1\\*e*.TXT", 0), "Read me.first.txt");
  SAME (found ("my files\\*~1.*", 0), "Read me.first.txt");
  SAME (found ("my files\\*.", 0), "Makefile");
  SAME (found ("my files\\*", 0x1010), ".|..");
  SAME (found ("my files\\read me.first.txt", 0), "Read me.first.txt");
  SAME (data (SHORT_NAME), "README~1.TXT");
  EQ (long_at (DATA, BUFFER + 0x20), 5);
  EQ (DOS (0x714E, .dx = text ("*.none"), .di = BUFFER), -2);
  EQ (DOS (0x714E, .dx = text ("no where\\*"), .di = BUFFER), -3);
}

TEST (long_names, directories_keep_their_spelling)
{
  start_with_files ();
  OK (0x7139, .dx = text ("my files\\New Folder"));
  cr_assert (g_file_test (host_path ("My Files/New Folder"), G_FILE_TEST_IS_DIR));
  OK (0x713B, .dx = text ("MY FILES/new folder"));
  OK (0x7147, .si = BUFFER);
  SAME (data (BUFFER), "My Files\\New Folder");
  OK (0x4700, .si = BUFFER);
  SAME (data (BUFFER), "MYFILE~1\\NEWFOL~1");
  EQ (DOS (0x713A, .dx = text ("\\my files\\new folder")), -0x10);
  OK (0x713B, .dx = text ("..."));
  OK (0x713A, .dx = text ("my files\\new folder"));
  EQ (DOS (0x713B, .dx = text ("my files\\new folder")), -3);
  EQ (DOS (0x713B, .dx = text ("..")), -3);
}

TEST (long_names, files_are_made_renamed_and_deleted)
{
  start_with_files ();
  EQ (DOS (0x716C, .bx = 2, .dx = 0x11, .si = text ("New File.html. ")), 5);
  EQ (R.cx, 2);
  write_text (5, "abc");
  OK (0x71A6, .bx = 5, .dx = BUFFER);
  EQ (long_at (DATA, BUFFER + 0x24), 3);
  OK (0x710D, .dx = 3);
  SAME (host_file ("New File.html"), "abc");
  OK (0x3E00, .bx = 5);
  EQ (DOS (0x716C, .bx = 2, .dx = 0x10, .si = text ("new file.HTML")), -0x50);
  EQ (DOS (0x716C, .bx = 2, .dx = 0x10, .si = text ("a|b")), -3);
  OK (0x7156, .dx = text ("new file.html"), .di = text ("NEW file.html"));
  SAME (host_file ("NEW file.html"), "abc");
  OK (0x7156, .dx = text ("my files"), .di = text ("Our Files"));
  OK (0x7141, .dx = text ("new file.html"));
  cr_expect_lt (DOS (0x7141, .dx = text ("our files\\*")), 0);
  OK (0x7141, .dx = text ("our files\\*e*"), .si = 1);
  SAME (found ("our files\\*", 0), "b.c");
}

TEST (long_names, attributes_and_times_go_by_name)
{
  start_with_files ();

  const uint16_t name = text ("my files\\read me.first.txt");

  OK (0x7143, .bx = 3, .cx = TIME, .di = DATE, .dx = name);
  OK (0x7143, .bx = 1, .cx = 0x21, .dx = name);
  OK (0x7143, .bx = 0, .dx = name);
  EQ (R.cx, 0x21);
  EQ (DOS (0x7143, .bx = 2, .dx = name), 5);
  OK (0x7143, .bx = 4, .dx = name);
  cr_assert (R.cx == TIME && R.di == DATE);
  OK (0x714E, .dx = name, .si = 1, .di = BUFFER);
  EQ (long_at (DATA, BUFFER + 0x14), DATE << 16 | TIME);
  EQ (DOS (0x7143, .bx = 9, .dx = name), -1);
}

TEST (long_names, a_path_has_three_true_names)
{
  static const char *const names[]
      = { "C:\\MYFILE~1\\read me.first.txt", "C:\\MYFILE~1\\README~1.TXT",
          "C:\\My Files\\Read me.first.txt" };

  start_with_files ();
  for (size_t form = 0; form < G_N_ELEMENTS (names); form++)
    {
      OK (0x7160, .cx = form, .si = text ("myfile~1/./read me.first.txt"), .di = BUFFER);
      SAME (data (BUFFER), names[form]);
    }
  EQ (DOS (0x7160, .cx = 2, .si = text ("absent"), .di = BUFFER), -2);
}

TEST (long_names, volumes_times_and_short_names)
{
  boot ("msdos-7.10");
  OK (0x71A0, .cx = 32, .dx = text ("C:\\"), .di = BUFFER);
  cr_assert (R.bx & 0x4000 && R.cx == 255 && R.dx >= 259);
  SAME (data (BUFFER), "FAT");
  OK (0x71A7, .bx = 150 << 8 | 1, .cx = TIME, .dx = DATE, .di = BUFFER);
  EQ (long_at (DATA, BUFFER) | (int64_t) long_at (DATA, BUFFER + 4) << 32, 125912558475000000);
  OK (0x71A7, .si = BUFFER);
  cr_assert (R.cx == TIME && R.dx == DATE && R.bx == 150 << 8);
  OK (0x71A8, .dx = 0x0100, .si = text ("a long+name.x.html"), .di = BUFFER);
  SAME (data (BUFFER), "ALONG_NA.HTM");
  OK (0x71A8, .si = text ("a.c"), .di = BUFFER);
  BYTES (data (BUFFER), "A       C  ");
  EQ (DOS (0x71AA), -0x7100);
}
