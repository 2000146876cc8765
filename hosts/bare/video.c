/* INT 10h with no screen behind it: text that a teletype could print goes to standard output. */
#include "hosts/bare/services.h"

enum
{
  DATA_MODE = 0x49,
  DATA_COLUMNS = 0x4A,
  DATA_PAGE_SIZE = 0x4C,
  DATA_CURSOR = 0x50, /* column, then row */
  DATA_CURSOR_SHAPE = 0x60,
  DATA_CONTROLLER_PORT = 0x63,
  DATA_LAST_ROW = 0x84,

  COLOUR_SEGMENT = 0xB800,
  MONO_SEGMENT = 0xB000,
  CONTROLLER_PORT = 0x3D4,
  UNDERLINE_CURSOR = 0x0607,
  PLAIN_ATTRIBUTE = 0x07,
  PAGE_SIZE = 0x1000,
  COLUMNS = 80,
  ROWS = 25,
  MODE_COLOUR_TEXT = 3,
  MODE_MONO_TEXT = 7,
  MODE_NUMBER = 0x7F,
  STRING_HAS_ATTRIBUTES = 0x02,
  DRAWING_CELLS = 4 /* fewer are taken for a test of whether there is video memory */
};

typedef enum
{
  SET_MODE = 0x00,
  SET_CURSOR_SHAPE = 0x01,
  SET_CURSOR = 0x02,
  GET_CURSOR = 0x03,
  READ_CELL = 0x08,
  WRITE_CELLS = 0x09,
  WRITE_CHARACTERS = 0x0A,
  TELETYPE = 0x0E,
  GET_MODE = 0x0F,
  WRITE_STRING = 0x13
} VideoFunction;

#define SCREEN_ADVICE "run it with --host dosbox --window"

/* ---- The teletype ---- */

static uint16_t
cursor (const Bios *bios)
{
  return machine_word (bios->machine, DATA_SEGMENT, DATA_CURSOR);
}

static uint16_t
cell_offset (uint16_t place)
{
  return (uint16_t) ((high (place) * COLUMNS + low (place)) * 2 % PAGE_SIZE);
}

static uint8_t
character_at_cursor (const Bios *bios)
{
  uint8_t character = machine_byte (bios->machine, COLOUR_SEGMENT, cell_offset (cursor (bios)));

  return character ? character : ' ';
}

static void
teletype (Bios *bios, uint8_t character)
{
  unsigned row = high (cursor (bios)), column = low (cursor (bios));

  bios_streams_print (&bios->streams, character);
  /* What was put in this cell has now been shown. */
  machine_set_byte (bios->machine, COLOUR_SEGMENT, cell_offset (cursor (bios)), 0);
  if (character == '\r' || character == '\b')
    column = character == '\b' && column ? column - 1 : 0;
  else if (character == '\n')
    row++;
  else if (character != '\a' && ++column >= COLUMNS)
    {
      column = 0;
      row++;
    }
  machine_set_word (bios->machine, DATA_SEGMENT, DATA_CURSOR, pair (MIN (row, ROWS - 1), column));
}

/* Coloured text is printed by writing a cell and stepping the cursor past it. */
static void
set_cursor (Bios *bios, uint16_t place)
{
  if (place == cursor (bios) + 1)
    teletype (bios, character_at_cursor (bios));
  else if (place == pair (high (cursor (bios)) + 1U, 0))
    {
      teletype (bios, '\r');
      teletype (bios, '\n');
    }
  machine_set_word (bios->machine, DATA_SEGMENT, DATA_CURSOR, place);
}

static void
write_string (Bios *bios, const DosplugRegisters *r)
{
  unsigned step = r->ax & STRING_HAS_ATTRIBUTES ? 2 : 1;

  for (unsigned i = 0; i < r->cx; i++)
    teletype (bios, machine_byte (bios->machine, r->es, (uint16_t) (r->bp + i * step)));
}

/* ---- The screen that nobody sees ---- */

static void
write_cells (Bios *bios, uint8_t character, unsigned count)
{
  for (unsigned at = cell_offset (cursor (bios)); count-- && at < PAGE_SIZE; at += 2)
    machine_set_byte (bios->machine, COLOUR_SEGMENT, (uint16_t) at, character);
}

static unsigned
count_drawn (const Bios *bios, uint16_t segment)
{
  const uint8_t *page = bios->machine->memory + machine_address (segment, 0);
  unsigned count = 0;

  for (unsigned at = 0; at < PAGE_SIZE; at += 2)
    count += page[at] != 0 && page[at] != ' ';
  return count;
}

void
video_notice_drawing (Bios *bios)
{
  if (!bios->screen_was_used
      && count_drawn (bios, COLOUR_SEGMENT) + count_drawn (bios, MONO_SEGMENT) >= DRAWING_CELLS)
    {
      bios->screen_was_used = TRUE;
      status_print (bios->machine->session->error_fd,
                    "the program draws on a screen, and this host has none: " SCREEN_ADVICE);
    }
}

static void
set_mode (Bios *bios, uint8_t mode)
{
  if (mode > MODE_COLOUR_TEXT && mode != MODE_MONO_TEXT)
    session_fail (bios->machine->session, STATUS_FAILED,
                  "the program needs a screen for video mode %02Xh: " SCREEN_ADVICE, mode);
  machine_set_word (bios->machine, DATA_SEGMENT, DATA_CURSOR, 0);
}

void
video_install (Bios *bios)
{
  Machine *machine = bios->machine;

  machine_set_byte (machine, DATA_SEGMENT, DATA_MODE, MODE_COLOUR_TEXT);
  machine_set_word (machine, DATA_SEGMENT, DATA_COLUMNS, COLUMNS);
  machine_set_word (machine, DATA_SEGMENT, DATA_PAGE_SIZE, PAGE_SIZE);
  machine_set_word (machine, DATA_SEGMENT, DATA_CURSOR_SHAPE, UNDERLINE_CURSOR);
  machine_set_word (machine, DATA_SEGMENT, DATA_CONTROLLER_PORT, CONTROLLER_PORT);
  machine_set_byte (machine, DATA_SEGMENT, DATA_LAST_ROW, ROWS - 1);
}

/* Other functions change nothing, as on a CGA. */
gboolean
video_service (Bios *bios, DosplugRegisters *r)
{
  switch (high (r->ax))
    {
    case SET_MODE:
      set_mode (bios, r->ax & MODE_NUMBER);
      break;
    case SET_CURSOR_SHAPE:
      machine_set_word (bios->machine, DATA_SEGMENT, DATA_CURSOR_SHAPE, r->cx);
      break;
    case SET_CURSOR:
      set_cursor (bios, r->dx);
      break;
    case GET_CURSOR:
      r->cx = machine_word (bios->machine, DATA_SEGMENT, DATA_CURSOR_SHAPE);
      r->dx = cursor (bios);
      break;
    case READ_CELL:
      r->ax = pair (PLAIN_ATTRIBUTE, character_at_cursor (bios));
      break;
    case WRITE_CELLS:
    case WRITE_CHARACTERS:
      write_cells (bios, low (r->ax), r->cx);
      break;
    case TELETYPE:
      teletype (bios, low (r->ax));
      break;
    case GET_MODE:
      r->ax = pair (COLUMNS, MODE_COLOUR_TEXT);
      r->bx = low (r->bx);
      break;
    case WRITE_STRING:
      write_string (bios, r);
      break;
    default:
      break;
    }
  return TRUE;
}
