/* Builds a code page's tables, and converts its text to and from UTF-8. The hosts build this file
 * too, for the terminal. */
#include "hostfs/names/codepage.h"

#include <string.h>
#include <uchar.h>

enum
{
  ASCII_END = 0x80,
  PAGE_END = 0x100,
  UNASSIGNED = 0xFFFD,
  PRIVATE_USE = 0xF700 /* such a byte still needs a character of its own, for a file's name */
};

typedef struct
{
  uint16_t number;
  uint16_t
      like; /* a page with a `high_half`, in which each of `replaced` gives way to one of `by` */
  const char16_t *high_half, *replaced, *by;
  const char16_t *lower, *upper; /* where DOS's table of capitals departs from capital_of */
} Page;

static const Page pages[] = {
#include "hostfs/names/codepages.def"
};

/* Letters and signs that sort as a plain one, besides those that are one with an accent. */
static const char16_t sorted_apart[] = u"æÆðÐđĐıłŁøØß¢£¥₧ƒ¤¿¡«»";
static const char sorted_as[] = "AADDDDILLOOS$$$$$$?!\"\"";

uint8_t
codepage_byte (const Codepage *codepage, gunichar character)
{
  if (character < ASCII_END)
    return (uint8_t) character;
  for (unsigned byte = ASCII_END; byte < PAGE_END; byte++)
    if (codepage->unicode[byte] == character)
      return (uint8_t) byte;
  return 0;
}

static const Page *
page_numbered (uint16_t number)
{
  for (size_t i = 0; i < G_N_ELEMENTS (pages); i++)
    if (pages[i].number == number)
      return &pages[i];
  return NULL;
}

static gunichar
replacement (const char16_t *replaced, const char16_t *by, gunichar character, gunichar otherwise)
{
  for (size_t i = 0; replaced && replaced[i]; i++)
    if (replaced[i] == character)
      return by[i];
  return otherwise;
}

static void
fill_characters (Codepage *codepage, const Page *page)
{
  const char16_t *high_half = (page->like ? page_numbered (page->like) : page)->high_half;

  for (unsigned byte = 0; byte < PAGE_END; byte++)
    {
      const gunichar usual = byte < ASCII_END ? byte : high_half[byte - ASCII_END];
      const gunichar character = replacement (page->replaced, page->by, usual, usual);

      codepage->unicode[byte]
          = (uint16_t) (character == UNASSIGNED ? PRIVATE_USE + byte : character);
    }
}

static gunichar
without_accents (gunichar character)
{
  gunichar base = character;

  g_unichar_fully_decompose (character, FALSE, &base, 1);
  return base;
}

/* A letter loses its accent if the page has no such capital. The few Greek letters of a page that
 * is not Greek are mathematical signs, and have no capitals. */
static gunichar
capital_of (const Codepage *codepage, gunichar character)
{
  const gunichar capital = g_unichar_toupper (character);

  if (capital == character
      || (capital >= u'Α' && capital <= u'Ω' && !codepage_byte (codepage, u'Α')))
    return character;
  if (codepage_byte (codepage, capital))
    return capital;
  return codepage_byte (codepage, without_accents (capital)) ? without_accents (capital)
                                                             : character;
}

static void
fill_tables (Codepage *codepage, const Page *page)
{
  for (unsigned byte = 0; byte < ASCII_END; byte++)
    codepage->upper[byte] = codepage->collate[byte] = (uint8_t) g_ascii_toupper ((char) byte);
  for (unsigned byte = ASCII_END; byte < PAGE_END; byte++)
    {
      const gunichar character = codepage->unicode[byte], plain = without_accents (character);
      const gunichar capital
          = replacement (page->lower, page->upper, character, capital_of (codepage, character));

      codepage->upper[byte]
          = capital == character ? (uint8_t) byte : codepage_byte (codepage, capital);
      codepage->collate[byte] = plain < ASCII_END ? codepage->upper[plain] : codepage->upper[byte];
      for (size_t i = 0; sorted_apart[i]; i++)
        if (sorted_apart[i] == character)
          codepage->collate[byte] = (uint8_t) sorted_as[i];
    }
}

Codepage *
codepage_new (uint16_t number, GError **error)
{
  const Page *page = page_numbered (number);

  if (page)
    {
      Codepage *codepage = g_new (Codepage, 1);

      codepage->number = number;
      fill_characters (codepage, page);
      fill_tables (codepage, page);
      return codepage;
    }

  g_autoptr (GString) known = g_string_new (NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (pages); i++)
    g_string_append_printf (known, i ? ", %u" : "%u", pages[i].number);
  g_set_error (error, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION,
               "unknown code page %u (known: %s)", number, known->str);
  return NULL;
}

char *
codepage_from_utf8 (const Codepage *codepage, const char *utf8)
{
  if (g_str_is_ascii (utf8))
    return g_strdup (utf8);
  if (!g_utf8_validate (utf8, -1, NULL))
    return NULL;

  g_autofree char *text = g_utf8_normalize (utf8, -1, G_NORMALIZE_NFC);
  g_autofree char *bytes = g_malloc0 (strlen (text) + 1);
  size_t length = 0;
  for (const char *p = text; *p; p = g_utf8_next_char (p))
    {
      uint8_t byte = codepage_byte (codepage, g_utf8_get_char (p));
      if (!byte)
        return NULL;
      bytes[length++] = (char) byte;
    }
  return g_steal_pointer (&bytes);
}

char *
codepage_to_utf8 (const Codepage *codepage, const char *bytes)
{
  GString *text = g_string_sized_new (strlen (bytes));

  for (; *bytes; bytes++)
    g_string_append_unichar (text, codepage->unicode[(uint8_t) *bytes]);
  return g_string_free (text, FALSE);
}
