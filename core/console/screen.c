/* Reads the screen's state from the BIOS data area, and queues the INT 10h calls that change it. */
#include "core/console/screen.h"

#include "core/dos.h"

enum
{
  BIOS_DATA = 0x40,
  DATA_MODE = 0x49,
  DATA_COLUMNS = 0x4A,
  DATA_CURSORS = 0x50,
  DATA_PAGE = 0x62,
  DATA_LAST_ROW = 0x84, /* 0 before the EGA */
  PAGES = 8,
  USUAL_LAST_ROW = 24,
  LAST_COLOUR_TEXT_MODE = 3,
  MONO_TEXT_MODE = 7,
  LAST_VGA_MODE = 0x13,
  FOREGROUND = 0x0F
};

enum
{
  SET_MODE = 0x0000,
  SET_CURSOR = 0x0200,
  SCROLL_UP = 0x0600,
  WRITE_CELLS = 0x0900,
  TELETYPE = 0x0E00
};

static uint8_t
bios_byte (const Dos *dos, uint16_t offset)
{
  return guest_byte (&dos->guest, far_at (BIOS_DATA, offset));
}

static uint8_t
page (const Dos *dos)
{
  return bios_byte (dos, DATA_PAGE) % PAGES;
}

/* The modes past the VGA's that DOS programs print in are wide text modes. */
static bool
shows_text (const Dos *dos)
{
  const uint8_t mode = bios_byte (dos, DATA_MODE);

  return mode <= LAST_COLOUR_TEXT_MODE || mode == MONO_TEXT_MODE || mode > LAST_VGA_MODE;
}

static ScreenPosition
last_position (const Dos *dos)
{
  const uint8_t row = bios_byte (dos, DATA_LAST_ROW);

  return (ScreenPosition){ (uint8_t) (bios_byte (dos, DATA_COLUMNS) - 1),
                           row ? row : USUAL_LAST_ROW };
}

static uint16_t
as_word (ScreenPosition position)
{
  return (uint16_t) (position.row << 8 | position.column);
}

static void
add_call (Dos *dos, VideoCall call)
{
  Screen *screen = &dos->bios_console.screen;

  if (screen->call_count < SCREEN_CALLS_MAX)
    screen->calls[screen->call_count++] = call;
}

VideoCall
screen_take_call (Screen *screen)
{
  const VideoCall call = screen->calls[screen->next_call++];

  if (!screen_has_call (screen))
    screen->next_call = screen->call_count = 0;
  return call;
}

ScreenPosition
screen_cursor (const Dos *dos)
{
  ScreenPosition cursor;

  guest_load (&dos->guest, far_at (BIOS_DATA, DATA_CURSORS + page (dos) * sizeof cursor), &cursor,
              sizeof cursor);
  return cursor;
}

void
screen_move (Dos *dos, int row, int column)
{
  const ScreenPosition last = last_position (dos);
  const ScreenPosition position
      = { (uint8_t) CLAMP (column, 0, last.column), (uint8_t) CLAMP (row, 0, last.row) };

  add_call (dos, (VideoCall){ SET_CURSOR, (uint16_t) (page (dos) << 8), 0, as_word (position) });
}

/* By no lines, it blanks the whole rectangle. */
static void
scroll (Dos *dos, uint8_t lines, ScreenPosition first, ScreenPosition last)
{
  const uint8_t blank = shows_text (dos) ? screen_attribute (&dos->bios_console.screen) : 0;

  add_call (dos, (VideoCall){ SCROLL_UP | lines, (uint16_t) (blank << 8), as_word (first),
                              as_word (last) });
}

void
screen_clear (Dos *dos)
{
  scroll (dos, 0, (ScreenPosition){ 0, 0 }, last_position (dos));
  screen_move (dos, 0, 0);
}

void
screen_clear_line (Dos *dos)
{
  const ScreenPosition cursor = screen_cursor (dos);

  scroll (dos, 0, cursor, (ScreenPosition){ last_position (dos).column, cursor.row });
}

void
screen_set_mode (Dos *dos, uint8_t mode)
{
  add_call (dos, (VideoCall){ SET_MODE | mode, 0, 0, 0 });
}

static void
draw (Dos *dos, uint16_t function, uint8_t character)
{
  const uint8_t attribute = screen_attribute (&dos->bios_console.screen);
  const uint8_t colour = shows_text (dos) ? attribute : attribute & FOREGROUND;

  add_call (dos, (VideoCall){ function | character, (uint16_t) (page (dos) << 8 | colour), 1, 0 });
}

/* The BIOS's own teletype would not give the new line our colours. */
static void
go_down (Dos *dos, int column)
{
  const ScreenPosition cursor = screen_cursor (dos), last = last_position (dos);

  if (cursor.row >= last.row)
    scroll (dos, 1, (ScreenPosition){ 0, 0 }, last);
  screen_move (dos, cursor.row + 1, column);
}

static void
put_in_colour (Dos *dos, uint8_t character)
{
  const ScreenPosition cursor = screen_cursor (dos);

  if (character == '\n')
    {
      go_down (dos, cursor.column);
      return;
    }
  draw (dos, WRITE_CELLS, character);
  if (cursor.column < last_position (dos).column || dos->bios_console.screen.holds_at_margin)
    screen_move (dos, cursor.row, cursor.column + 1);
  else
    go_down (dos, 0);
}

void
screen_put (Dos *dos, uint8_t character)
{
  const Screen *screen = &dos->bios_console.screen;

  if ((screen->has_attribute || screen->holds_at_margin) && character != '\a' && character != '\b'
      && character != '\r')
    put_in_colour (dos, character);
  else
    draw (dos, TELETYPE, character);
}
