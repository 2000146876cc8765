/* Users' own personalities. */
#include "tests/support/guest.h"

#define FIXTURE FIXTURES "/version-1.personality"

static DosplugStatus
use (const char *bytes, size_t size)
{
  boot ("msdos-4.00");
  machine_put_file (pc, "mine.ini", bytes, size);
  return set ("dos", host_path ("mine.ini"));
}

static void
expect_the_fixture (const char *bytes, size_t size)
{
  cr_assert_eq (use (bytes, size), DOSPLUG_OK, "%s", API->message (pc->dos));
  SAME (API->get (pc->dos, "dos"), "my-dos");
  EQ (DOS (0x3000), 20 << 8 | 6);
  EQ (R.bx >> 8, 0x42);
  OK (0x4400);
  EQ (DOS (0x4406), -1);
  EQ (DOS (0x5802), -1);
  EQ (DOS_AL (0x0E00, .dx = 2), 5);
  DOS (0x3701, .dx = '-');
  DOS (0x3700);
  EQ (R.dx, '-');
  DOS (0x3200);
  EQ (*machine_at (pc, R.ds, R.bx + 0x16), 0xF8);
}

static GString *
fixture (void)
{
  g_autofree char *contents = NULL;

  cr_assert (g_file_get_contents (FIXTURE, &contents, NULL, NULL));
  return g_string_new (contents);
}

TEST (personality_files, version_1_reads_however_it_is_typed)
{
  g_autoptr (GString) file = fixture ();

  expect_the_fixture (file->str, file->len);
  g_string_ascii_up (file);
  g_string_replace (file, " = ", "\t=", 0);
  g_string_replace (file, "FIVE-DRIVES", "  Five Drives", 0);
  g_string_replace (file, "\n", " \r\n", 0);
  expect_the_fixture (file->str, file->len);
}

TEST (personality_files, and_however_it_is_encoded)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE" };
  g_autoptr (GString) file = fixture ();

  g_string_prepend_unichar (file, 0xFEFF);
  for (size_t i = 0; i < G_N_ELEMENTS (encodings); i++)
    {
      gsize size = 0;
      g_autofree char *bytes = g_convert (file->str, -1, encodings[i], "UTF-8", NULL, &size, NULL);

      expect_the_fixture (bytes, size);
    }
}

TEST (personality_files, a_refusal_has_file_line_and_choices)
{
  static const char *const rows[][2] = {
    { "format = 2", "the choice is 1" },
    { "base = os2", "msdos-6.22" },
    { "colour = red", "base, name, version" },
    { "name = msdos-4.00", "built-in" },
    { "version = six", "3.31" },
    { "oem = 256", "FFh" },
    { "layout = 5", "1, 2, 3, 4" },
    { "base = msdos-3.30", "line 2" },
    { "[colours]", "[quirks]" },
    { "just words", "=" },
    { "[calls]\nF0h = on", "4406h" },
    { "[calls]\n3Dh = maybe", "on, off" },
    { "[quirks]\nslow = on", "five-drives" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      g_autofree char *file = g_strconcat ("[personality]\nbase = msdos-5.00\n", rows[i][0], NULL);

      EQ (use (file, strlen (file)), DOSPLUG_ERROR_INVALID);
      HAS (API->message (pc->dos), strchr (rows[i][0], '\n') ? "mine.ini:4: " : "mine.ini:3: ");
      HAS (API->message (pc->dos), rows[i][1]);
      SAME (API->get (pc->dos, "dos"), "msdos-4.00");
    }
  EQ (use ("", 0), DOSPLUG_ERROR_INVALID);
  HAS (API->message (pc->dos), "needs a base");
  EQ (set ("dos", host_path ("absent.ini")), DOSPLUG_ERROR_NOT_FOUND);
}

TEST (personality_files, a_guest_can_name_a_loaded_one_but_not_a_file)
{
  const char *file = "[personality]\nbase = msdos-3.30\nversion = 3.31";

  EQ (use (file, strlen (file)), DOSPLUG_OK);
  set ("dos", "msdos-5.00");
  INT (0x2F, 0xD503, .cx = 12, .di = BUFFER);
  SAME (data (BUFFER), "mine");
  cr_assert_geq (INT (0x2F, 0xD502, .dx = BUFFER), 0);
  EQ (DOS (0x3000), 31 << 8 | 3);
  EQ (INT (0x2F, 0xD502, .dx = text ("./mine.ini")), -2);
}
