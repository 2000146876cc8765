/* Prints DOS's console output into video memory. On a terminal escape sequences work, as with
 * ANSI.SYS, so they must work here too: those for the cursor, for erasing and for colours. */
#include "hosts/pc/bios/video.h"

enum
{
  TAB_SIZE = 8
};

static uint8_t
attribute_of (const AnsiScreen *ansi)
{
  return ansi->has_attribute ? ansi->attribute : PLAIN_ATTRIBUTE;
}

static void
run_command (Video *video, uint8_t command)
{
  AnsiScreen *ansi = &video->ansi;
  const int first = ansi_number (&ansi->sequence, 0);
  Cursor cursor = video_cursor (video);

  switch (command)
    {
    case 'A':
    case 'B':
      cursor.row += command == 'B' ? first : -first;
      break;
    case 'C':
    case 'D':
      cursor.column += command == 'C' ? first : -first;
      break;
    case 'H':
    case 'f':
      cursor = (Cursor){ first - 1, ansi_number (&ansi->sequence, 1) - 1 };
      break;
    case 'J':
      video_scroll (video, (Rectangle){ 0, 0, SCREEN_ROWS, SCREEN_COLUMNS }, 0,
                    attribute_of (ansi));
      cursor = (Cursor){ 0, 0 };
      break;
    case 'K':
      video_scroll (video, (Rectangle){ cursor.row, cursor.column, cursor.row, SCREEN_COLUMNS }, 0,
                    attribute_of (ansi));
      break;
    case 'm':
      ansi->attribute = ansi_attribute (&ansi->sequence, attribute_of (ansi));
      ansi->has_attribute = TRUE;
      break;
    case 's':
      ansi->saved = cursor;
      break;
    case 'u':
      cursor = ansi->saved;
      break;
    default:
      break;
    }
  video_move_cursor (video, cursor);
}

void
ansi_print (Video *video, uint8_t character)
{
  AnsiScreen *ansi = &video->ansi;
  const int attribute = ansi->has_attribute ? ansi->attribute : -1;
  const AnsiByte kind = ansi_read (&ansi->sequence, character);

  if (kind == ANSI_BYTE_IS_COMMAND)
    run_command (video, character);
  if (kind != ANSI_BYTE_IS_TEXT)
    return;
  if (character == '\t')
    for (int left = TAB_SIZE - video_cursor (video).column % TAB_SIZE; left; left--)
      video_teletype (video, ' ', attribute);
  else
    video_teletype (video, character, attribute);
}
