/* The three ways to change personality, and what survives. */
#include "tests/support/guest.h"

#define BUILT_IN 12
#define IN_FORCE API->get (pc->dos, "dos")

TEST (swapping, nothing_that_a_program_holds_is_lost)
{
  set ("share", "on");
  start ();
  put_file ("D/A", "0123456789");
  put_file ("D/B", "");
  put_file ("D/TSR.COM", "\xC3");
  OK (0x3B00, .dx = text ("D"));
  open_file ("A", 0x42);
  open_file ("A", 0x42);
  SAME (read_text (5, 2), "01");
  OK (0x5C00, .bx = 5, .dx = 8, .di = 2);
  EQ (exec ("TSR.COM"), 0);

  const uint16_t resident = current_psp ();

  hook (0x60);
  DOS (0x3100, .dx = 0x20);
  DOS (0x1A00, .dx = DTA);
  OK (0x4E00, .dx = text ("?"));

  const char first_found = *data (DTA + 30);
  const uint16_t block = DOS (0x4800, .bx = 1);

  for (int i = 0; i < BUILT_IN; i++)
    {
      INT (0x2F, 0xD503, .cx = i, .di = FCB);
      EQ (set ("dos", data (FCB)), DOSPLUG_OK);
    }
  SAME (IN_FORCE, "freedos-1.4");
  SAME (read_text (5, 2), "23");
  EQ (DOS (0x5C00, .bx = 6, .dx = 8, .di = 1), -0x21);
  OK (0x4F00);
  EQ (*data (DTA + 30), 'A' + 'B' - first_found);
  OK (0x4900, .es = block);
  SAME (API->get (pc->dos, "cwd"), "C:\\D");
  EQ (word_at (resident - 1, 1), resident);
  EQ (word_at (0, 0x60 * 4 + 2), HANDLERS);
}

TEST (swapping, a_guest_can_ask_even_under_dos_1)
{
  boot ("msdos-1.25");
  EQ (INT (0x2F, 0xD500), 0xD5FF);
  EQ (R.bx, 0x4450);
  EQ (INT (0x2F, 0xD502, .dx = text ("os2")), -2);
  cr_assert_geq (INT (0x2F, 0xD502, .dx = text ("MSDOS-6.22")), 0);
  EQ (DOS (0x3000), 22 << 8 | 6);
  INT (0x2F, 0xD501, .di = BUFFER);
  SAME (data (BUFFER), "msdos-6.22");
  EQ (INT (0x2F, 0xD503, .cx = BUILT_IN, .di = BUFFER), -0x12);
}

TEST (swapping, a_program_has_its_own_from_exec_to_end)
{
  set ("dos-for", "old=msdos-3.30");
  set ("dos-for", "NEW.COM=msdos-7.10");
  start ();
  exec ("OLD.COM");
  EQ (DOS (0x3000), 30 << 8 | 3);
  DOS (0x4A00, .es = current_psp (), .bx = 0x1000);
  exec ("PLAIN.COM");
  SAME (IN_FORCE, "msdos-3.30");
  DOS (0x4C00);
  exec ("NEW.COM");
  EQ (DOS (0x3000), 10 << 8 | 7);
  DOS (0x3100, .dx = 0x10);
  SAME (IN_FORCE, "msdos-3.30");
  DOS (0x4C00);
  EQ (DOS (0x3000), 5);
}

TEST (swapping, so_has_the_first_program)
{
  set ("dos-for", "OLD=msdos-2.11");
  put_file ("OLD.COM", "\xC3");
  EQ (machine_start (pc, "OLD", ""), DOSPLUG_OK);
  EQ (DOS (0x3000), 11 << 8 | 2);
}

TEST (swapping, a_pending_call_ends_under_the_old_one)
{
  boot_at_console ("msdos-5.00");
  DOS (0x3F00, .cx = 9, .dx = BUFFER);
  EQ (set ("dos", "msdos-1.25"), DOSPLUG_OK); /* which has no 3Fh */
  iret ();
  SAME (IN_FORCE, "msdos-5.00");
  TYPE (DOSPLUG_CONSOLE, "a\r");
  EQ (iret (), 3);
  SAME (IN_FORCE, "msdos-1.25");
}

TEST (swapping, a_pending_call_may_also_end_by_ctrl_c)
{
  boot_at_console ("msdos-5.00");
  set ("dos-for", "OLD=msdos-3.30");
  exec ("OLD.COM");
  DOS (0x0800);
  set ("dos", "msdos-6.22");
  TYPE (DOSPLUG_CONSOLE, "\3");
  iret ();
  SAME (IN_FORCE, "msdos-5.00"); /* the swap was the child's, and has ended with it */
  exec ("PLAIN.COM");
  DOS (0x0800);
  set ("dos", "msdos-6.22");
  TYPE (DOSPLUG_CONSOLE, "\3");
  iret ();
  EQ (DOS (0x3000), 22 << 8 | 6);
}
