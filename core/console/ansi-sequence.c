/* Parses ANSI.SYS's escape sequences, and turns their colours into the PC's attributes. */
#include "core/console/ansi-sequence.h"

#include <glib.h>

enum
{
  ESCAPE = 0x1B,
  FIRST_FOREGROUND = 30,
  FIRST_BACKGROUND = 40,
  COLOURS = 8,
  PLAIN = 0x07
};

/* Parameters that there is no room for are dropped. */
static void
end_parameter (AnsiSequence *sequence)
{
  sequence->count = MIN (sequence->count + 1, ANSI_PARAMETERS_MAX - 1);
  sequence->parameters[sequence->count] = 0;
  sequence->has_digits = false;
}

static void
read_string (AnsiSequence *sequence, uint8_t byte)
{
  if (byte == sequence->quote)
    {
      sequence->state = ANSI_PARAMETERS;
      return;
    }
  sequence->parameters[sequence->count] = byte;
  end_parameter (sequence);
}

static void
read_parameter (AnsiSequence *sequence, uint8_t byte)
{
  uint8_t *parameter = &sequence->parameters[sequence->count];
  const bool follows_string = sequence->quote && !sequence->has_digits;

  sequence->quote = 0;
  if (g_ascii_isdigit (byte))
    {
      *parameter = (uint8_t) MIN (*parameter * 10 + (byte - '0'), UINT8_MAX);
      sequence->has_digits = true;
    }
  else if (byte == '"' || byte == '\'')
    {
      sequence->quote = byte;
      sequence->state = ANSI_STRING;
    }
  else if (byte != '=' && byte != '?')
    {
      if (!follows_string)
        end_parameter (sequence);
      if (byte != ';')
        sequence->state = ANSI_TEXT;
    }
}

AnsiByte
ansi_read (AnsiSequence *sequence, uint8_t byte)
{
  if (sequence->state == ANSI_STRING)
    read_string (sequence, byte);
  else if (sequence->state == ANSI_PARAMETERS)
    read_parameter (sequence, byte);
  else if (sequence->state == ANSI_AFTER_ESCAPE && byte == '[')
    *sequence = (AnsiSequence){ .state = ANSI_PARAMETERS };
  else if (byte == ESCAPE)
    sequence->state = ANSI_AFTER_ESCAPE;
  else
    {
      sequence->state = ANSI_TEXT;
      return ANSI_BYTE_IS_TEXT;
    }
  return sequence->state == ANSI_TEXT ? ANSI_BYTE_IS_COMMAND : ANSI_BYTE_IS_TAKEN;
}

int
ansi_number (const AnsiSequence *sequence, unsigned index)
{
  return MAX (sequence->parameters[index], 1);
}

static uint8_t
with_rendition (uint8_t attribute, uint8_t rendition)
{
  /* ANSI counts red, green, blue from the lowest bit, and the PC the other way. */
  static const uint8_t colours[COLOURS] = { 0, 4, 2, 6, 1, 5, 3, 7 };
  static const struct
  {
    uint8_t keep, set;
  } styles[] = {
    [0] = { 0x00, PLAIN }, [1] = { 0xFF, 0x08 }, /* bright */
    [4] = { 0xF8, 0x01 },                        /* underlined, on a monochrome screen */
    [5] = { 0xFF, 0x80 },                        /* blinking */
    [7] = { 0x88, 0x70 },                        /* reversed */
    [8] = { 0x88, 0x00 },                        /* hidden */
  };

  if (rendition >= FIRST_FOREGROUND && rendition < FIRST_FOREGROUND + COLOURS)
    return (uint8_t) ((attribute & 0xF8) | colours[rendition - FIRST_FOREGROUND]);
  if (rendition >= FIRST_BACKGROUND && rendition < FIRST_BACKGROUND + COLOURS)
    return (uint8_t) ((attribute & 0x8F) | colours[rendition - FIRST_BACKGROUND] << 4);
  if (rendition < G_N_ELEMENTS (styles) && (styles[rendition].keep || styles[rendition].set))
    return (uint8_t) ((attribute & styles[rendition].keep) | styles[rendition].set);
  return attribute;
}

uint8_t
ansi_attribute (const AnsiSequence *sequence, uint8_t attribute)
{
  for (unsigned i = 0; i < sequence->count; i++)
    attribute = with_rendition (attribute, sequence->parameters[i]);
  return attribute;
}
