/* The escape sequences of ANSI.SYS: ESC [, numbers and quoted strings, and a letter. */
#include "core/console/ansi.h"

#include "core/dos.h"

enum
{
  ESCAPE = 0x1B,
  MODE_WRAP = 7, /* stands among the video modes */
  FIRST_EGA_MODE = 13,
  LAST_VGA_MODE = 19,
  FIRST_FOREGROUND = 30,
  FIRST_BACKGROUND = 40,
  COLOURS = 8,
  REPORT_CURSOR = 6
};

/* ---- What the letters mean ---- */

/* A distance or a place counts from 1, and is 1 if it is left out. */
static int
number (const Ansi *ansi, unsigned index)
{
  return MAX (ansi->parameters[index], 1);
}

static void
move_by (Dos *dos, int rows, int columns)
{
  const Place cursor = screen_cursor (dos);

  screen_move (dos, cursor.row + rows, cursor.column + columns);
}

static uint8_t
with_rendition (uint8_t attribute, uint8_t rendition)
{
  /* ANSI counts red, green, blue from the lowest bit, and the PC the other way. */
  static const uint8_t colours[COLOURS] = { 0, 4, 2, 6, 1, 5, 3, 7 };
  static const struct
  {
    uint8_t keep, set;
  } styles[] = {
    [0] = { 0x00, SCREEN_PLAIN }, [1] = { 0xFF, 0x08 }, /* bright */
    [4] = { 0xF8, 0x01 },                               /* underlined, on a monochrome screen */
    [5] = { 0xFF, 0x80 },                               /* blinking */
    [7] = { 0x88, 0x70 },                               /* reversed */
    [8] = { 0x88, 0x00 },                               /* hidden */
  };

  if (rendition >= FIRST_FOREGROUND && rendition < FIRST_FOREGROUND + COLOURS)
    return (uint8_t) ((attribute & 0xF8) | colours[rendition - FIRST_FOREGROUND]);
  if (rendition >= FIRST_BACKGROUND && rendition < FIRST_BACKGROUND + COLOURS)
    return (uint8_t) ((attribute & 0x8F) | colours[rendition - FIRST_BACKGROUND] << 4);
  if (rendition < G_N_ELEMENTS (styles) && (styles[rendition].keep || styles[rendition].set))
    return (uint8_t) ((attribute & styles[rendition].keep) | styles[rendition].set);
  return attribute;
}

static void
set_renditions (Screen *screen, const Ansi *ansi)
{
  uint8_t attribute = screen_attribute (screen);

  for (unsigned i = 0; i < ansi->count; i++)
    attribute = with_rendition (attribute, ansi->parameters[i]);
  screen->attribute = attribute;
  screen->has_attribute = true;
}

static void
set_mode (Dos *dos, uint8_t mode, bool on)
{
  if (mode == MODE_WRAP)
    dos->terminal.screen.holds_at_margin = !on;
  else if (mode < MODE_WRAP || (mode >= FIRST_EGA_MODE && mode <= LAST_VGA_MODE))
    screen_set_mode (dos, mode);
}

static void
report_cursor (Dos *dos)
{
  const Place cursor = screen_cursor (dos);
  char report[sizeof "\033[256;256R\r"];
  const int length
      = g_snprintf (report, sizeof report, "\033[%02d;%02dR\r", cursor.row + 1, cursor.column + 1);

  key_macros_type (&dos->terminal.macros, (const uint8_t *) report, (size_t) length);
}

static void
obey (Dos *dos, Ansi *ansi, uint8_t letter)
{
  switch (letter)
    {
    case 'A':
    case 'B':
      move_by (dos, letter == 'A' ? -number (ansi, 0) : number (ansi, 0), 0);
      break;
    case 'C':
    case 'D':
      move_by (dos, 0, letter == 'D' ? -number (ansi, 0) : number (ansi, 0));
      break;
    case 'H':
    case 'f':
      screen_move (dos, number (ansi, 0) - 1, number (ansi, 1) - 1);
      break;
    case 'J':
      screen_clear (dos);
      break;
    case 'K':
      screen_clear_line (dos);
      break;
    case 'h':
    case 'l':
      set_mode (dos, ansi->parameters[0], letter == 'h');
      break;
    case 'm':
      set_renditions (&dos->terminal.screen, ansi);
      break;
    case 'n':
      if (ansi->parameters[0] == REPORT_CURSOR)
        report_cursor (dos);
      break;
    case 'p':
      key_macros_define (&dos->terminal.macros, ansi->parameters, ansi->count);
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

/* ---- Reading a sequence ---- */

/* Parameters that there is no room for are dropped. */
static void
end_parameter (Ansi *ansi)
{
  ansi->count = MIN (ansi->count + 1, ANSI_PARAMETERS_MAX - 1);
  ansi->parameters[ansi->count] = 0;
  ansi->has_digits = false;
}

static void
read_string (Ansi *ansi, uint8_t byte)
{
  if (byte == ansi->quote)
    {
      ansi->state = ANSI_PARAMETERS;
      return;
    }
  ansi->parameters[ansi->count] = byte;
  end_parameter (ansi);
}

static void
read_parameter (Dos *dos, Ansi *ansi, uint8_t byte)
{
  uint8_t *parameter = &ansi->parameters[ansi->count];
  const bool follows_string = ansi->quote && !ansi->has_digits;

  ansi->quote = 0;
  if (g_ascii_isdigit (byte))
    {
      *parameter = (uint8_t) MIN (*parameter * 10 + (byte - '0'), UINT8_MAX);
      ansi->has_digits = true;
    }
  else if (byte == '"' || byte == '\'')
    {
      ansi->quote = byte;
      ansi->state = ANSI_STRING;
    }
  else if (byte != '=' && byte != '?')
    {
      if (!follows_string)
        end_parameter (ansi);
      if (byte == ';')
        return;
      ansi->state = ANSI_TEXT;
      obey (dos, ansi, byte);
    }
}

void
ansi_put (Dos *dos, uint8_t byte)
{
  Ansi *ansi = &dos->terminal.ansi;

  if (ansi->state == ANSI_STRING)
    read_string (ansi, byte);
  else if (ansi->state == ANSI_PARAMETERS)
    read_parameter (dos, ansi, byte);
  else if (ansi->state == ANSI_AFTER_ESCAPE && byte == '[')
    *ansi = (Ansi){ .state = ANSI_PARAMETERS, .saved = ansi->saved };
  else if (byte == ESCAPE)
    ansi->state = ANSI_AFTER_ESCAPE;
  else
    {
      ansi->state = ANSI_TEXT;
      screen_put (dos, byte);
    }
}

DosError
dos_check_ansi (Dos *dos, Registers *r)
{
  r->al = dos->host.flags & (DOSPLUG_HOST_BIOS_CONSOLE | DOSPLUG_HOST_ANSI_CONSOLE) ? 0xFF : 0x00;
  return DOS_OK;
}
