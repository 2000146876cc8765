/* Serves INT 10h, for a CGA's text modes. */
#include "hosts/pc/bios/video.h"

#include <string.h>

enum
{
  DATA_MODE = 0x49,
  DATA_COLUMNS = 0x4A,
  DATA_PAGE_SIZE = 0x4C,
  DATA_PAGE_START = 0x4E,
  DATA_CURSORS = 0x50, /* for each page: column, then row */
  DATA_CURSOR_SHAPE = 0x60,
  DATA_PAGE = 0x62,
  DATA_CONTROLLER_PORT = 0x63,
  DATA_CONTROLLER_MODE = 0x65,
  DATA_LAST_ROW = 0x84,

  UNDERLINE_CURSOR = 0x0607,
  TEXT_CONTROLLER_MODE = 0x29,
  PAGES = 4,
  PAGE_CELLS = VIDEO_CELLS / PAGES,
  MODE_LAST_NARROW = 1,
  MODE_COLOUR_TEXT = 3,
  MODE_MONO_TEXT = 7,
  MODE_NUMBER = 0x7F,
  SET_BLINKING = 0x1003,
  KEEP_ATTRIBUTE = -1
};

/* ---- Pages and cursors. The guest can write anything into the data area. ---- */

static uint8_t
data_byte (const Video *video, uint16_t offset)
{
  return pc_byte (video->pc, DATA_SEGMENT, offset);
}

static void
set_data_word (Video *video, unsigned offset, unsigned value)
{
  pc_set_word (video->pc, DATA_SEGMENT, (uint16_t) offset, (uint16_t) value);
}

static void
set_controller_pair (Video *video, int index, unsigned value)
{
  video->pc->chipset->display[index] = high ((uint16_t) value);
  video->pc->chipset->display[index + 1] = low ((uint16_t) value);
}

int
video_columns (const Video *video)
{
  return data_byte (video, DATA_COLUMNS) == SCREEN_COLUMNS / 2 ? SCREEN_COLUMNS / 2
                                                               : SCREEN_COLUMNS;
}

static unsigned
active_page (const Video *video)
{
  return data_byte (video, DATA_PAGE) % PAGES;
}

static Cell *
page_cells (const Video *video, unsigned page)
{
  return (Cell *) (video->pc->memory + VIDEO_MEMORY) + page % PAGES * PAGE_CELLS;
}

Cell *
video_cells (const Video *video)
{
  return page_cells (video, active_page (video));
}

static Cursor
cursor_of (const Video *video, unsigned page)
{
  const uint16_t at = (uint16_t) (DATA_CURSORS + page % PAGES * 2);

  return (Cursor){ data_byte (video, at + 1), data_byte (video, at) };
}

/* A cursor can be put outside the screen, to hide it. */
static void
set_cursor_of (Video *video, unsigned page, Cursor cursor)
{
  set_data_word (video, DATA_CURSORS + page % PAGES * 2,
                 pair ((unsigned) cursor.row, (unsigned) cursor.column));
  if (page % PAGES == active_page (video))
    set_controller_pair (video, DISPLAY_CURSOR,
                         page % PAGES * PAGE_CELLS
                             + (unsigned) (cursor.row * video_columns (video) + cursor.column));
}

static Cursor
inside (const Video *video, Cursor cursor)
{
  return (Cursor){ CLAMP (cursor.row, 0, SCREEN_ROWS - 1),
                   CLAMP (cursor.column, 0, video_columns (video) - 1) };
}

static int
index_of (const Video *video, Cursor cursor)
{
  return inside (video, cursor).row * video_columns (video) + inside (video, cursor).column;
}

Cursor
video_cursor (const Video *video)
{
  return inside (video, cursor_of (video, active_page (video)));
}

void
video_move_cursor (Video *video, Cursor cursor)
{
  set_cursor_of (video, active_page (video), inside (video, cursor));
}

static void
set_page (Video *video, unsigned page)
{
  pc_set_byte (video->pc, DATA_SEGMENT, DATA_PAGE, (uint8_t) (page % PAGES));
  set_data_word (video, DATA_PAGE_START, page % PAGES * PAGE_CELLS * sizeof (Cell));
  set_controller_pair (video, DISPLAY_START, page % PAGES * PAGE_CELLS);
  set_cursor_of (video, page, cursor_of (video, page));
}

static void
set_cursor_shape (Video *video, uint16_t shape)
{
  set_data_word (video, DATA_CURSOR_SHAPE, shape);
  set_controller_pair (video, DISPLAY_CURSOR_TOP, shape);
}

/* ---- Scrolling and the teletype ---- */

static void
scroll_cells (Cell *cells, int columns, Rectangle area, int count, uint8_t attribute)
{
  const int width = area.right - area.left + 1, height = area.bottom - area.top + 1;

  for (int i = 0; i < height; i++)
    {
      const int row = count < 0 ? area.bottom - i : area.top + i;
      Cell *line = cells + row * columns + area.left;

      if (count && i + ABS (count) < height)
        memcpy (line, line + count * columns, (size_t) width * sizeof (Cell));
      else
        for (int column = 0; column < width; column++)
          line[column] = (Cell){ ' ', attribute };
    }
}

void
video_scroll (Video *video, Rectangle area, int count, uint8_t attribute)
{
  const int columns = video_columns (video);
  const Cursor corner = inside (video, (Cursor){ area.bottom, area.right });
  const gboolean is_line_feed = count == 1 && area.top == 0 && area.left == 0
                                && corner.row == SCREEN_ROWS - 1 && corner.column == columns - 1;

  area = (Rectangle){ area.top, area.left, corner.row, corner.column };
  if (area.top > area.bottom || area.left > area.right)
    return;
  if (is_line_feed)
    screen_keep_top_row (video);
  scroll_cells (video_cells (video), columns, area, count, attribute);
  if (is_line_feed || !screen_is_shown (video))
    scroll_cells (video->streamed, columns, area, count, attribute);
}

static void
put_cell (Cell *cell, uint8_t character, int attribute)
{
  *cell = (Cell){ character, attribute < 0 ? cell->attribute : (uint8_t) attribute };
}

void
video_teletype (Video *video, uint8_t character, int attribute)
{
  Cursor cursor = video_cursor (video);
  const int at = index_of (video, cursor);

  if (character == '\r' || character == '\b')
    cursor.column = character == '\b' ? cursor.column - 1 : 0;
  else if (character == '\n')
    cursor.row++;
  else if (character != '\a')
    {
      put_cell (&video_cells (video)[at], character, attribute);
      if (!screen_is_shown (video))
        video->streamed[at] = video_cells (video)[at];
      if (++cursor.column == video_columns (video))
        cursor = (Cursor){ cursor.row + 1, 0 };
    }
  if (cursor.row == SCREEN_ROWS)
    video_scroll (video, (Rectangle){ 0, 0, SCREEN_ROWS, SCREEN_COLUMNS }, 1,
                  video_cells (video)[at].attribute);
  video_move_cursor (video, cursor);
}

static void
print (Video *video, uint8_t character, int attribute)
{
  if (!screen_is_shown (video))
    bios_streams_print (&video->bios->streams, character);
  video_teletype (video, character, attribute);
}

/* ---- The functions ---- */

static uint16_t
as_dx (Cursor cursor)
{
  return pair ((unsigned) cursor.row, (unsigned) cursor.column);
}

/* Prints what a move stands for. Progress is shown by going back along the line. FALSE for a move
 * that a stream cannot make. */
static gboolean
stream_move (Video *video, Cursor to)
{
  const Cursor from = video_cursor (video);
  const Cell cell = video_cells (video)[index_of (video, from)];
  uint8_t text[2];
  const unsigned length
      = bios_streams_text_of_move (as_dx (from), as_dx (to), cell.character, text);

  if (length == 1 && video->on_terminal
      && cell.attribute != video->streamed[index_of (video, from)].attribute)
    return FALSE;
  for (unsigned i = 0; i < length; i++)
    print (video, text[i], KEEP_ATTRIBUTE);
  if (to.row != from.row || to.column > from.column)
    return length > 0;
  for (int column = from.column; column > to.column && video->on_terminal; column--)
    print (video, '\b', KEEP_ATTRIBUTE);
  return TRUE;
}

static void
set_cursor (Video *video, unsigned page, Cursor cursor)
{
  if (!screen_is_shown (video) && page % PAGES == active_page (video)
      && !stream_move (video, cursor))
    screen_show (video);
  set_cursor_of (video, page, cursor);
}

static void
write_cells (Video *video, const DosplugRegisters *r)
{
  const int first = index_of (video, cursor_of (video, high (r->bx)));

  for (int at = first; at < first + r->cx && at < PAGE_CELLS; at++)
    put_cell (&page_cells (video, high (r->bx))[at], low (r->ax),
              high (r->ax) == VIDEO_WRITE_CELLS ? low (r->bx) : KEEP_ATTRIBUTE);
}

static void
write_string (Video *video, const DosplugRegisters *r)
{
  const Cursor before = video_cursor (video), start = { high (r->dx), low (r->dx) };
  const unsigned step = r->ax & STRING_HAS_ATTRIBUTES ? 2 : 1;

  if (start.row != before.row || start.column != before.column || step == 2
      || low (r->bx) != PLAIN_ATTRIBUTE)
    screen_show (video);
  if (screen_is_shown (video))
    video_move_cursor (video, start);
  for (unsigned i = 0; i < r->cx; i++)
    {
      const uint16_t cell = pc_word (video->pc, r->es, (uint16_t) (r->bp + i * step));

      print (video, low (cell), step == 2 ? high (cell) : low (r->bx));
    }
  if (screen_is_shown (video) && !(r->ax & STRING_MOVES_CURSOR))
    video_move_cursor (video, before);
}

static void
scroll (Video *video, const DosplugRegisters *r)
{
  screen_show (video);
  video_scroll (video, (Rectangle){ high (r->cx), low (r->cx), high (r->dx), low (r->dx) },
                high (r->ax) == VIDEO_SCROLL_UP ? low (r->ax) : -low (r->ax), high (r->bx));
}

static void
reset (Video *video, uint8_t mode)
{
  Cell *cells = page_cells (video, 0);

  pc_set_byte (video->pc, DATA_SEGMENT, DATA_MODE, mode);
  set_data_word (video, DATA_COLUMNS,
                 mode <= MODE_LAST_NARROW ? SCREEN_COLUMNS / 2 : SCREEN_COLUMNS);
  video->pc->chipset->display_mode = TEXT_CONTROLLER_MODE;
  for (int at = 0; at < VIDEO_CELLS; at++)
    cells[at] = (Cell){ ' ', PLAIN_ATTRIBUTE };
  memcpy (video->streamed, cells, sizeof video->streamed);
  for (unsigned page = 0; page < PAGES; page++)
    set_cursor_of (video, page, (Cursor){ 0, 0 });
  set_page (video, 0);
  set_cursor_shape (video, UNDERLINE_CURSOR);
}

static void
set_mode (Video *video, uint8_t mode)
{
  if (mode > MODE_COLOUR_TEXT && mode != MODE_MONO_TEXT)
    session_fail (video->pc->session, STATUS_FAILED,
                  "the program needs graphics, for video mode %02Xh: run it with --host dosbox "
                  "--window",
                  mode);
  else
    reset (video, MIN (mode, MODE_COLOUR_TEXT));
}

static void
get_cell (const Video *video, DosplugRegisters *r)
{
  const Cell cell
      = page_cells (video, high (r->bx))[index_of (video, cursor_of (video, high (r->bx)))];

  r->ax = pair (cell.attribute, cell.character);
}

static void
get_cursor (const Video *video, DosplugRegisters *r)
{
  r->cx = pc_word (video->pc, DATA_SEGMENT, DATA_CURSOR_SHAPE);
  r->dx = as_dx (cursor_of (video, high (r->bx)));
}

/* Other functions change nothing, as on a CGA. */
gboolean
video_service (Bios *bios, DosplugRegisters *r)
{
  Video *video = bios->video;
  Session *session = bios->pc->session;

  /* What DOS still holds of its own output moves the cursor first. */
  if (video->on_terminal && !bios->pc->bios_was_called)
    session->api->flush (session->dos);
  switch (high (r->ax))
    {
    case VIDEO_SET_MODE:
      set_mode (video, r->ax & MODE_NUMBER);
      break;
    case VIDEO_SET_CURSOR_SHAPE:
      set_cursor_shape (video, r->cx);
      break;
    case VIDEO_SET_CURSOR:
      set_cursor (video, high (r->bx), (Cursor){ high (r->dx), low (r->dx) });
      break;
    case VIDEO_GET_CURSOR:
      get_cursor (video, r);
      break;
    case VIDEO_SET_PAGE:
      set_page (video, low (r->ax));
      break;
    case VIDEO_SCROLL_UP:
    case VIDEO_SCROLL_DOWN:
      scroll (video, r);
      break;
    case VIDEO_READ_CELL:
      get_cell (video, r);
      break;
    case VIDEO_WRITE_CELLS:
    case VIDEO_WRITE_CHARACTERS:
      write_cells (video, r);
      break;
    case VIDEO_TELETYPE:
      print (video, low (r->ax), KEEP_ATTRIBUTE);
      break;
    case VIDEO_GET_MODE:
      r->ax = pair ((unsigned) video_columns (video), data_byte (video, DATA_MODE));
      r->bx = pair (active_page (video), r->bx);
      break;
    case VIDEO_SET_PALETTE:
      if (r->ax == SET_BLINKING)
        bios->pc->chipset->display_mode = low (r->bx) ? DISPLAY_MODE_BLINKS : 0;
      break;
    case VIDEO_WRITE_STRING:
      write_string (video, r);
      break;
    default:
      break;
    }
  return TRUE;
}

Video *
video_new (Bios *bios)
{
  Video *video = g_new0 (Video, 1);

  video->bios = bios;
  video->pc = bios->pc;
  video->on_terminal = !(bios->pc->session->host.flags & DOSPLUG_HOST_REDIRECT_STDOUT);
  return video;
}

void
video_install (Video *video)
{
  set_data_word (video, DATA_PAGE_SIZE, PAGE_CELLS * sizeof (Cell));
  set_data_word (video, DATA_CONTROLLER_PORT, PORT_DISPLAY);
  pc_set_byte (video->pc, DATA_SEGMENT, DATA_CONTROLLER_MODE, TEXT_CONTROLLER_MODE);
  pc_set_byte (video->pc, DATA_SEGMENT, DATA_LAST_ROW, SCREEN_ROWS - 1);
  reset (video, MODE_COLOUR_TEXT);
}
