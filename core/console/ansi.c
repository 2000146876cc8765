/* Carries out ANSI.SYS's escape sequences on the guest's screen. */
#include "core/console/ansi.h"

#include "core/dos.h"

enum
{
  MODE_WRAP = 7, /* stands among the video modes */
  FIRST_EGA_MODE = 13,
  LAST_VGA_MODE = 19,
  REPORT_CURSOR = 6
};

static void
move_by (Dos *dos, int rows, int columns)
{
  const ScreenPosition cursor = screen_cursor (dos);

  screen_move (dos, cursor.row + rows, cursor.column + columns);
}

static void
set_mode (Dos *dos, uint8_t mode, bool on)
{
  if (mode == MODE_WRAP)
    dos->bios_console.screen.holds_at_margin = !on;
  else if (mode < MODE_WRAP || (mode >= FIRST_EGA_MODE && mode <= LAST_VGA_MODE))
    screen_set_mode (dos, mode);
}

static void
report_cursor (Dos *dos)
{
  const ScreenPosition cursor = screen_cursor (dos);
  char report[sizeof "\033[256;256R\r"];
  const int length
      = g_snprintf (report, sizeof report, "\033[%02d;%02dR\r", cursor.row + 1, cursor.column + 1);

  key_macros_type (&dos->bios_console.macros, (const uint8_t *) report, (size_t) length);
}

static void
obey (Dos *dos, AnsiDriver *ansi, uint8_t letter)
{
  const AnsiSequence *sequence = &ansi->sequence;
  const int first = ansi_number (sequence, 0);
  Screen *screen = &dos->bios_console.screen;

  switch (letter)
    {
    case 'A':
    case 'B':
      move_by (dos, letter == 'A' ? -first : first, 0);
      break;
    case 'C':
    case 'D':
      move_by (dos, 0, letter == 'D' ? -first : first);
      break;
    case 'H':
    case 'f':
      screen_move (dos, first - 1, ansi_number (sequence, 1) - 1);
      break;
    case 'J':
      screen_clear (dos);
      break;
    case 'K':
      screen_clear_line (dos);
      break;
    case 'h':
    case 'l':
      set_mode (dos, sequence->parameters[0], letter == 'h');
      break;
    case 'm':
      screen->attribute = ansi_attribute (sequence, screen_attribute (screen));
      screen->has_attribute = true;
      break;
    case 'n':
      if (sequence->parameters[0] == REPORT_CURSOR)
        report_cursor (dos);
      break;
    case 'p':
      key_macros_define (&dos->bios_console.macros, sequence->parameters, sequence->count);
      break;
    case 's':
      ansi->saved = screen_cursor (dos);
      break;
    case 'u':
      screen_move (dos, ansi->saved.row, ansi->saved.column);
      break;
    default:
      break;
    }
}

void
ansi_put (Dos *dos, uint8_t byte)
{
  const AnsiByte kind = ansi_read (&dos->bios_console.ansi.sequence, byte);

  if (kind == ANSI_BYTE_IS_TEXT)
    screen_put (dos, byte);
  else if (kind == ANSI_BYTE_IS_COMMAND)
    obey (dos, &dos->bios_console.ansi, byte);
}

DosError
dos_check_ansi (Dos *dos, Registers *r)
{
  r->al = dos->host.flags & (DOSPLUG_HOST_BIOS_CONSOLE | DOSPLUG_HOST_ANSI_CONSOLE) ? 0xFF : 0x00;
  return DOS_OK;
}
