/* Each difference between personalities, shown on both sides of it. */
#include "tests/support/guest.h"

#define DOS_1 "msdos-1.25"
#define PLUS_1 "dosplus-1.2"
#define PLUS "dosplus-2.1"
#define DOS_2 "msdos-2.11"
#define DOS_3 "msdos-3.30"
#define DOS_4 "msdos-4.00"
#define DOS_5 "msdos-5.00"
#define DOS_6 "msdos-6.22"
#define DOS_7 "msdos-7.10"

/* The expression is tried on a fresh machine under each, with a file D\F and a file F. */
#define DIFFER(expression, one, value, other, other_value)                                         \
  do                                                                                               \
    {                                                                                              \
      furnish (one);                                                                               \
      EQ ((expression), value);                                                                    \
      furnish (other);                                                                             \
      EQ ((expression), other_value);                                                              \
    }                                                                                              \
  while (0)

static void
furnish (const char *personality)
{
  boot (personality);
  put_file ("D/F", "");
  put_file ("F", "");
}

TEST (personalities, versions)
{
  DIFFER (DOS (0x3000), DOS_1, 0x3000, DOS_2, 11 << 8 | 2);
  DIFFER (DOS (0x3000), PLUS, 11 << 8 | 2, DOS_3, 30 << 8 | 3);
  DIFFER (DOS (0x3000), DOS_4, 4, DOS_5, 5);
  DIFFER (DOS (0x3000), DOS_6, 22 << 8 | 6, DOS_7, 10 << 8 | 7);
  DIFFER ((DOS (0x3000), R.bx >> 8), DOS_3, 0x00, DOS_4, 0xFF);
  DIFFER ((DOS (0x3306), R.bx), DOS_4, 0, DOS_6, 22 << 8 | 6);
  DIFFER (DOS_AL (0x3306), DOS_4, 0xFF, DOS_5, 0x06);
  DIFFER ((set_word (current_psp (), 0x40, 0x1F03), DOS (0x3000)), DOS_4, 4, DOS_5, 0x1F03);
  DIFFER ((DOS (0x3001), R.bx >> 8), DOS_4, 0xFF, DOS_5, 0);
}

TEST (personalities, quirks_of_files)
{
  DIFFER (open_file ("F", 0x40), DOS_2, -0x0C, DOS_3, 5);
  DIFFER (open_file ("X\\F", 0), DOS_2, -2, DOS_3, -3);
  DIFFER (create_file ("X\\F"), DOS_2, -5, DOS_3, -3);
  DIFFER (DOS (0x4100, .dx = text ("X\\F")), DOS_2, -2, DOS_3, -3);
  DIFFER (open_file ("F*", 0), DOS_2, -3, DOS_3, -2);
  DIFFER (DOS_ERROR (0x4E00, .cx = 8, .dx = text ("F")), DOS_2, 0, DOS_3, 0x12);
  DIFFER ((DOS (0x4E00, .dx = text ("NUL")), *data (DTA + 21)), DOS_2, 0, DOS_3, 0x40);
  DIFFER (DOS (0x5600, .dx = text ("D"), .di = text ("E")) < 0, DOS_2, true, DOS_3, false);
  DIFFER ((DOS (0x3703), open_file ("NUL", 0)), DOS_2, -2, DOS_3, 5);
  DIFFER ((DOS (0x3703), DOS (0x3702), R.dx), DOS_2, 0, DOS_3, 0xFF);
  DIFFER ((DOS (0x1B00), word_at (R.ds, R.bx) == 0xFFF8), DOS_1, true, DOS_2, false);
}

TEST (personalities, an_fcb_search_for_the_label_finds_no_file_even_in_dos_2)
{
  furnish (DOS_2);
  fcb_named (FCB + 7, "*.*");
  memcpy (data (FCB), "\xFF\0\0\0\0\0\x08", 7);
  EQ (DOS_AL (0x1100, .dx = FCB), 0xFF);
}

static bool
exec_keeps_si (void)
{
  put_file ("A.COM", "\xC3");
  DOS (0x4B00, .bx = BUFFER, .dx = text ("A.COM"), .si = 0x1234);
  DOS (0x4C00);
  return R.si == 0x1234;
}

static bool
child_has (uint16_t segment, size_t size, const char *name)
{
  return memmem (machine_at (pc, segment, 0), size, name, strlen (name));
}

TEST (personalities, quirks_of_processes)
{
  DIFFER (exec_keeps_si (), DOS_2, false, DOS_3, true);
  DIFFER ((exec ("CHILD.COM"), child_has (word_at (R.ds, 0x2C), 64, "CHILD.COM")), DOS_2, false,
          DOS_3, true);
  DIFFER ((exec ("CHILD.COM"), child_has (R.ds - 1, 16, "CHILD")), DOS_3, false, DOS_4, true);
  DIFFER (DOS_ERROR (0x5801, .bx = 3), DOS_4, 0, DOS_5, 1);
}

TEST (personalities, quirks_of_settings)
{
  DIFFER ((*data (FCB + 31) = 1, DOS (0x3800, .dx = FCB), *data (FCB + 31)), DOS_2, 0, DOS_3, 1);
  DIFFER (DOS (0x3863, .dx = BUFFER), DOS_2, -2, DOS_3, -1);
  DIFFER ((DOS (0x3701, .dx = '-'), DOS (0x3700), R.dx), DOS_4, '-', DOS_5, '/');
}

TEST (personalities, the_notes_on_dos_plus)
{
  DIFFER (DOS_AL (0x0E00, .dx = 2), PLUS, 5, DOS_2, 26);
  DIFFER ((DOS (0x2E01), DOS_AL (0x5400)), PLUS, 0, DOS_2, 1);
  DIFFER ((DOS (0x3301, .dx = 1), DOS (0x3300), R.dx), PLUS, 0, DOS_2, 1);
  DIFFER (DOS_ERROR (0x3801, .dx = 0xFFFF), PLUS, 1, DOS_2, 0);
  DIFFER ((TYPE (DOSPLUG_STDIN, "x"), DOS (0x3E00), DOS (0x3F00, .cx = 1)), PLUS, 1, DOS_2, -6);
  DIFFER (DOS_ERROR (0x4E00, .cx = 8, .dx = text ("F")), PLUS, 0x12, DOS_2, 0);
  DIFFER (DOS_ERROR (0x4400), PLUS, 1, DOS_2, 0);
  boot (PLUS);
  OK (0x4406);
  OK (0x4407);
  for (int ah = 0x58; ah <= 0xFF; ah++)
    EQ (DOS (ah << 8 | 1), -1);
}

TEST (personalities, where_the_notes_overrule_dos_plus_1)
{
  DIFFER (DOS_ERROR (0x4400), PLUS, 1, PLUS_1, 0);
  DIFFER (DOS_ERROR (0x4100, .dx = text ("F*")) != 0, PLUS, true, PLUS_1, false);
  DIFFER (DOS_ERROR (0x4E00, .dx = text ("X\\F")), PLUS, 2, PLUS_1, 3);
  DIFFER ((DOS (0x5600, .dx = text ("F"), .di = text ("D\\G")), open_file ("G", 0)), PLUS, -2,
          PLUS_1, 5);
  DIFFER ((DOS (0x4301, .cx = 2, .dx = text ("F")), DOS (0x4300, .dx = text ("F")), R.cx & 2), PLUS,
          2, PLUS_1, 0);
}

static bool unknown;

static void
note_unknown (void *context G_GNUC_UNUSED, const char *line G_GNUC_UNUSED)
{
  unknown = true;
}

static bool
has_call (const char *personality, uint16_t ax)
{
  prepare ();
  pc->host.log = note_unknown;
  start ();
  set ("dos", personality);
  unknown = false;
  DOS (ax, .dx = 0x8000);
  return !unknown;
}

/* `calls` has AX values in hex; "2F00-3100" is each AH from one to the other, "4408-440F" each AL.
 */
static void
only_in (const char *has, const char *lacks, const char *calls)
{
  for (char *at = (char *) calls; *at;)
    {
      const unsigned long first = strtoul (at, &at, 16);
      const unsigned long last = *at == '-' ? strtoul (at + 1, &at, 16) : first;

      for (unsigned long ax = first; ax <= last; ax += last - first < 0x100 ? 1 : 0x100)
        cr_expect (has_call (has, ax) && !has_call (lacks, ax), "%04lX: %s, %s", ax, has, lacks);
    }
}

TEST (personalities, calls_come_and_go)
{
  only_in (DOS_2, DOS_1, "2F00-5800");
  only_in (DOS_2, PLUS, "1F00 3200 3400 3700 4400-4405 4B01 5000-5300 5500 5800");
  only_in (DOS_3, DOS_2, "3302 4408-440F 5900-5C00 5D06 5E00-6200 6400 6501 6601 6700 6800");
  only_in (DOS_4, DOS_3, "3303-3305 6300 6520-6523 6900-6C00");
  only_in (DOS_4, DOS_5, "5702-5704 5D0B 6B00");
  only_in (DOS_5, DOS_4, "3306 4410 4411 4B05 5802 5803");
  only_in (DOS_7, DOS_6, "710D 7139-713B 714E 71A0 7303");
  DIFFER (INT (0x2F, 0x1200), DOS_2, 0x1200, DOS_3, 0x12FF);
  DIFFER (DOS (0x71A0, .dx = text ("C:\\"), .flags = CARRY), DOS_6, -0x7100, DOS_7, 0);
}
