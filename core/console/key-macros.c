/* Keeps the keys that ANSI.SYS has reassigned, and types their text and its reports. */
#include "core/console/key-macros.h"

#include <glib.h>
#include <string.h>

enum
{
  GREY_KEY = 0xE0
};

static KeyMacro *
find (KeyMacros *macros, uint16_t key)
{
  for (KeyMacro *macro = macros->defined; macro < macros->defined + KEY_MACRO_COUNT; macro++)
    if (macro->length && macro->key == key)
      return macro;
  return NULL;
}

static KeyMacro *
find_free (KeyMacros *macros)
{
  for (KeyMacro *macro = macros->defined; macro < macros->defined + KEY_MACRO_COUNT; macro++)
    if (!macro->length)
      return macro;
  return NULL;
}

static void
set_text (KeyMacro *macro, const uint8_t *text, size_t length)
{
  macro->length = (uint8_t) MIN (length, sizeof macro->text);
  memcpy (macro->text, text, macro->length);
}

void
key_macros_define (KeyMacros *macros, const uint8_t *bytes, size_t count)
{
  const size_t key_size = bytes[0] == 0 || bytes[0] == GREY_KEY ? 2 : 1;

  if (count < key_size)
    return;

  const uint16_t key = key_size == 1 ? bytes[0] : (uint16_t) (bytes[1] << 8);
  KeyMacro *macro = find (macros, key);

  if (!macro)
    macro = find_free (macros);
  if (!macro)
    return;
  macro->key = key;
  set_text (macro, bytes + key_size, count - key_size);
}

bool
key_macros_expand (KeyMacros *macros, uint16_t key)
{
  const KeyMacro *macro = find (macros, key & 0xFF ? key & 0xFF : key);

  if (macro)
    key_macros_type (macros, macro->text, macro->length);
  return macro != NULL;
}

void
key_macros_type (KeyMacros *macros, const uint8_t *text, size_t length)
{
  set_text (&macros->typing, text, length);
  macros->next = 0;
}
