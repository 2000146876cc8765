/* Programs that scan INT 2Fh's numbers, and programs that mean dosplug's own. */
#include "tests/support/guest.h"

/* Whether DOS has changed a register or the memory that they point at. */
static bool
answers (int number, int function)
{
  const uint16_t ax = (uint16_t) (number << 8 | function);

  g_stpcpy (data (BUFFER), "msdos-2.11");
  INT (0x2F, ax, .bx = BUFFER, .dx = BUFFER, .di = BUFFER);
  return R.ax != ax || R.bx != BUFFER || strcmp (data (BUFFER), "msdos-2.11") != 0
         || strcmp (API->get (pc->dos, "dos"), "msdos-5.00") != 0 || result != DOSPLUG_NOT_MINE;
}

static void
expect_own_calls_to_work (void)
{
  EQ (INT (0x2F, 0xD500), 0xD5FF);
  INT (0x2F, 0xD501, .di = BUFFER);
  SAME (data (BUFFER), "msdos-5.00");
}

TEST (multiplex, a_scan_in_either_direction_meets_nothing)
{
  static const uint8_t functions[] = { 0x00, 0x01, 0x02, 0x03, 0x10, 0x11 };

  start ();
  for (int step = -1; step <= 1; step += 2)
    for (size_t first = 0; first < sizeof functions; first++)
      {
        for (int number = 0xD5 - 8 * step; number != 0xD5 + 8 * step; number += step)
          for (size_t i = first; i < sizeof functions; i++)
            cr_expect (!answers (number, functions[i]), "%02X%02Xh", number, functions[i]);
        expect_own_calls_to_work ();
      }
}

TEST (multiplex, a_scan_may_repeat_itself_and_pass_resident_programs)
{
  start ();
  for (int number = 0xD0; number <= 0xD5; number += number == 0xD2 ? 3 : 1)
    cr_expect (!answers (number, 0) && !answers (number, 0) && !answers (number, 1));
  expect_own_calls_to_work ();
}

TEST (multiplex, another_call_nearby_is_no_scan)
{
  start ();
  INT (0x2F, 0xD44D); /* the check for 4DOS */
  expect_own_calls_to_work ();
  INT (0x2F, 0xD200);
  expect_own_calls_to_work ();
}

TEST (multiplex, a_scan_belongs_to_one_program)
{
  start ();
  INT (0x2F, 0xD400);
  exec ("A.COM");
  expect_own_calls_to_work ();
  INT (0x2F, 0xD64D);
  INT (0x2F, 0xD400);
  DOS (0x4C00);
  expect_own_calls_to_work ();
}
