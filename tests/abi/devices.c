/* The ports, the clock, and countries. */
#include "tests/support/guest.h"

TEST (devices, ports_lead_to_the_hosts_streams)
{
  start ();
  put_file ("D/F", "");
  DOS (0x0400, .dx = 'a');
  write_text (open_file ("D\\COM2.TXT", 1), "b");
  DOS (0x0500, .dx = 'p');
  EQ (write_text (create_file ("\\DEV\\LPT1"), "q\x1Ar"), 1);
  OK (0x4401, .bx = 4, .dx = 0xA0);
  EQ (write_text (4, "\x1A"), 1);
  SAME (shown (DOSPLUG_AUX), "ab");
  SAME (shown (DOSPLUG_PRINTER), "pq\x1A");
  TYPE (DOSPLUG_AUX, "xline\rmore");
  EQ (DOS_AL (0x0300), 'x');
  SAME (read_text (3, 80), "line\r");
}

TEST (devices, a_device_is_no_host_file)
{
  start ();
  put_file ("NUL", "kept");
  put_file ("F", "");
  EQ (write_text (create_file ("NUL"), "gone"), 4);
  cr_expect_lt (DOS (0x4100, .dx = text ("NUL")), 0);
  cr_expect_lt (DOS (0x5600, .dx = text ("F"), .di = text ("NUL")), 0);
  EQ (DOS_AL (0x1300, .dx = fcb_named (FCB, "NUL")), 0xFF);
  SAME (host_file ("NUL"), "kept");
}

TEST (devices, the_ems_driver_opens_if_the_machine_has_it)
{
  start ();
  EQ (open_file ("EMMXXXX0", 0), -2);
  hook (0x67);
  memcpy (machine_at (pc, HANDLERS, 10), "EMMXXXX0", 8);
  EQ (open_file ("EMMXXXX0", 0), 5);
  EQ (DOS_AL (0x4407, .bx = 5), 0xFF);
}

TEST (devices, a_printer_keeps_its_iteration_count)
{
  start ();
  OK (0x4410, .bx = 4, .cx = 0x0545);
  EQ (DOS (0x4410, .bx = 3, .cx = 0x0545), -1);
  OK (0x440C, .bx = 4, .cx = 0x0545, .dx = text ("AB"));
  OK (0x440C, .bx = 4, .cx = 0x0565, .dx = BUFFER);
  SAME (data (BUFFER), "AB");
}

static int64_t now = 825638398250000; /* Thursday 29 February 1996, 23:59:58.25 */

static int64_t
read_clock (void *context G_GNUC_UNUSED)
{
  return now;
}

static void
start_with_clock (void)
{
  prepare ();
  pc->host.clock = read_clock;
  start ();
}

TEST (clock, the_hosts_clock_gives_date_time_and_stamps)
{
  start_with_clock ();
  EQ (DOS_AL (0x2A00), 4);
  cr_assert (R.cx == 1996 && R.dx == 0x021D);
  DOS (0x2C00);
  cr_assert (R.cx == (23 << 8 | 59) && R.dx == (58 << 8 | 25));
  DOS (0x3E00, .bx = create_file ("F"));
  OK (0x4E00, .dx = text ("F"));
  EQ (long_at (DATA, DTA + 22), 16 << 25 | 2 << 21 | 29 << 16 | 23 << 11 | 59 << 5 | 29);
}

TEST (clock, setting_it_keeps_an_offset)
{
  start_with_clock ();
  EQ (DOS_AL (0x2B00, .cx = 1999, .dx = 0x021D), 0xFF);
  EQ (DOS_AL (0x2D00, .cx = 24 << 8), 0xFF);
  EQ (DOS_AL (0x2B00, .cx = 1999, .dx = 0x0C1F), 0);
  EQ (DOS_AL (0x2D00, .cx = 23 << 8), 0);
  now += G_TIME_SPAN_HOUR;
  EQ (DOS_AL (0x2A00), 6);
  cr_assert (R.cx == 2000 && R.dx == 0x0101);
}

TEST (clock, the_clock_device_reads_and_sets_it)
{
  start_with_clock ();
  EQ (open_file ("CLOCK$", 2), 5);
  SAME (read_text (5, 6), "\x0F\x17\x3B\x17\x19\x3A"); /* day 5903, minute, hour, 1/100, second */
  write_text (5, "\1\1\2\3\4\5");
  DOS (0x2C00);
  cr_assert (R.cx == 0x0302 && R.dx == 0x0504);
}

TEST (countries, a_country_has_its_formats)
{
  set ("country", "49");
  set ("codepage", "850");
  start ();
  OK (0x3800, .dx = BUFFER);
  EQ (R.bx, 49);
  BYTES (data (BUFFER), "\1\0DM\0\0\0.\0,\0");
  OK (0x3831, .dx = 0xFFFF);
  OK (0x6501, .bx = 0xFFFF, .cx = 41, .dx = 0xFFFF, .di = BUFFER);
  BYTES (data (BUFFER), "\1\x26\0\x31\0\x52\3");
  OK (0x6601);
  EQ (R.bx, 850);
}

TEST (countries, the_code_page_decides_case_and_names)
{
  set ("codepage", "866");
  start ();
  put_file ("да.txt", "yes");
  SAME (read_text (open_file ("\x84\xA0.TXT", 0), 9), "yes");
  DOS (0x6520, .dx = 0xA0);
  EQ (R.dx, 0x80);
  DOS (0x6522, .dx = text ("a\xE0"));
  SAME (data (R.dx), "A\x90");
  DOS (0x6521, .cx = 1, .dx = text ("ab"));
  SAME (data (R.dx), "Ab");
  EQ (DOS (0x6523, .dx = 'y'), 1);
  OK (0x6502, .bx = 0xFFFF, .cx = 5, .dx = 0xFFFF, .di = BUFFER);
  EQ (*machine_at (pc, word_at (DATA, BUFFER + 3), word_at (DATA, BUFFER + 1) + 2 + 0x20), 0x80);
}
