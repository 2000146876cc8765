/* DOS's tables in guest memory: what a program stores in them counts, and none of it is trusted. */
#include "tests/support/guest.h"

enum
{
  SFT_SIZE = 0x3B,
  SFT_MODE = 0x02,
  SFT_POSITION = 0x15,
  CDS_SIZE = 0x58,
  CDS_FLAGS = 0x43,
  CDS_DPB = 0x45,
  CDS_ROOT = 0x4F,
  LISTS_FILES = 0x04,
  LISTS_NUL = 0x22,
  LISTS_JOINS = 0x34,
  BLOCK = 0x6000 /* in DATA */
};

static uint8_t *
follow (const uint8_t *pointer)
{
  return machine_at (pc, (uint16_t) (pointer[2] | pointer[3] << 8),
                     (uint16_t) (pointer[0] | pointer[1] << 8));
}

static void
point (uint8_t *pointer, uint16_t offset)
{
  memcpy (pointer, (uint16_t[]){ offset, DATA }, 4);
}

static uint8_t *
lists (void)
{
  DOS (0x5200);
  return machine_at (pc, R.es, R.bx);
}

static uint8_t *
entry_of (int handle)
{
  INT (0x2F, 0x1216, .bx = *machine_at (pc, current_psp (), 0x18 + handle));
  return machine_at (pc, R.es, R.di);
}

static uint8_t *
cds_of (char letter)
{
  return follow (lists () + 0x16) + (letter - 'A') * CDS_SIZE;
}

static const char *
true_name (const char *name)
{
  OK (0x6000, .si = text (name), .di = BUFFER);
  return data (BUFFER);
}

static const char *
directory_of (char letter)
{
  OK (0x4700, .dx = letter - 'A' + 1, .si = BUFFER);
  return data (BUFFER);
}

TEST (patches, an_entry_is_the_position_mode_and_count)
{
  start ();
  put_file ("F", "0123456789");

  const int handle = open_file ("F", 0);
  uint8_t *entry = entry_of (handle);

  SAME (read_text (handle, 2), "01");
  SAME (read_text (handle, 1), "2"); /* by the fast path */
  EQ (entry[SFT_POSITION], 3);
  entry[SFT_POSITION] = 7;
  SAME (read_text (handle, 1), "7");
  EQ (write_text (handle, "x"), -5);
  entry[SFT_MODE] = 2;
  EQ (write_text (handle, "xyz"), 3);
  EQ (entry[0x11], 11);
  entry[SFT_MODE] = 0;
  EQ (write_text (handle, "x"), -5);

  entry[0]++;
  *machine_at (pc, current_psp (), 0x18 + 9) = *machine_at (pc, current_psp (), 0x18 + handle);
  OK (0x3E00, .bx = handle);
  EQ (DOS (0x4201, .bx = 9), 11);
  entry[0] = 0;
  EQ (DOS (0x4201, .bx = 9), -6);
  EQ (open_file ("F", 0), handle);
  EQ (entry[0], 1);
  SAME (host_file ("F"), "01234567xyz");
}

TEST (patches, a_block_of_entries_can_be_added_and_exchanged)
{
  create ();
  set ("files", "8");
  start ();
  put_file ("A", "aaa");
  put_file ("B", "bbb");
  for (int i = 0; i < 3; i++)
    open_file ("NUL", 0);
  EQ (open_file ("A", 0), -4);
  point (follow (lists () + LISTS_FILES), BLOCK);
  memcpy (data (BLOCK), "\xFF\xFF\xFF\xFF\1", 6);

  /* As Windows does for each virtual machine. */
  const int first = open_file ("A", 0);
  uint8_t saved[SFT_SIZE];

  memcpy (saved, data (BLOCK + 6), sizeof saved);
  memset (data (BLOCK + 6), 0, sizeof saved);
  SAME (read_text (open_file ("B", 0), 9), "bbb");
  memcpy (data (BLOCK + 6), saved, sizeof saved);
  SAME (read_text (first, 9), "aaa");
}

TEST (patches, a_position_outlives_a_change_of_layout)
{
  start ();
  put_file ("F", "0123456789");

  const int handle = open_file ("F", 0);
  uint8_t *old = entry_of (handle);

  old[SFT_POSITION] = 4;
  set ("dos", "msdos-3.30");
  entry_of (handle)[SFT_POSITION]++;
  SAME (read_text (handle, 1), "5");
  EQ (old[SFT_POSITION], 6);
}

TEST (patches, a_letter_can_stand_for_a_directory)
{
  start ();
  put_file ("OUT/SUB/F", "in");

  uint8_t *cds = cds_of ('E');

  memcpy (cds, "C:\\OUT", 7);
  memcpy (cds + CDS_DPB, cds_of ('C') + CDS_DPB, 4);
  cds[CDS_FLAGS + 1] = 0x50;
  cds[CDS_ROOT] = 6;
  SAME (true_name ("e:\\"), "C:\\OUT");
  SAME (read_text (open_file ("E:\\SUB\\F", 0), 9), "in");
  EQ (open_file ("E:..\\OUT\\SUB\\F", 0), -3);
  OK (0x3B00, .dx = text ("E:SUB"));
  SAME (directory_of ('E'), "SUB");
  SAME (directory_of ('C'), "");
  EQ (DOS_ERROR (0x3A00, .dx = text ("C:\\OUT\\SUB")), 0x10);
  DOS (0x0E00, .dx = 4);
  EQ (DOS_AL (0x0F00, .dx = fcb_named (FCB, "F")), 0);
  EQ (*data (FCB), 5);
  OK (0x4409, .bx = 5);
  EQ (R.dx & 0x8000, 0x8000);
  cr_expect_neq (DOS (0x3600, .dx = 5), 0xFFFF);
  cds[CDS_FLAGS + 1] = 0;
  EQ (open_file ("E:F", 0), -3);
}

TEST (patches, a_drive_can_be_joined_to_a_directory)
{
  mount_image ('A', 360, NULL);
  start ();
  put_file ("JOINED.TXT", "not it");
  OK (0x3900, .dx = text ("A:SUB"));
  memcpy (cds_of ('A'), "C:\\JOIN", 8);
  cds_of ('A')[CDS_FLAGS + 1] |= 0x20;
  lists ()[LISTS_JOINS] = 1;
  SAME (true_name ("\\join\\sub\\x"), "A:\\SUB\\X");
  SAME (true_name ("\\joined.txt"), "C:\\JOINED.TXT");
  EQ (DOS_ERROR (0x3B00, .dx = text ("A:SUB")), 3);
  OK (0x3B00, .dx = text ("JOIN\\SUB"));
  SAME (directory_of ('C'), "JOIN\\SUB");
  SAME (true_name ("..\\..\\x"), "C:\\X");
}

TEST (patches, the_segment_is_laid_out_as_mscdex_expects)
{
  start ();
  DOS (0x5200);

  const uint16_t segment = R.es;

  EQ (word_at (segment, 4), 1);
  EQ (R.bx, 0x26);
  EQ (word_at (segment, 0x330), current_psp ());
}

TEST (patches, a_drive_can_be_disabled)
{
  mount_image ('A', 360, NULL);
  start ();
  OK (0x5F08);
  EQ (create_file ("A:F"), -3);
  EQ (cds_of ('A')[CDS_FLAGS + 1], 0);
  OK (0x5F07);
  EQ (create_file ("A:F"), 5);
  EQ (DOS_ERROR (0x5F07, .dx = 1), 0x0F);
}

TEST (patches, a_spoiled_directory_leads_nowhere_else)
{
  start ();
  put_file ("../SECRET", "");
  memcpy (cds_of ('C'), "C:\\..", 6);
  cr_expect_lt (open_file ("SECRET", 0), 0);
  memset (cds_of ('C'), '/', CDS_FLAGS);
  cds_of ('C')[CDS_ROOT] = 0xFF;
  SAME (true_name ("x"), "C:\\X");
}

TEST (patches, chains_that_loop_give_errors)
{
  start ();
  point (lists () + LISTS_NUL, BLOCK);
  point ((uint8_t *) data (BLOCK), BLOCK);
  EQ (open_file ("ABSENT", 0), -2);
  EQ (write_text (create_file ("CON"), "x"), 1);
  SAME (host_file ("CON"), "(none)");
  point (lists () + LISTS_FILES, BLOCK);
  EQ (open_file ("NUL", 0), -4);
  EQ (write_text (1, "x"), -6);
}

TEST (patches, a_pop_up_program_leaves_a_half_typed_line_alone)
{
  boot_at_console ("msdos-5.00");
  hook (0x28);
  *data (BUFFER) = *data (BUFFER + 0x100) = 20;
  TYPE (DOSPLUG_CONSOLE, "out");
  DOS (0x0A00, .dx = BUFFER);
  EQ (result, DOSPLUG_WAITING);

  const DosplugRegisters waiting = R;

  TYPE (DOSPLUG_CONSOLE, "inner\r");
  DOS (0x0A00, .dx = BUFFER + 0x100);
  BYTES (data (BUFFER + 0x101), "\5inner\r");
  TYPE (DOSPLUG_CONSOLE, "er\r");
  R = waiting;
  iret ();
  BYTES (data (BUFFER + 1), "\5outer\r");
}

/* INT 2Fh 12xxh with a word on the stack. */
static void
internal (uint16_t ax, uint16_t word)
{
  set_word (R.ss, R.sp, word);
  INT (0x2F, ax);
}

TEST (patches, the_internal_calls_on_text_and_letters)
{
  start ();
  internal (0x1213, 'q');
  EQ (AL, 'Q');
  internal (0x1204, '/');
  EQ (AL, '\\');
  internal (0x1217, 2);
  SAME ((const char *) machine_at (pc, R.ds, R.si), "C:\\");
  internal (0x1217, 26);
  EQ (R.flags & CARRY, CARRY);
  internal (0x121F, 'C');
  SAME ((const char *) machine_at (pc, R.es, R.di), "C:\\");
  INT (0x2F, 0x1225, .si = text ("four"));
  EQ (R.cx, 5);
  EQ (INT (0x2F, 0x121A, .si = text ("d:x")) & 0xFF, 4);
  SAME (data (R.si), "x");
  INT (0x2F, 0x121C, .si = text ("\1\2\3"), .cx = 3, .dx = 10);
  EQ (R.dx, 16);
  INT (0x2F, 0x121D, .si = text ("\37\34\37"), .dx = 60);
  EQ (R.cx << 8 | R.dx, 2 << 8 | 1);
  INT (0x2F, 0x122C);
  BYTES (machine_at (pc, R.bx, R.ax + 10), "CON     ");
}

TEST (patches, the_internal_calls_on_files)
{
  start ();
  put_file ("F", "0123");

  const int handle = INT (0x2F, 0x1226, .dx = text ("F"));

  EQ (INT (0x2F, 0x1228, .bp = 0x4200, .bx = handle, .dx = 2), 2);
  EQ (INT (0x2F, 0x1229, .bx = handle, .cx = 9, .dx = BUFFER), 2);
  BYTES (data (BUFFER), "23");
  cr_expect_geq (INT (0x2F, 0x1227, .bx = handle), 0);
  EQ (INT (0x2F, 0x1227, .bx = handle), -6);
  EQ (INT (0x2F, 0x122D), 6);
}
