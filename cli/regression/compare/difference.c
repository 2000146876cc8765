/* Collects differences, and shows their values as text. */
#include "cli/regression/compare/difference.h"

enum
{
  NUMBER_SIZE = 32,
  LEAD_IN = 12,
  LONG_LEAD = 48
};

static void
difference_clear (void *difference)
{
  g_free (((Difference *) difference)->field);
}

GArray *
differences_new (void)
{
  GArray *differences = g_array_new (FALSE, FALSE, sizeof (Difference));

  g_array_set_clear_func (differences, difference_clear);
  return differences;
}

void
differences_add (GArray *differences, const char *prefix, const DosplugTraceValue *left,
                 const DosplugTraceValue *right)
{
  static const DosplugTraceValue none;
  const DosplugTraceValue *present = left ? left : right;
  g_autofree char *name = printable (present ? present->name : "");
  const Difference difference = { .field = g_strconcat (prefix, name, NULL),
                                  .values = { left ? *left : none, right ? *right : none } };

  g_array_append_val (differences, difference);
}

void
differences_add_words (GArray *differences, const char *field, const char *left, const char *right)
{
  const DosplugTraceValue values[]
      = { value_of_text (field, left ? left : ""), value_of_text (field, right ? right : "") };

  differences_add (differences, "", left ? &values[LEFT] : NULL, right ? &values[RIGHT] : NULL);
}

uint32_t
difference_start (const Difference *difference)
{
  const DosplugTraceValue *a = &difference->values[LEFT], *b = &difference->values[RIGHT];
  uint32_t same = 0, width = 0;

  if (!a->bytes || !b->bytes)
    return 0;
  while (same < a->count && same < b->count && a->bytes[same] == b->bytes[same])
    width += g_ascii_isprint (a->bytes[same++]) ? 1 : (uint32_t) strlen ("%00");
  return width > LONG_LEAD ? same - LEAD_IN : 0;
}

static char *
bytes_text (const DosplugTraceValue *value, uint32_t from, size_t width)
{
  GString *text = g_string_new (from ? "...\"" : "\"");

  for (; from < value->count && text->len < width; from++)
    {
      const uint8_t byte = value->bytes[from];

      if (g_ascii_isprint (byte) && byte != '%' && byte != '"')
        g_string_append_c (text, (char) byte);
      else
        g_string_append_printf (text, "%%%02X", byte);
    }
  return g_string_free (g_string_append (text, from < value->count ? "\"..." : "\""), FALSE);
}

char *
difference_text (const Difference *difference, int side, uint32_t from, size_t width)
{
  const DosplugTraceValue *value = &difference->values[side];
  char number[NUMBER_SIZE] = "none";

  if (value->bytes)
    return bytes_text (value, from, width);
  if (value->name)
    tracing->format_value (value, 0, number, sizeof number);
  return g_strdup (number);
}
