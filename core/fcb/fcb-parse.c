/* Parses a command's argument into an FCB: 29h. No two families of DOS do it quite alike. */
#include "core/fcb/fcb-parse.h"

#include <string.h>

#include "core/dos.h"

enum
{
  PARSE_LIMIT = 1024,
  STATUS_WILD = 0x01,
  STATUS_BAD_DRIVE = 0xFF
};

/* What becomes of the characters that follow a full field or a star. */
typedef enum
{
  EXCESS_DROPPED,
  EXCESS_LEFT,   /* unread */
  EXCESS_SPILLED /* into the extension, which then needs no dot */
} Excess;

typedef enum
{
  BAD_DRIVE_REPORTED,
  BAD_DRIVE_IGNORED,
  BAD_DRIVE_STOPS /* with nothing read or changed */
} BadDrive;

typedef struct
{
  Quirk quirk;
  const char *blanks;      /* are always skipped at the start */
  const char *separators;  /* are skipped there if the flags say so */
  const char *terminators; /* end a field, as a blank and any control character do */
  Excess excess;
  BadDrive bad_drive;
  bool skips_many;      /* any run of separators, not only one */
  bool dots_are_names;  /* "." or ".." at the start is the name, and nothing more is read */
  bool ignores_end_dot; /* "NAME." has no extension, rather than an empty one */
  bool only_star_is_wild, ascii_capitals;
  bool spares_fields; /* the FCB's block and record size are not cleared */
} Dialect;

#define TERMINATORS ".\"/\\[]:<|>+=;,"

/* The last is MS-DOS's. */
/* clang-format off */
static const Dialect dialects[] = {
  { QUIRK_DOS_PLUS_1_PARSING, " ", " :,.;+/[]=\"", ":,.;+/[]=\"", EXCESS_SPILLED, BAD_DRIVE_IGNORED,
    .skips_many = true, .ignores_end_dot = true, .only_star_is_wild = true, .ascii_capitals = true,
    .spares_fields = true },
  { QUIRK_DOS_PLUS_2_PARSING, " ", " \t:.;,=+", ":.;,=+<>|/\"[]", EXCESS_SPILLED, BAD_DRIVE_REPORTED,
    .skips_many = true, .ignores_end_dot = true, .ascii_capitals = true, .spares_fields = true },
  { QUIRK_DR_DOS_PARSING, " \t", ":.+=;,", TERMINATORS, EXCESS_DROPPED, BAD_DRIVE_REPORTED,
    .ignores_end_dot = true, .ascii_capitals = true },
  { QUIRK_FREEDOS_PARSING, " \t", " \t:+=;,", TERMINATORS, EXCESS_LEFT, BAD_DRIVE_STOPS,
    .skips_many = true, .dots_are_names = true },
  { QUIRK_COUNT, " \t", ":<|>+=;,", TERMINATORS, .excess = EXCESS_DROPPED },
};
/* clang-format on */

typedef struct
{
  const Dos *dos;
  const Dialect *dialect;
  const char *text; /* what is still to be read */
  uint8_t status;
} Parser;

static const Dialect *
dialect_of (const Dos *dos)
{
  const Dialect *dialect = dialects;

  while (dialect->quirk != QUIRK_COUNT && !has_quirk (dos, dialect->quirk))
    dialect++;
  return dialect;
}

static bool
is_in_field (const Parser *parser)
{
  return (uint8_t) *parser->text > ' ' && !strchr (parser->dialect->terminators, *parser->text);
}

static char
capital (const Parser *parser, char character)
{
  return parser->dialect->ascii_capitals || has_quirk (parser->dos, QUIRK_ASCII_CAPITALS)
             ? g_ascii_toupper (character)
             : name_upper (parser->dos, character);
}

static void
skip_lead (Parser *parser, uint8_t flags)
{
  const Dialect *dialect = parser->dialect;

  parser->text += strspn (parser->text, dialect->blanks);
  if (!(flags & PARSE_SKIP_DELIMITER))
    return;

  const size_t run = strspn (parser->text, dialect->separators);

  parser->text += dialect->skips_many ? run : MIN (run, 1);
  parser->text += strspn (parser->text, dialect->blanks);
}

/* False if nothing more is to be done. */
static bool
read_drive (Parser *parser, ParsedName *parsed, uint8_t flags)
{
  if (!is_in_field (parser) || parser->text[1] != ':')
    {
      parsed->drive = flags & PARSE_KEEP_DRIVE ? parsed->drive : 0;
      return true;
    }

  const uint8_t drive = (uint8_t) (capital (parser, *parser->text) - 'A');

  if (!letter_exists (parser->dos, drive) && parser->dialect->bad_drive != BAD_DRIVE_IGNORED)
    parser->status = STATUS_BAD_DRIVE;
  if (parser->status && parser->dialect->bad_drive == BAD_DRIVE_STOPS)
    return false;
  parsed->drive = (uint8_t) (drive + 1);
  parser->text += 2;
  return true;
}

static void
read_field (Parser *parser, char *field, size_t size)
{
  size_t length = 0;

  memset (field, ' ', size);
  for (; length < size && is_in_field (parser); parser->text++)
    {
      const bool is_star = *parser->text == '*';

      if (is_star || (*parser->text == '?' && !parser->dialect->only_star_is_wild))
        parser->status |= STATUS_WILD;
      memset (field + length, is_star ? '?' : capital (parser, *parser->text),
              is_star ? size - length : 1);
      length = is_star ? size : length + 1;
    }
  while (parser->dialect->excess == EXCESS_DROPPED && is_in_field (parser))
    parser->text++;
}

/* A field that the text does not have is left as it is. */
static void
read_name (Parser *parser, char name[FS_NAME_SIZE])
{
  const Dialect *dialect = parser->dialect;

  if (dialect->dots_are_names && *parser->text == '.')
    {
      const size_t dots = MIN (strspn (parser->text, "."), 2);

      memset (name, '.', dots);
      parser->text += dots;
      return;
    }
  if (is_in_field (parser) || dialect->dots_are_names)
    read_field (parser, name, NAME_BASE_SIZE);

  const bool has_dot = *parser->text == '.';

  parser->text += has_dot;
  if (is_in_field (parser) ? has_dot || dialect->excess == EXCESS_SPILLED
                           : has_dot && !dialect->ignores_end_dot)
    read_field (parser, name + NAME_BASE_SIZE, NAME_EXTENSION_SIZE);
}

const char *
fcb_parse (const Dos *dos, const char *text, uint8_t flags, ParsedName *parsed, uint8_t *status)
{
  Parser parser = { dos, dialect_of (dos), text, 0 };

  skip_lead (&parser, flags);
  if (read_drive (&parser, parsed, flags))
    {
      if (!(flags & PARSE_KEEP_BASE))
        memset (parsed->name, ' ', NAME_BASE_SIZE);
      if (!(flags & PARSE_KEEP_EXTENSION))
        memset (parsed->name + NAME_BASE_SIZE, ' ', NAME_EXTENSION_SIZE);
      read_name (&parser, parsed->name);
    }
  *status = parser.status;
  return parser.text;
}

DosError
dos_parse_name (Dos *dos, Registers *r)
{
  char text[PARSE_LIMIT];
  ParsedName parsed;

  guest_string (&dos->guest, ds_si (r), text, sizeof text);
  guest_load (&dos->guest, es_di (r), &parsed, sizeof parsed);
  r->si = (uint16_t) (r->si + (fcb_parse (dos, text, r->al, &parsed, &r->al) - text));
  guest_store (&dos->guest, es_di (r), &parsed, sizeof parsed);
  if (!dialect_of (dos)->spares_fields)
    guest_fill (&dos->guest, FIELD_AT (es_di (r), Fcb, block), 0,
                offsetof (Fcb, size) - offsetof (Fcb, block));
  return DOS_OK;
}
