/* Reads file names as programs spell them in paths. */
#include "core/files/names.h"

#include <string.h>

#include "core/dos.h"

char
name_upper (const Dos *dos, char character)
{
  return (char) dos->codepage->upper[(uint8_t) character];
}

static bool
is_name_character (char character)
{
  return name_allows (character) && character != '.' && character != ' ';
}

/* What does not fit is read and dropped. A blank after the first character counts. */
static const char *
scan_field (const Dos *dos, const char *text, char *field, size_t size)
{
  const bool takes_blanks = !has_quirk (dos, QUIRK_CP_M_NAMES);
  size_t length = 0;

  for (; is_name_character (*text) || (takes_blanks && *text == ' '); text++)
    if (*text == '*')
      while (length < size)
        field[length++] = '?';
    else if (length < size)
      field[length++] = name_upper (dos, *text);
  return text;
}

const char *
name_scan (const Dos *dos, const char *text, char name[FS_NAME_SIZE])
{
  memset (name, ' ', FS_NAME_SIZE);
  if (is_name_character (*text))
    text = scan_field (dos, text, name, NAME_BASE_SIZE);
  if (*text == '.')
    text = scan_field (dos, text + 1, name + NAME_BASE_SIZE, NAME_EXTENSION_SIZE);
  return text;
}

bool
name_was_cut (const char *text, const char *end)
{
  for (size_t room = NAME_BASE_SIZE; text < end; text++)
    if (*text == '.')
      room = NAME_EXTENSION_SIZE;
    else if (room == 0)
      return true;
    else
      room = *text == '*' ? 0 : room - 1;
  return false;
}

const char *
name_in_path (const char *text)
{
  for (const char *at = text; *at; at++)
    if (*at == ':' || is_separator (*at))
      text = at + 1;
  return text;
}
