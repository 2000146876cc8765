/* CD-ROM drives: MSCDEX and its driver. */
#include "tests/support/guest.h"

enum
{
  DRIVE_E = 4,
  REQUEST = 0x0300
};

static void
start_with_discs (void)
{
  create ();
  put_file ("../disc/data/intro.fli", "12345");
  EQ (API->mount (pc->dos, 'E', host_path ("../disc"), "cdrom,label=GAME"), DOSPLUG_OK);
  EQ (API->mount (pc->dos, 'G', host_path ("../disc/data"), "cdrom"), DOSPLUG_OK);
  start ();
}

/* Gives the request's status. */
static int
request (uint8_t command, uint8_t question)
{
  memset (data (REQUEST), 0, 27);
  data (REQUEST)[2] = (char) command;
  set_word (DATA, REQUEST + 14, BUFFER);
  set_word (DATA, REQUEST + 16, DATA);
  set_word (DATA, REQUEST + 18, 1);
  set_word (DATA, REQUEST + 20, 16);
  set_word (DATA, BUFFER, question);
  cr_assert_geq (INT (0x2F, 0x1510, .bx = REQUEST, .cx = DRIVE_E), 0);
  return word_at (DATA, REQUEST + 3);
}

TEST (cdrom, without_one_mscdex_is_not_there)
{
  start ();
  INT (0x2F, 0x1500);
  EQ (R.bx, 0);
  INT (0x2F, 0x150B, .cx = 2);
  EQ (R.bx, 0);
}

TEST (cdrom, mscdex_lists_the_drives)
{
  start_with_discs ();
  INT (0x2F, 0x1500);
  cr_assert (R.bx == 2 && R.cx == DRIVE_E);
  INT (0x2F, 0x150D, .bx = BUFFER);
  BYTES (data (BUFFER), "\4\6\0");
  cr_assert (INT (0x2F, 0x150B, .cx = DRIVE_E) && R.bx == 0xADAD);
  cr_assert (!INT (0x2F, 0x150B, .cx = 2) && R.bx == 0xADAD);
  INT (0x2F, 0x1501, .bx = BUFFER);
  EQ (*data (BUFFER + 5), 1);
  BYTES (machine_at (pc, word_at (DATA, BUFFER + 3), (uint16_t) (word_at (DATA, BUFFER + 1) + 10)),
         "MSCD001 \0\0\5\2");
  set_word (R.ss, R.sp, 0xDADA);
  EQ (INT (0x2F, 0x1100), 0x11FF);
  EQ (word_at (R.ss, R.sp), 0xADAD);
  EQ (DOS (0x3C00, .dx = text ("E:NEW")), -5);
}

TEST (cdrom, a_directory_has_a_descriptor_and_entries)
{
  start_with_discs ();
  EQ (INT (0x2F, 0x1505, .bx = BUFFER, .cx = DRIVE_E), 1);
  BYTES (data (BUFFER), "\1CD001\1");
  BYTES (data (BUFFER + 40), "GAME  ");
  EQ (INT (0x2F, 0x1505, .bx = BUFFER, .cx = DRIVE_E, .dx = 1), 0xFF);
  EQ (INT (0x2F, 0x1505, .bx = BUFFER, .cx = 2), -15);
  EQ (INT (0x2F, 0x1508, .bx = BUFFER, .cx = DRIVE_E, .dx = 1, .si = 0x7000), -21);
  EQ (INT (0x2F, 0x150F, .bx = text ("\\data\\intro.fli"), .cx = DRIVE_E, .si = DATA, .di = FCB),
      1);
  BYTES (data (FCB + 10), "\5\0\0\0\0\0\0\5");
  BYTES (data (FCB + 32), "\x0BINTRO.FLI;1");
  EQ (INT (0x2F, 0x150F, .bx = text ("\\DATA"), .cx = 0x100 + DRIVE_E, .si = DATA, .di = FCB), 1);
  EQ (*data (FCB + 0x12), 2);
  SAME (data (FCB + 0x18), "DATA");
  EQ (INT (0x2F, 0x150F, .bx = text ("\\NONE"), .cx = DRIVE_E, .si = DATA, .di = FCB), -2);
}

TEST (cdrom, the_driver_has_one_data_track)
{
  start_with_discs ();
  EQ (request (0x03, 0x0A), 0x0100);
  BYTES (data (BUFFER), "\x0A\1\1\0\2\x4A");
  EQ (request (0x03, 0x0B), 0x0100);
  EQ (*data (BUFFER + 6), 0x40);
  EQ (request (0x03, 0x55), 0x8103);
  EQ (request (0x80, 0), 0x0100);
  BYTES (data (BUFFER), "\1CD001");
  EQ (request (0x84, 0), 0x0100);
  EQ (request (0x86, 0), 0x8103);
}
