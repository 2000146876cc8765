/* What the recorded kernels have that no probe shows: how programs tell them apart, SHARE's rules
 * between processes, and the calls that utilities need. */
#include "tests/support/guest.h"

static void
boot_with_share (const char *personality)
{
  prepare ();
  set ("share", "on");
  set ("dos", personality);
  start ();
  put_file ("F", "0123456789");
}

TEST (kernels, dr_dos_answers_4452h)
{
  boot ("drdos-6.0");
  EQ (DOS (0x3000), 31 << 8 | 3);
  EQ (DOS (0x4452, .flags = CARRY), 0x1067);
  boot ("msdos-3.30");
  EQ (DOS (0x4452), -1);
}

TEST (kernels, freedos_answers_30h_and_33ffh)
{
  boot ("freedos-1.4");
  EQ (DOS (0x3000), 10 << 8 | 7);
  EQ (R.bx >> 8, 0xFD);
  DOS (0x33FF);
  HAS ((const char *) machine_at (pc, R.dx, R.ax), "FreeDOS kernel 2043");
  boot ("msdos-7.10");
  EQ (DOS (0x33FF), 0x33FF);
}

TEST (kernels, turning_a_group_on_brings_no_other_vendor_s_calls)
{
  prepare ();
  put_file ("my.dos", "[personality]\nbase = msdos-5.00\n[calls]\n44h = on\n");
  EQ (set ("dos", host_path ("my.dos")), DOSPLUG_OK);
  start ();
  EQ (DOS (0x4452), -1);
}

TEST (kernels, dos_4_takes_extended_attributes)
{
  boot ("msdos-4.00");
  OK (0x5704, .bx = create_file ("F"), .di = BUFFER);
  EQ (DOS (0x5704, .bx = 19), -6);
}

TEST (kernels, a_drive_can_be_disabled_and_enabled)
{
  boot ("msdos-5.00");
  put_file ("F", "");
  OK (0x5F08, .dx = 2);
  EQ (open_file ("C:\\F", 0), -3);
  OK (0x5F07, .dx = 2);
  EQ (open_file ("C:\\F", 0), 5);
  EQ (DOS (0x5F07, .dx = 16), -0x0F);
}

TEST (kernels, a_lock_is_its_process_s)
{
  boot_with_share ("msdos-6.22");
  open_file ("F", 0x42);
  OK (0x5C00, .bx = 5, .di = 4);
  exec ("CHILD.COM");
  EQ (DOS (0x5C01, .bx = 5, .di = 4), -0x21);
  cr_expect_lt (DOS (0x3F00, .bx = 5, .cx = 1, .dx = BUFFER), 0);
  cr_expect_lt (write_text (5, "x"), 0);
  DOS (0x4C00);
  SAME (read_text (5, 2), "01");
  OK (0x5C01, .bx = 5, .di = 4);
}

TEST (kernels, in_dr_dos_a_lock_is_its_file_s)
{
  boot_with_share ("drdos-6.0");
  open_file ("F", 0x42);
  OK (0x5C00, .bx = 5, .di = 4);
  exec ("CHILD.COM");
  SAME (read_text (5, 2), "01");
  OK (0x5C01, .bx = 5, .di = 4);
}

TEST (kernels, readers_agree_from_dos_7)
{
  boot_with_share ("msdos-7.10");
  open_file ("F", 0x00);
  EQ (open_file ("F", 0x40), 6);
  cr_expect_lt (DOS (0x716C, .bx = 0x42, .dx = 1, .si = text ("F")), 0);
  boot_with_share ("msdos-6.22");
  open_file ("F", 0x00);
  cr_expect_lt (open_file ("F", 0x40), 0);
}

TEST (kernels, a_server_lists_and_closes_files)
{
  boot_with_share ("msdos-5.00");
  open_file ("F", 0x42);
  OK (0x5C00, .bx = 5, .di = 4);
  OK (0x5D05);
  SAME ((const char *) machine_at (pc, R.es, R.di), "C:\\F");
  EQ (R.cx, 1);
  EQ (DOS (0x5D05, .bx = 1), -0x12);
  memcpy (data (BUFFER), (uint16_t[]){ 0, 0, 0, text ("C:\\F"), 0, 0, DATA }, 14);
  OK (0x5D02, .dx = BUFFER);
  EQ (DOS (0x5D05), -0x12);
  open_file ("F", 0x42);
  set_word (DATA, BUFFER + 20, current_psp () + 1);
  OK (0x5D04, .dx = BUFFER);
  OK (0x5D05);
  OK (0x5D03, .dx = BUFFER);
  EQ (DOS (0x5D05), -0x12);
}

TEST (kernels, long_name_calls_know_devices)
{
  boot ("msdos-7.10");
  OK (0x4400, .bx = DOS (0x716C, .bx = 2, .dx = 0x12, .si = text ("\\dev\\nul.text")));
  EQ (R.dx & 0x84, 0x84);
  OK (0x714E, .dx = text ("nul"), .di = BUFFER);
  EQ (*data (BUFFER), 0x40);
  EQ (DOS (0x7141, .dx = text ("nul")), -5);
  EQ (DOS (0x7143, .dx = text ("nul")), -2);
  EQ (DOS (0x713B, .dx = text ("nul")), -3);
  SAME (host_file ("nul.text"), "(none)");
}

TEST (kernels, long_name_calls_keep_capitals)
{
  boot ("msdos-7.10");
  OK (0x7139, .dx = text ("UP"));
  OK (0x716C, .bx = 2, .dx = 0x10, .si = text ("UP\\A.TXT"));
  cr_expect (g_file_test (host_path ("UP/A.TXT"), G_FILE_TEST_EXISTS));
  OK (0x7160, .si = text ("up\\Some Name"), .di = BUFFER);
  SAME (data (BUFFER), "C:\\UP\\Some Name");
}
