/* 5Eh and 5Fh. */
#include "tests/support/guest.h"

static void
start_with_share (void)
{
  prepare ();
  put_file ("../public/f", "shared");
  EQ (set ("net-share", keep (g_strconcat ("pub=", host_path ("../public"), NULL))), DOSPLUG_OK);
  start ();
}

static int
attach (const char *local, const char *remote)
{
  return DOS_ERROR (0x5F03, .bx = 4, .cx = 77, .si = text (local), .di = text (remote));
}

static int
detach (const char *local)
{
  return DOS_ERROR (0x5F04, .si = text (local));
}

TEST (network, the_machine_has_a_name_and_printer_setups)
{
  set ("machine-name", "DESK");
  start ();
  OK (0x5E00, .dx = BUFFER);
  cr_assert (R.cx >> 8);
  SAME (data (BUFFER), "DESK           ");
  OK (0x5E01, .cx = 0x0107, .dx = text ("LAP            "));
  SAME (API->get (pc->dos, "machine-name"), "LAP");
  OK (0x5E02, .bx = 1, .cx = 3, .si = text ("\033Ex"));
  OK (0x5E03, .bx = 1, .di = FCB);
  EQ (R.cx, 3);
  SAME (data (FCB), "\033Ex");
  EQ (DOS (0x5E02, .cx = 65), -0x57);
}

TEST (network, a_declared_share_can_be_attached_listed_and_detached)
{
  start_with_share ();
  EQ (INT (0x2F, 0x1100), 0x11FF);
  EQ (attach ("n:", "\\\\server\\Pub"), 0);
  SAME (read_text (open_file ("N:F", 0), 9), "shared");
  DOS (0x4409, .bx = 14);
  EQ (R.dx & 0x1000, 0x1000);
  DOS (0x440A, .bx = 5);
  EQ (R.dx & 0x8000, 0x8000);
  OK (0x5F02, .bx = 0, .si = FCB, .di = BUFFER);
  SAME (data (BUFFER), "\\\\DOSPLUG\\C");
  OK (0x5F02, .bx = 1, .si = FCB, .di = BUFFER);
  SAME (data (FCB), "N:");
  SAME (data (BUFFER), "\\\\SERVER\\PUB");
  cr_assert (R.bx == 4 && R.cx == 77);
  EQ (DOS (0x5F02, .bx = 2, .si = FCB, .di = BUFFER), -0x12);
  EQ (detach ("N:"), 0);
  EQ (open_file ("N:F", 0), -3);
  SAME (read_text (5, 1), "(error 6)");
}

TEST (network, nothing_else_can)
{
  start_with_share ();
  EQ (attach ("N:", pc->scratch), 0x43);
  EQ (attach ("N:", "\\\\SERVER\\PUB\\.."), 0x43);
  EQ (attach ("C:", "PUB"), 0x55);
  EQ (attach ("?:", "PUB"), 0x0F);
  EQ (detach ("C:"), 5);
  EQ (detach ("N:"), 0x0F);
}

TEST (network, redirection_can_be_paused)
{
  start_with_share ();
  OK (0x5F01, .bx = 0x0004);
  OK (0x5F00, .bx = 0x0104);
  EQ (R.bx, 0x0004);
  EQ (attach ("N:", "PUB"), 0x48);
  EQ (DOS (0x5F00, .bx = 9), -1);
}
