/* A PC's text screen, drawn on a terminal's alternate screen by terminfo. */
#ifndef HOSTS_RUN_IO_TERMINAL_SCREEN_H
#define HOSTS_RUN_IO_TERMINAL_SCREEN_H

#include "hosts/run/io/descriptor.h"

enum
{
  SCREEN_COLUMNS = 80,
  SCREEN_ROWS = 25,
  SCREEN_CELLS = SCREEN_COLUMNS * SCREEN_ROWS,
  PLAIN_ATTRIBUTE = 0x07
};

typedef struct
{
  uint8_t character, attribute;
} Cell;

typedef struct
{
  const Cell *cells; /* SCREEN_ROWS rows */
  int width;
  int cursor; /* an index into the cells, or outside them */
  gboolean cursor_is_hidden;
  gboolean blinks; /* Otherwise an attribute's top bit makes the background bright. */
  unsigned codepage;
} ScreenImage;

typedef struct TerminalScreen TerminalScreen;

/* NULL if $TERM cannot place its cursor. `in_line` says that the cursor is not at the left edge. */
TerminalScreen *terminal_screen_open (int fd, gboolean in_line, CancelCheck cancel);
/* Goes back to the terminal's own screen, and prints the kept rows there. */
void terminal_screen_close (TerminalScreen *terminal);

/* Sends what has changed. A terminal that is too small shows the part around the cursor. */
void terminal_screen_draw (TerminalScreen *terminal, const ScreenImage *image);
/* Goes back to the terminal's own screen until the next draw. Safe in a signal handler. */
void terminal_screen_release (TerminalScreen *terminal);

/* Keeps a row for the terminal's own screen. */
void terminal_screen_keep_row (TerminalScreen *terminal, const Cell *cells, int count);
gboolean terminal_screen_has_kept_rows (const TerminalScreen *terminal);

/* A PC has red and blue the other way round from a terminal. This converts either way. */
static inline unsigned
terminal_colour (unsigned colour)
{
  return (colour & 0x0A) | (colour >> 2 & 1) | (colour & 1) << 2;
}

#endif
