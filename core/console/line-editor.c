/* Edits a line of input as DOS does, with the previous line as a template. */
#include "core/console/line-editor.h"

#include <string.h>

#include "core/dos.h"

enum
{
  KEY_EXTENDED = 0x00,
  KEY_CTRL_F = 0x06,
  KEY_BELL = 0x07,
  KEY_ESCAPE = 0x1B,
  KEY_RUB_OUT = 0x7F
};

enum
{
  SCAN_F1 = 0x3B,
  SCAN_F2,
  SCAN_F3,
  SCAN_F4,
  SCAN_F5,
  SCAN_F6,
  SCAN_F7,
  SCAN_LEFT = 0x4B,
  SCAN_RIGHT = 0x4D,
  SCAN_INSERT = 0x52,
  SCAN_DELETE = 0x53
};

/* An editor, and where it echoes. */
typedef struct
{
  Dos *dos;
  OpenFile *out;
  LineEditor *line;
} Edit;

static void
put (const Edit *edit, uint8_t character)
{
  console_put (edit->dos, edit->out, character);
}

static void
start_line (LineEditor *line)
{
  line->state = EDITOR_STARTING;
  line->length = line->old_next = 0;
  line->inserting = false;
}

static void
set_template (LineEditor *line, const uint8_t *text, uint8_t length)
{
  memcpy (line->old, text, length);
  line->old_length = length;
}

/* Marks the line as given up, and starts again beneath it. */
static void
restart (const Edit *edit, uint8_t mark)
{
  put (edit, mark);
  console_new_line (edit->dos, edit->out);
  for (unsigned i = 0; i < edit->line->first_column; i++)
    put (edit, ' ');
  start_line (edit->line);
}

static void
append (const Edit *edit, uint8_t character)
{
  edit->line->text[edit->line->length++] = character;
  console_echo (edit->dos, edit->out, character);
}

static void
type (const Edit *edit, uint8_t character)
{
  LineEditor *line = edit->line;

  if (line->length == line->limit)
    {
      put (edit, KEY_BELL);
      return;
    }
  append (edit, character);
  if (!line->inserting && line->old_next < line->old_length)
    line->old_next++;
}

static unsigned
column_at (const LineEditor *line, unsigned index)
{
  unsigned column = line->first_column;

  for (unsigned i = 0; i < index; i++)
    column += line->text[i] == '\t' ? TAB_WIDTH - column % TAB_WIDTH : line_width (line->text[i]);
  return column;
}

static void
rub_out (const Edit *edit)
{
  LineEditor *line = edit->line;

  if (line->length)
    {
      for (unsigned n = column_at (line, line->length) - column_at (line, line->length - 1U); n > 0;
           n--)
        {
          put (edit, '\b');
          put (edit, ' ');
          put (edit, '\b');
        }
      line->length--;
    }
  if (!line->inserting && line->old_next)
    line->old_next--;
}

static void
copy_old (const Edit *edit, unsigned count)
{
  LineEditor *line = edit->line;

  line->inserting = false;
  for (; count && line->length < line->limit && line->old_next < line->old_length; count--)
    append (edit, line->old[line->old_next++]);
}

static void
skip_old (LineEditor *line, unsigned count)
{
  line->old_next = (uint8_t) MIN (line->old_next + count, line->old_length);
}

/* How far on in the template the character next stands; 0 if nowhere. */
static unsigned
distance_to (const LineEditor *line, uint8_t character)
{
  for (unsigned i = line->old_next + 1U; i < line->old_length; i++)
    if (line->old[i] == character)
      return i - line->old_next;
  return 0;
}

static void
special_key (const Edit *edit, uint8_t scan_code)
{
  LineEditor *line = edit->line;

  switch (scan_code)
    {
    case SCAN_F1:
    case SCAN_RIGHT:
      copy_old (edit, 1);
      break;
    case SCAN_F2:
      line->state = EDITOR_COPY_UP_TO;
      break;
    case SCAN_F3:
      copy_old (edit, line->old_length);
      break;
    case SCAN_F4:
      line->state = EDITOR_SKIP_UP_TO;
      break;
    case SCAN_F5:
      set_template (line, line->text, line->length);
      restart (edit, '@');
      break;
    case SCAN_F6:
      type (edit, END_OF_FILE);
      break;
    case SCAN_F7:
      type (edit, '\0');
      break;
    case SCAN_LEFT:
      rub_out (edit);
      break;
    case SCAN_INSERT:
      line->inserting = !line->inserting;
      break;
    case SCAN_DELETE:
      skip_old (line, 1);
      break;
    default:
      break;
    }
}

static void
ordinary_key (const Edit *edit, uint8_t key)
{
  switch (key)
    {
    case KEY_EXTENDED:
      edit->line->state = EDITOR_SCAN_CODE;
      break;
    case KEY_CTRL_F:
      break;
    case '\b':
    case KEY_RUB_OUT:
      rub_out (edit);
      break;
    case '\n':
      console_new_line (edit->dos, edit->out);
      break;
    case KEY_ESCAPE:
      restart (edit, '\\');
      break;
    default:
      type (edit, key);
    }
}

/* True when the key ends the line. */
static bool
feed (const Edit *edit, uint8_t key)
{
  LineEditor *line = edit->line;
  const EditorState state = line->state;

  line->state = EDITOR_TYPING;
  if (state == EDITOR_SCAN_CODE)
    special_key (edit, key);
  else if (state == EDITOR_COPY_UP_TO || state == EDITOR_SKIP_UP_TO)
    {
      if (key == KEY_EXTENDED)
        line->state = EDITOR_DISCARDING;
      else if (state == EDITOR_COPY_UP_TO)
        copy_old (edit, distance_to (line, key));
      else
        skip_old (line, distance_to (line, key));
    }
  else if (state == EDITOR_TYPING || (state == EDITOR_STARTING && key != '\n'))
    {
      if (key == '\r')
        return true;
      ordinary_key (edit, key);
    }
  return false;
}

static void
begin (Dos *dos, const uint8_t *buffer)
{
  LineEditor *line = &dos->editor;
  const bool has_template = buffer[1] < buffer[0] && buffer[2 + buffer[1]] == '\r';

  line->limit = (uint8_t) (buffer[0] - 1);
  line->first_column = dos->column;
  set_template (line, &buffer[2], has_template ? buffer[1] : 0);
  start_line (line);
}

DosError
line_edit (Dos *dos, ConsoleFiles console, uint8_t *buffer)
{
  const Edit edit = { dos, console.out, &dos->editor };
  LineEditor *line = edit.line;
  int32_t key = 0;

  /* A handler that ran while we waited may have edited a longer line of its own. */
  if (!dos->call.resumed || line->limit != buffer[0] - 1)
    begin (dos, buffer);
  do
    {
      const DosError error = console_read_key (dos, console, &key);

      if (error)
        return error;
    }
  while (key >= 0 && !feed (&edit, (uint8_t) key));

  /* The end of the input ends a line that has begun, and is otherwise a line of Ctrl-Z. */
  if (key < 0 && line->length == 0 && line->limit)
    line->text[line->length++] = END_OF_FILE;
  put (&edit, '\r');
  buffer[1] = line->length;
  memcpy (&buffer[2], line->text, line->length);
  buffer[2 + line->length] = '\r';
  return DOS_OK;
}
