/* From what a terminal sends to what a PC's keyboard gives. */
#ifndef HOSTS_RUN_IO_KEYS_H
#define HOSTS_RUN_IO_KEYS_H

#include "hosts/run/io/charset.h"

/* Appends the first key in `bytes` to `keys`: a character, or 0 and a scan code, or nothing for a
 * key that a PC lacks. Returns how many bytes it was. If it may be cut short, that is 0 unless
 * `complete` says that no more is coming. */
size_t keys_decode (const uint8_t *bytes, size_t count, gboolean complete, Charset *charset,
                    GByteArray *keys);

/* The scan code of the key that types a character on a US keyboard; 0 if none does. */
uint8_t keys_scan_code (uint8_t character);

typedef enum
{
  KEY_PLAIN,
  KEY_SHIFT,
  KEY_CTRL,
  KEY_ALT
} KeyModifier;

typedef struct
{
  uint8_t scan_code;
  KeyModifier modifier;
} KeyPress;

/* How a key is typed, given the BIOS's word for it: the scan code, then the character. */
KeyPress keys_press (uint16_t key);

#endif
