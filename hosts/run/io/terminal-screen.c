/* Draws a PC's text screen on a terminal, by terminfo. Curses is not used, since it would want the
 * keyboard and the signals too, which are the session's. */
#include "hosts/run/io/terminal-screen.h"

#include "hosts/run/io/charset.h"

#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <term.h>
#include <unistd.h>

enum
{
  BASIC_COLOURS = 8,
  BRIGHT = 0x08,
  BLINKING = 0x80,
  UNKNOWN = -1,
  MOST_KEPT = 64 << 10 /* bytes; more are printed at once */
};

struct TerminalScreen
{
  OutputStream output;
  CancelCheck cancel;
  Charset charset;
  int colours;
  GString *leave_sequence; /* what leaves the alternate screen */
  volatile sig_atomic_t is_entered;

  GString *kept;
  gboolean in_line, has_kept_rows;

  /* What the terminal shows, while it is entered. */
  int height, width, first_row, first_column;
  ScreenImage image;
  Cell cells[SCREEN_CELLS];
  int attribute_in_force; /* the attribute in force, or UNKNOWN */
};

/* ---- Capabilities ---- */

static GString *collected; /* tputs takes no context */

static int
collect (int byte)
{
  g_string_append_c (collected, (char) byte);
  return byte;
}

/* Appends the capability, if the terminal has it. */
static void
add (GString *text, const char *name, int first, int second)
{
  const char *capability = tigetstr (name);

  collected = text;
  if (capability)
    tputs (strchr (capability, '%') ? tiparm (capability, first, second) : capability, 1, collect);
}

static void
add_attribute (const TerminalScreen *terminal, GString *text, uint8_t attribute,
               gboolean is_own_screen)
{
  const gboolean has_bright = terminal->colours > BASIC_COLOURS, blinks = terminal->image.blinks;
  const unsigned mask = has_bright ? 0x0F : 0x07;
  const unsigned foreground = attribute & 0x0FU, background = attribute >> 4 & (blinks ? 7U : 15U);

  add (text, "sgr0", 0, 0);
  if (foreground & BRIGHT && !has_bright)
    add (text, "bold", 0, 0);
  if (attribute & BLINKING && blinks)
    add (text, "blink", 0, 0);
  if (terminal->colours < BASIC_COLOURS && (background & 7) > (foreground & 7))
    add (text, "rev", 0, 0);
  /* Grey on black stands for the user's own colours, once the text is among theirs. */
  if (!is_own_screen || background || foreground != PLAIN_ATTRIBUTE)
    add (text, "setaf", (int) terminal_colour (foreground & mask), 0);
  if (!is_own_screen || background)
    add (text, "setab", (int) terminal_colour (background & mask), 0);
}

static void
transmit (TerminalScreen *terminal, const GString *text)
{
  output_write (&terminal->output, text->str, (uint32_t) text->len, &terminal->cancel);
}

/* ---- Opening and closing ---- */

TerminalScreen *
terminal_screen_open (int fd, gboolean in_line, CancelCheck cancel)
{
  TerminalScreen *terminal;
  int cause;

  if (setupterm (NULL, fd, &cause) != 0)
    return NULL;
  if (!tigetstr ("cup"))
    {
      del_curterm (cur_term);
      return NULL;
    }
  terminal = g_new (TerminalScreen, 1);
  *terminal = (TerminalScreen){ .cancel = cancel,
                                .charset.wanted = CHARSET_DEFAULT,
                                .colours = tigetnum ("colors"),
                                .leave_sequence = g_string_new (NULL),
                                .kept = g_string_new (NULL),
                                .in_line = in_line,
                                .image.blinks = TRUE };
  output_init (&terminal->output, fd);
  add (terminal->leave_sequence, "sgr0", 0, 0);
  add (terminal->leave_sequence, "cnorm", 0, 0);
  add (terminal->leave_sequence, tigetstr ("rmcup") ? "rmcup" : "clear", 0, 0);
  return terminal;
}

void
terminal_screen_release (TerminalScreen *terminal)
{
  if (terminal->is_entered)
    terminal->is_entered
        = write (terminal->output.fd, terminal->leave_sequence->str, terminal->leave_sequence->len)
          < 0;
}

static void
print_kept_rows (TerminalScreen *terminal)
{
  if (terminal->is_entered)
    transmit (terminal, terminal->leave_sequence);
  terminal->is_entered = FALSE;
  if (terminal->kept->len && terminal->in_line)
    g_string_prepend (terminal->kept, "\r\n");
  terminal->in_line &= !terminal->kept->len;
  transmit (terminal, terminal->kept);
  g_string_truncate (terminal->kept, 0);
}

void
terminal_screen_close (TerminalScreen *terminal)
{
  print_kept_rows (terminal);
  del_curterm (cur_term);
  g_string_free (terminal->leave_sequence, TRUE);
  g_string_free (terminal->kept, TRUE);
  g_free (terminal);
}

/* ---- Kept rows ---- */

gboolean
terminal_screen_has_kept_rows (const TerminalScreen *terminal)
{
  return terminal->has_kept_rows;
}

void
terminal_screen_keep_row (TerminalScreen *terminal, const Cell *cells, int count)
{
  uint8_t attribute_in_force = PLAIN_ATTRIBUTE;

  while (count && !(cells[count - 1].character & ~' ') && !(cells[count - 1].attribute >> 4))
    count--;
  for (const Cell *cell = cells; cell < cells + count; attribute_in_force = cell++->attribute)
    {
      if (cell->attribute != attribute_in_force)
        add_attribute (terminal, terminal->kept, cell->attribute, TRUE);
      g_string_append_unichar (terminal->kept, charset_glyph (&terminal->charset, cell->character));
    }
  if (attribute_in_force != PLAIN_ATTRIBUTE)
    add (terminal->kept, "sgr0", 0, 0);
  g_string_append (terminal->kept, "\r\n");
  terminal->has_kept_rows = TRUE;
  if (terminal->kept->len > MOST_KEPT)
    print_kept_rows (terminal);
}

/* ---- Drawing ---- */

/* The first of `size` rows or columns to show in `room`, so that `wanted` is among them. */
static int
scroll_to (int first, int wanted, int room, int size)
{
  if (wanted >= 0 && wanted < size)
    first = CLAMP (first, wanted - room + 1, wanted);
  return CLAMP (first, 0, MAX (size - room, 0));
}

/* Follows the terminal's size and the cursor. TRUE if all must be drawn anew. */
static gboolean
update_view (TerminalScreen *terminal, const ScreenImage *image)
{
  struct winsize size = { 0 };
  const gboolean is_known = ioctl (terminal->output.fd, TIOCGWINSZ, &size) == 0 && size.ws_row;
  const int height = is_known ? size.ws_row : SCREEN_ROWS;
  const int width = is_known && size.ws_col ? size.ws_col : SCREEN_COLUMNS;
  const int row
      = scroll_to (terminal->first_row, image->cursor / image->width, height, SCREEN_ROWS);
  const int column
      = scroll_to (terminal->first_column, image->cursor % image->width, width, image->width);
  const gboolean has_changed
      = height != terminal->height || width != terminal->width || row != terminal->first_row
        || column != terminal->first_column || image->width != terminal->image.width
        || image->blinks != terminal->image.blinks || image->codepage != terminal->image.codepage;

  terminal->height = height;
  terminal->width = width;
  terminal->first_row = row;
  terminal->first_column = column;
  return has_changed;
}

static void
draw_row (TerminalScreen *terminal, GString *text, int row, gboolean whole)
{
  const int start = (terminal->first_row + row) * terminal->image.width + terminal->first_column;
  int count = MIN (terminal->width, terminal->image.width), next = UNKNOWN;

  /* Some terminals scroll when their last cell is written. */
  if (row == terminal->height - 1 && count == terminal->width && tigetflag ("am") > 0
      && tigetflag ("xenl") <= 0)
    count--;
  for (int column = 0; column < count; column++)
    {
      const Cell cell = terminal->image.cells[start + column];

      if (!whole && memcmp (&cell, &terminal->cells[start + column], sizeof cell) == 0)
        continue;
      if (column != next)
        add (text, "cup", row, column);
      if (cell.attribute != terminal->attribute_in_force)
        add_attribute (terminal, text, cell.attribute, FALSE);
      g_string_append_unichar (text, charset_glyph (&terminal->charset, cell.character));
      terminal->cells[start + column] = cell;
      terminal->attribute_in_force = cell.attribute;
      next = column + 1;
    }
}

static void
draw_cursor (const TerminalScreen *terminal, GString *text)
{
  const ScreenImage *image = &terminal->image;

  if (image->cursor_is_hidden || image->cursor < 0 || image->cursor >= image->width * SCREEN_ROWS)
    return;
  add (text, "cup", image->cursor / image->width - terminal->first_row,
       image->cursor % image->width - terminal->first_column);
  add (text, "cnorm", 0, 0);
}

void
terminal_screen_draw (TerminalScreen *terminal, const ScreenImage *image)
{
  const pid_t owner = tcgetpgrp (terminal->output.fd);
  const gboolean cursor_has_changed
      = image->cursor != terminal->image.cursor
        || image->cursor_is_hidden != terminal->image.cursor_is_hidden;
  g_autoptr (GString) text = NULL;
  gboolean whole;
  size_t preamble;

  if (owner > 0 && owner != getpgrp ()) /* in the background */
    return;
  whole = update_view (terminal, image) || !terminal->is_entered;
  terminal->image = *image;
  terminal->charset.wanted = image->codepage;
  text = g_string_new (NULL);
  if (!terminal->is_entered)
    add (text, "smcup", 0, 0);
  add (text, "civis", 0, 0);
  preamble = text->len;
  if (whole)
    {
      add (text, "sgr0", 0, 0);
      add (text, "clear", 0, 0);
      terminal->attribute_in_force = UNKNOWN;
    }
  for (int row = 0; row < MIN (terminal->height, SCREEN_ROWS); row++)
    draw_row (terminal, text, row, whole);
  if (text->len == preamble && !cursor_has_changed)
    return;
  draw_cursor (terminal, text);
  terminal->is_entered = TRUE;
  transmit (terminal, text);
}
