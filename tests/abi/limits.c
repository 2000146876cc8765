/* The limits of docs/calls.md, and what an instance costs. */
#include <malloc.h>

#include "tests/support/guest.h"

static const char *
numbered (int number)
{
  return keep (g_strdup_printf ("F%d", number));
}

/* A sanitizer's allocator is not counted, and then this is always 0. */
static int64_t
heap (void)
{
  const struct mallinfo2 info = mallinfo2 ();

  return (int64_t) (info.uordblks + info.hblkhd);
}

static int
files_that_open (void)
{
  int count = 0;

  start ();
  put_file ("F", "");
  OK (0x6700, .bx = 300);
  while (open_file ("F", 0) > 0)
    count++;
  EQ (R.ax, 4);
  return count;
}

TEST (limits, open_files)
{
  const int usual = files_that_open ();

  cr_assert (usual >= 60 - 5 && usual <= 60 - 3); /* the standard handles have some */
  prepare ();
  set ("files", "255");
  EQ (files_that_open (), usual + 255 - 60);
}

TEST (limits, fcbs_that_are_never_closed_all_keep_working)
{
  start ();
  for (int round = 0; round < 2; round++)
    for (int i = 0; i < 100; i++)
      {
        const uint16_t fcb = BUFFER + i * 40;

        if (round == 0)
          EQ (DOS_AL (0x1600, .dx = fcb_named (fcb, numbered (i))), 0);
        set_word (DATA, fcb + 14, 1);
        *data (DTA) = (char) ('a' + round);
        EQ (DOS_AL (0x1500, .dx = fcb), 0);
      }
  cr_expect_gt (create_file ("HANDLE"), 0);
  DOS (0x4C00);
  for (int i = 0; i < 100; i++)
    SAME (host_file (numbered (i)), "ab");
}

TEST (limits, long_searches_go_with_their_process)
{
  boot ("msdos-7.10");
  exec ("A.COM");
  for (int i = 0; i < 64; i++)
    OK (0x714E, .dx = text ("*"), .di = BUFFER);
  EQ (DOS (0x714E, .dx = text ("*"), .di = BUFFER), -4);
  DOS (0x4C00);
  OK (0x714E, .dx = text ("*"), .di = BUFFER);
}

static int
depth_of_execs (void)
{
  int depth = 0;

  start ();
  while (exec ("A.COM") == 0)
    {
      depth++;
      R.sp = 0x1F0;
      DOS (0x4A00, .es = current_psp (), .bx = 0x20); /* the last may have less */
      if (depth == 1) /* the test's own data must not be handed out */
        {
          DOS (0x5801, .bx = 2);
          DOS (0x4800, .bx = 0xA000 - HANDLERS);
          DOS (0x5801, .bx = 0);
        }
    }
  EQ (R.ax, 8);
  for (int i = 0; i < depth; i++)
    DOS (0x4C00);
  EQ (result, DOSPLUG_DONE);
  return depth;
}

TEST (limits, nested_execs)
{
  cr_expect_gt (depth_of_execs (), 500);
  prepare ();
  set ("dos-for", "A=msdos-3.30");
  EQ (depth_of_execs (), 64);
  SAME (API->get (pc->dos, "dos"), "msdos-5.00");
}

TEST (limits, nested_handlers_take_only_the_guests_stack)
{
  boot_at_console ("msdos-5.00");
  hook (0x28);

  const uint16_t sp = R.sp;

  for (int i = 0; i < 200; i++)
    DOS (0x0B00, .si = i);
  EQ (sp - R.sp, 200 * 30);
  for (int i = 200; i-- > 0;)
    {
      iret ();
      EQ (R.si, i);
    }
  EQ (R.sp, sp);
}

TEST (limits, output_waiting_for_int_29h)
{
  int count = 0;

  boot_at_console ("msdos-5.00");
  hook (0x29);
  memset (data (BUFFER), 'x', 0x8000);
  for (int i = 0; i < 40; i++)
    DOS (0x4000, .bx = 1, .cx = 0x8000, .dx = BUFFER);
  for (; in_handler (0x29); iret ())
    count++;
  EQ (count, 1 << 20);
}

TEST (limits, the_current_directory)
{
  const char *deepest = "12345678/12345678/12345678/12345678/12345678/12345678/1234567";

  start ();
  put_file (keep (g_strconcat (deepest, "/A/F", NULL)), "");
  put_file (keep (g_strconcat (deepest, "/AB/F", NULL)), "");
  OK (0x3B00, .dx = text (deepest));
  EQ (DOS (0x3B00, .dx = text ("AB")), -3);
  OK (0x3B00, .dx = text ("A"));
}

TEST (limits, the_environment)
{
  start ();

  const uint16_t endless = DOS (0x4800, .bx = 0x900);

  memset (machine_at (pc, endless, 0), 'x', 0x9000);
  set_word (current_psp (), 0x2C, endless);
  EQ (exec ("A.COM"), 0x0A);
  prepare ();
  set ("env", keep (g_strdup_printf ("A=%32768s", "")));
  EQ (machine_start (pc, NULL, ""), DOSPLUG_ERROR_INVALID);
}

TEST (limits, a_million_abandoned_searches_leave_memory_flat)
{
  int64_t warm = 0;

  start ();
  for (int i = 0; i < 20; i++)
    put_file (keep (g_strdup_printf ("F%d/F", i)), "");
  for (int i = 0; i < 1000000; i++)
    {
      char pattern[16];

      g_snprintf (pattern, sizeof pattern, "F%d\\*.*", i % 20);
      OK (0x4E00, .cx = 0x10, .dx = text (pattern));
      if (i == 1000)
        warm = heap ();
    }
  cr_expect_lt (heap () - warm, 16 * 1024);
}

TEST (limits, an_idle_instance_is_small)
{
  prepare ();

  const int64_t before = heap ();

  start ();

  const int64_t kib = (heap () - before) / 1024;

  printf ("An idle instance takes %d KiB.\n", (int) kib);
  cr_expect_lt (kib, 256);
}
