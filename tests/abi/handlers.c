/* DOS calls the guest: INT 23h, 24h, 28h and 29h. */
#include "tests/support/guest.h"

enum
{
  IGNORE,
  RETRY,
  ABORT,
  FAIL
};

static void
press_ctrl_c (void)
{
  boot_at_console ("msdos-5.00");
  hook (0x23);
  TYPE (DOSPLUG_CONSOLE, "\3k");
  DOS (0x0800, .si = 0x1234);
  cr_assert (in_handler (0x23) && R.ax == 0x0800 && R.si == 0x1234);
  SAME (shown (DOSPLUG_CONSOLE), "^C\r\n");
}

TEST (handlers, ctrl_c_has_four_ways_back)
{
  press_ctrl_c ();
  R.flags |= CARRY;
  EQ (iret (), 0x086B);
  press_ctrl_c ();
  R.flags |= CARRY;
  EQ (retf (2), 0x086B);
  press_ctrl_c ();
  EQ (retf (0), 0x086B);
  press_ctrl_c ();
  R.flags |= CARRY;
  retf (0);
  EQ (result, DOSPLUG_EXITED);
  EQ (API->ending (pc->dos, NULL), DOSPLUG_END_CTRL_C);
}

TEST (handlers, ctrl_c_with_no_handler_ends_only_the_child)
{
  boot_at_console ("msdos-5.00");
  exec ("A.COM");
  TYPE (DOSPLUG_CONSOLE, "\3\3");
  EQ (DOS_AL (0x0700), 3);
  DOS (0x0100);
  EQ (result, DOSPLUG_DONE);
  EQ (DOS (0x4D00), 0x0100);
}

TEST (handlers, break_decides_whether_file_calls_look)
{
  boot_at_console ("msdos-5.00");
  hook (0x23);
  TYPE (DOSPLUG_CONSOLE, "\3");
  API->tick (pc->dos);
  EQ (create_file ("F"), 5);
  DOS (0x3301, .dx = 1);
  write_text (5, "once");
  cr_assert (in_handler (0x23));
  EQ (iret (), 4);
  DOS (0x3E00, .bx = 5);
  SAME (host_file ("F"), "once");
}

static void
jam_printer (const char *personality)
{
  boot (personality);
  exec ("A.COM");
  hook (0x24);
  pc->streams[DOSPLUG_PRINTER].failure = DOSPLUG_STREAM_ERROR;
  write_text (4, "page");
  cr_assert (in_handler (0x24));
}

static int
answer (uint8_t choice)
{
  R.ax = choice;
  return iret ();
}

TEST (handlers, a_critical_error_is_described)
{
  jam_printer ("msdos-5.00");
  EQ (R.ax >> 8 & 0xB9, 0xB9); /* a device, writing, with every answer allowed */
  EQ (R.di, 0x0A);
  BYTES (machine_at (pc, R.bp, R.si + 10), "PRN     ");
  EQ (word_at (R.ss, R.sp + 6), 0x4000); /* the caller's AX, BX and CX */
  EQ (word_at (R.ss, R.sp + 8), 4);
  EQ (word_at (R.ss, R.sp + 10), 4);
  EQ (extended_error (), 0x1D);
  DOS (0x3400);
  EQ (word_at (R.es, R.bx - 1), 0x0001); /* in an error, and not in DOS */
}

TEST (handlers, a_critical_error_has_four_answers)
{
  jam_printer ("msdos-5.00");
  EQ (answer (IGNORE), 4);
  jam_printer ("msdos-5.00");
  answer (RETRY);
  cr_assert (in_handler (0x24));
  pc->streams[DOSPLUG_PRINTER].failure = 0;
  EQ (answer (RETRY), 4);
  SAME (shown (DOSPLUG_PRINTER), "page");
  jam_printer ("msdos-5.00");
  EQ (answer (FAIL), -5);
  EQ (extended_error (), 0x53);
  jam_printer ("msdos-5.00");
  answer (ABORT);
  EQ (DOS (0x4D00), 0x0200);
}

TEST (handlers, dos_2_has_no_fail)
{
  jam_printer ("msdos-2.11");
  EQ (R.ax & 0x3800, 0);
  answer (FAIL);
  EQ (DOS (0x4D00), 0x0200);
  jam_printer ("msdos-3.30");
  EQ (answer (FAIL), -5);
}

TEST (handlers, an_error_inside_the_handler_is_not_put_to_it)
{
  jam_printer ("msdos-5.00");
  R.ip = 0x100;
  DOS (0x0500, .dx = 'x');
  EQ (R.ip, 0x100);
}

TEST (handlers, a_handler_may_unwind_the_stack)
{
  jam_printer ("msdos-5.00");
  R.sp += 30;
  R.ip = 0x100;
  EQ (DOS_AL (0x1900), 2);
  write_text (4, "again");
  cr_assert (in_handler (0x24));
}

TEST (handlers, a_swap_waits_for_the_handler)
{
  jam_printer ("msdos-5.00");
  set ("dos", "msdos-2.11");
  EQ (answer (FAIL), -5);
  EQ (DOS (0x3000), 0x0B02);
}

TEST (handlers, a_poll_that_finds_nothing_runs_int_28h)
{
  boot_at_console ("msdos-5.00");
  hook (0x28);
  DOS (0x0B00);
  cr_assert (in_handler (0x28));
  DOS (0x3400);
  EQ (*machine_at (pc, R.es, R.bx), 1);
  EQ (create_file ("F"), 5);
  EQ (iret (), 0x0B00);
  DOS (0x0800);
  cr_assert (memmem (machine_at (pc, R.cs, R.ip), 4, "\xCD\x28", 2));
  DOS (0x3F00, .cx = 1, .dx = BUFFER);
  cr_assert (!memmem (machine_at (pc, R.cs, R.ip), 4, "\xCD\x28", 2));
}

TEST (handlers, a_hooked_int_29h_gets_the_screen)
{
  g_autoptr (GString) seen = g_string_new (NULL);

  boot_at_console ("msdos-5.00");
  INT (0x29, '1');
  write_text (1, "2");
  hook (0x29);
  for (write_text (1, "abc"); in_handler (0x29); iret ())
    g_string_append_c (seen, AL);
  EQ (R.ax, 3);
  SAME (seen->str, "abc");
  SAME (shown (DOSPLUG_CONSOLE), "12");
}
