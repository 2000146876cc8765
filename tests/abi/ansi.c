/* ANSI.SYS on a BIOS console. The test plays a small video BIOS. */
#include "tests/support/guest.h"

enum
{
  BIOS = 0x40,
  CURSOR = 0x50
};

static void
start_at_bios (void)
{
  prepare ();
  pc->host.flags = DOSPLUG_HOST_BIOS_CONSOLE;
  start ();
  hook (0x10);
  *machine_at (pc, BIOS, 0x49) = 3;
  *machine_at (pc, BIOS, 0x4A) = 80;
  set_word (BIOS, 0x1A, 0x1E);
  set_word (BIOS, 0x1C, 0x1E);
}

/* The calls that DOS now makes: AX, and those of BX, CX and DX that the function takes. */
static const char *
video_calls (void)
{
  GString *calls = g_string_new (NULL);

  for (; in_handler (0x10); iret ())
    if (R.ax >> 8 == 0x02)
      {
        set_word (BIOS, CURSOR, R.dx);
        g_string_append_printf (calls, "at %d,%d;", R.dx >> 8, R.dx & 0xFF);
      }
    else if (R.ax >> 8 == 0x06)
      g_string_append_printf (calls, "scroll %d %02X %04X-%04X;", AL, R.bx >> 8, R.cx, R.dx);
    else if (R.ax >> 8 == 0x09)
      g_string_append_printf (calls, "%c in %02X;", AL, R.bx);
    else
      g_string_append_printf (calls, "%04X;", R.ax);
  return keep (g_string_free (calls, FALSE));
}

static const char *
print (const char *string)
{
  write_text (1, string);
  return video_calls ();
}

static void
press (uint16_t key)
{
  set_word (BIOS, word_at (BIOS, 0x1C), key);
  set_word (BIOS, 0x1C, (uint16_t) (word_at (BIOS, 0x1C) + 2));
}

static const char *
keys (void)
{
  GString *typed = g_string_new (NULL);

  while (DOS (0x0600, .dx = 0xFF), !(R.flags & ZERO))
    g_string_append_c (typed, (char) (AL ? AL : '^'));
  return keep (g_string_free (typed, FALSE));
}

TEST (ansi, the_cursor_moves_and_stops_at_the_edges)
{
  start_at_bios ();
  SAME (print ("a\033[5;10Hb"), "0E61;at 4,9;0E62;");
  EQ (R.ax, 9);
  SAME (print ("\033[A\033[2B\033[3C\033[D"), "at 3,9;at 5,9;at 5,12;at 5,11;");
  SAME (print ("\033[s\033[999;999f\033[H\033[9A\033[;7H\033[u"),
        "at 24,79;at 0,0;at 0,0;at 0,6;at 5,11;");
  SAME (print ("\033["), "");
  SAME (print ("2;3H\033x\033[1z"), "at 1,2;0E78;");
}

TEST (ansi, text_blanks_and_new_lines_take_the_colours)
{
  start_at_bios ();
  SAME (print ("\033[1;31;44mx\033[K"), "x in 1C;at 0,1;scroll 0 1C 0001-004F;");
  SAME (print ("\033[2J"), "scroll 0 1C 0000-184F;at 0,0;");
  SAME (print ("\033[25;80H\033[0;7my"), "at 24,79;y in 70;scroll 1 70 0000-184F;at 24,0;");
  SAME (print ("\033[m\033[=7l\033[1;80Hz\033[=19h"), "at 0,79;z in 07;at 0,79;0013;");
}

TEST (ansi, int_29h_obeys_them_too_and_a_hook_sees_each_byte_in_turn)
{
  start_at_bios ();
  for (const char *byte = "\033[3;4H"; *byte; byte++)
    INT (0x29, (uint8_t) *byte);
  SAME (video_calls (), "at 2,3;");

  const uint32_t ours = long_at (0, 0x29 * 4);

  hook (0x29);
  write_text (1, "ab");
  cr_assert (in_handler (0x29) && AL == 'a');
  R.cs = (uint16_t) (ours >> 16);
  R.ip = (uint16_t) (ours + 2);
  machine_int (pc, DOSPLUG_TRAP);
  R.ip = word_at (R.ss, R.sp);
  R.cs = word_at (R.ss, R.sp + 2U);
  R.sp += 6;
  SAME (video_calls (), "0E61;");
  cr_assert (!in_handler (0x29));
}

TEST (ansi, the_cursor_is_reported_and_keys_are_reassigned)
{
  start_at_bios ();
  print ("\033[7;12H\033[6n");
  SAME (keys (), "\033[07;12R\r");
  print ("\033[0;68;\"dir\";13p\033['a';0;59p");
  press (0x4400);
  press (0x1E61);
  press (0x3062);
  SAME (keys (), "dir\r^;b");
  print ("\033[97p");
  press (0x1E61);
  SAME (keys (), "a");
}

TEST (ansi, the_installation_check_tells_the_truth)
{
  static const uint32_t consoles[] = { 0, DOSPLUG_HOST_ANSI_CONSOLE, DOSPLUG_HOST_BIOS_CONSOLE };

  for (size_t i = 0; i < G_N_ELEMENTS (consoles); i++)
    {
      prepare ();
      pc->host.flags = consoles[i];
      start ();
      EQ (INT (0x2F, 0x1A00), i ? 0x1AFF : 0x1A00);
    }
}
