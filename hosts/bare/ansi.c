/* DOS's console output in video memory. On a terminal escape sequences work, as with ANSI.SYS, so
 * they must work here too: those for the cursor, for erasing and for colours. */
#include "hosts/bare/video.h"

enum
{
  ESCAPE = 0x1B,
  TAB_SIZE = 8,
  LARGEST_NUMBER = 999,
  FIRST_FINAL = '@',
  FOREGROUND = 0x07,
  BRIGHT = 0x08,
  BACKGROUND = 0x70,
  BLINKING = 0x80
};

static uint8_t
apply_rendition (uint8_t attribute, int number)
{
  if (number >= 30 && number <= 37)
    return (uint8_t) ((attribute & ~(unsigned) FOREGROUND)
                      | terminal_colour ((unsigned) number - 30));
  if (number >= 40 && number <= 47)
    return (uint8_t) ((attribute & ~(unsigned) BACKGROUND)
                      | terminal_colour ((unsigned) number - 40) << 4);
  switch (number)
    {
    case 0:
      return PLAIN_ATTRIBUTE;
    case 1:
      return attribute | BRIGHT;
    case 5:
      return attribute | BLINKING;
    case 7:
      return (uint8_t) ((attribute & ~FOREGROUND) | BACKGROUND);
    default:
      return attribute;
    }
}

static uint8_t
attribute_of (const Ansi *ansi)
{
  return ansi->has_attribute ? ansi->attribute : PLAIN_ATTRIBUTE;
}

static void
obey (Video *video, uint8_t command)
{
  Ansi *ansi = &video->ansi;
  const int first = MAX (ansi->numbers[0], 1);
  Place place = video_cursor (video);

  switch (command)
    {
    case 'A':
    case 'B':
      place.row += command == 'B' ? first : -first;
      break;
    case 'C':
    case 'D':
      place.column += command == 'C' ? first : -first;
      break;
    case 'H':
    case 'f':
      place = (Place){ first - 1, ansi->numbers[1] - 1 };
      break;
    case 'J':
      video_scroll (video, (Window){ 0, 0, SCREEN_ROWS, SCREEN_COLUMNS }, 0, attribute_of (ansi));
      place = (Place){ 0, 0 };
      break;
    case 'K':
      video_scroll (video, (Window){ place.row, place.column, place.row, SCREEN_COLUMNS }, 0,
                    attribute_of (ansi));
      break;
    case 'm':
      for (int i = 0; i <= ansi->count; i++, ansi->has_attribute = TRUE)
        ansi->attribute = apply_rendition (attribute_of (ansi), ansi->numbers[i]);
      break;
    case 's':
      ansi->saved = place;
      break;
    case 'u':
      place = ansi->saved;
      break;
    default:
      break;
    }
  video_move_cursor (video, place);
}

static void
continue_sequence (Video *video, uint8_t character)
{
  Ansi *ansi = &video->ansi;
  int *number = &ansi->numbers[ansi->count];

  if (g_ascii_isdigit (character))
    *number = MIN (*number * 10 + character - '0', LARGEST_NUMBER);
  else if (character == ';')
    ansi->count = MIN (ansi->count + 1, ANSI_NUMBERS - 1);
  else if (character >= FIRST_FINAL || character < ' ')
    {
      obey (video, character);
      ansi->state = ANSI_TEXT;
    }
}

void
ansi_print (Video *video, uint8_t character)
{
  Ansi *ansi = &video->ansi;
  const int attribute = ansi->has_attribute ? ansi->attribute : -1;

  if (ansi->state == ANSI_SEQUENCE)
    continue_sequence (video, character);
  else if (ansi->state == ANSI_ESCAPE)
    *ansi = (Ansi){ .state = character == '[' ? ANSI_SEQUENCE : ANSI_TEXT,
                    .attribute = ansi->attribute,
                    .has_attribute = ansi->has_attribute,
                    .saved = ansi->saved };
  else if (character == ESCAPE)
    ansi->state = ANSI_ESCAPE;
  else if (character == '\t')
    for (int left = TAB_SIZE - video_cursor (video).column % TAB_SIZE; left; left--)
      video_teletype (video, ' ', attribute);
  else
    video_teletype (video, character, attribute);
}
