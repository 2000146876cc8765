/* Keys that ANSI.SYS types itself: the text of a reassigned key, and its reports. */
#ifndef CORE_CONSOLE_KEY_MACROS_H
#define CORE_CONSOLE_KEY_MACROS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum
{
  KEY_MACRO_COUNT = 32,
  KEY_MACRO_SIZE = 128
};

typedef struct
{
  uint16_t key; /* a character, or a scan code in the high byte */
  uint8_t length;
  uint8_t text[KEY_MACRO_SIZE];
} KeyMacro;

/* All zero at first. */
typedef struct
{
  KeyMacro defined[KEY_MACRO_COUNT]; /* those of no length are free */
  KeyMacro typing;
  uint8_t next; /* of its text */
} KeyMacros;

/* `bytes` are a character, or 0 and a scan code; and then the text, without which the key is its
 * own again. When there is no room, nothing changes. */
void key_macros_define (KeyMacros *macros, const uint8_t *bytes, size_t count);
/* Starts typing the text of a key, which is as the BIOS gives it. False if it has none. */
bool key_macros_expand (KeyMacros *macros, uint16_t key);
void key_macros_type (KeyMacros *macros, const uint8_t *text, size_t length);

static inline bool
key_macros_are_typing (const KeyMacros *macros)
{
  return macros->next < macros->typing.length;
}

#endif
