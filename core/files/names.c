/* File names, and 29h. */
#include "core/files/names.h"

#include <string.h>

#include "core/dos.h"

enum
{
  PARSE_LIMIT = 1024
};

char
name_upper (const Dos *dos, char character)
{
  return (char) dos->codepage->upper[(uint8_t) character];
}

bool
name_allows (char character)
{
  return (uint8_t) character >= ' ' && !strchr ("\"/\\[]:<|>+=;,", character);
}

static bool
is_name_character (char character)
{
  return name_allows (character) && character != '.' && character != ' ';
}

/* What does not fit is read and dropped. In a path, a blank after the first character counts. */
static const char *
scan_field (const Dos *dos, const char *text, char *field, size_t size, bool in_path)
{
  size_t length = 0;

  memset (field, ' ', size);
  for (; is_name_character (*text) || (in_path && *text == ' '); text++)
    if (*text == '*')
      while (length < size)
        field[length++] = '?';
    else if (length < size)
      field[length++] = name_upper (dos, *text);
  return text;
}

/* A field that the text does not have is left as it is. */
static const char *
scan_fields (const Dos *dos, const char *text, char name[FS_NAME_SIZE], bool in_path)
{
  if (is_name_character (*text))
    text = scan_field (dos, text, name, NAME_BASE_SIZE, in_path);
  if (*text == '.')
    text = scan_field (dos, text + 1, name + NAME_BASE_SIZE, NAME_EXTENSION_SIZE, in_path);
  return text;
}

const char *
name_scan (const Dos *dos, const char *text, char name[FS_NAME_SIZE])
{
  memset (name, ' ', FS_NAME_SIZE);
  return scan_fields (dos, text, name, true);
}

void
name_to_fcb (const char *text, char name[FS_NAME_SIZE])
{
  const size_t base = strcspn (text, ".");

  memset (name, ' ', FS_NAME_SIZE);
  memcpy (name, text, MIN (base, NAME_BASE_SIZE));
  if (text[base])
    memcpy (name + NAME_BASE_SIZE, text + base + 1,
            MIN (strlen (text + base + 1), NAME_EXTENSION_SIZE));
}

static size_t
copy_trimmed (char *text, const char *field, size_t size)
{
  while (size && field[size - 1] == ' ')
    size--;
  memcpy (text, field, size);
  return size;
}

void
name_to_text (const char name[FS_NAME_SIZE], char text[NAME_TEXT_SIZE])
{
  const size_t base = copy_trimmed (text, name, NAME_BASE_SIZE);
  const size_t extension
      = copy_trimmed (text + base + 1, name + NAME_BASE_SIZE, NAME_EXTENSION_SIZE);

  text[base] = extension ? '.' : '\0';
  text[base + 1 + extension] = '\0';
}

bool
name_is_wild (const char name[FS_NAME_SIZE])
{
  return memchr (name, '?', FS_NAME_SIZE);
}

static const char *
skip_blanks (const char *text)
{
  return text + strspn (text, " \t");
}

const char *
name_read_argument (const Dos *dos, const char *text, uint8_t flags, ParsedName *parsed,
                    uint8_t *status)
{
  char given[FS_NAME_SIZE] = { 0 };
  bool bad_drive = false;

  if (!(flags & PARSE_KEEP_DRIVE))
    parsed->drive = 0;
  if (!(flags & PARSE_KEEP_BASE))
    memset (parsed->name, ' ', NAME_BASE_SIZE);
  if (!(flags & PARSE_KEEP_EXTENSION))
    memset (parsed->name + NAME_BASE_SIZE, ' ', NAME_EXTENSION_SIZE);

  text = skip_blanks (text);
  if (flags & PARSE_SKIP_DELIMITER && *text && strchr (":<|>+=;,", *text))
    text = skip_blanks (text + 1);
  if (is_name_character (text[0]) && text[1] == ':')
    {
      parsed->drive = (uint8_t) (name_upper (dos, text[0]) - 'A' + 1);
      bad_drive = !letter_exists (dos, (uint8_t) (parsed->drive - 1));
      text += 2;
    }
  text = scan_fields (dos, text, given, false);
  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    if (given[i])
      parsed->name[i] = given[i];
  *status = bad_drive ? 0xFF : name_is_wild (given);
  return text;
}

DosError
dos_parse_name (Dos *dos, Registers *r)
{
  char text[PARSE_LIMIT];
  ParsedName parsed;

  guest_string (&dos->guest, ds_si (r), text, sizeof text);
  guest_load (&dos->guest, es_di (r), &parsed, sizeof parsed);
  r->si = (uint16_t) (r->si + (name_read_argument (dos, text, r->al, &parsed, &r->al) - text));
  guest_store (&dos->guest, es_di (r), &parsed, sizeof parsed);
  guest_fill (&dos->guest, FIELD_AT (es_di (r), Fcb, block), 0,
              offsetof (Fcb, size) - offsetof (Fcb, block));
  return DOS_OK;
}
