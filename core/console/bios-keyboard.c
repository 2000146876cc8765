/* Reads CON's input from the key buffer in the BIOS data area, as INT 16h would. That needs no
 * guest call. */
#include "core/console/bios-keyboard.h"

#include "core/dos.h"

enum
{
  BIOS_DATA = 0x40,
  RING_HEAD = 0x1A,
  RING_TAIL = 0x1C,
  RING_START = 0x80,
  RING_END = 0x82,
  USUAL_START = 0x1E,
  USUAL_END = 0x3E,
  GREY_KEY = 0xE0,
  RING_KEYS_MAX = 256
};

static uint16_t
bios_word (const Dos *dos, uint16_t offset)
{
  return guest_word (&dos->guest, far_at (BIOS_DATA, offset));
}

static void
drop_key (const Dos *dos)
{
  const bool is_set = bios_word (dos, RING_START) < bios_word (dos, RING_END);
  const uint16_t next = (uint16_t) (bios_word (dos, RING_HEAD) + 2);
  const uint16_t start = is_set ? bios_word (dos, RING_START) : USUAL_START;
  const uint16_t end = is_set ? bios_word (dos, RING_END) : USUAL_END;

  guest_set_word (&dos->guest, far_at (BIOS_DATA, RING_HEAD), next >= end ? start : next);
}

/* The scan code and character at the head of the ring, or 0. Ctrl-Break leaves a 0 there too. */
static uint16_t
first_key (const Dos *dos)
{
  for (int i = 0; i < RING_KEYS_MAX && bios_word (dos, RING_HEAD) != bios_word (dos, RING_TAIL);
       i++)
    {
      const uint16_t key = bios_word (dos, bios_word (dos, RING_HEAD));

      if (key)
        return (key & 0xFF) == GREY_KEY && key >> 8 ? key & 0xFF00 : key;
      drop_key (dos);
    }
  return 0;
}

/* The next byte of a reassigned key's text, or of a report; NULL if there is none. */
static const uint8_t *
macro_byte (Dos *dos)
{
  KeyMacros *macros = &dos->bios_console.macros;
  const uint16_t key = key_macros_are_typing (macros) ? 0 : first_key (dos);

  if (key && key_macros_expand (macros, key))
    drop_key (dos);
  return key_macros_are_typing (macros) ? &macros->typing.text[macros->next] : NULL;
}

int32_t
bios_keyboard_peek (Dos *dos)
{
  const uint8_t pending = guest_byte (&dos->guest, KERNEL_FIELD (dos, pending_key));
  const uint8_t *typed = pending ? &pending : macro_byte (dos);
  const uint16_t key = typed ? 0 : first_key (dos);

  if (typed)
    return *typed;
  return key ? key & 0xFF : DOSPLUG_STREAM_AGAIN;
}

int32_t
bios_keyboard_read (Dos *dos, uint8_t *byte)
{
  const Far pending = KERNEL_FIELD (dos, pending_key);
  const int32_t next = bios_keyboard_peek (dos);

  if (next < 0)
    return next;
  *byte = (uint8_t) next;
  if (guest_byte (&dos->guest, pending))
    guest_set_byte (&dos->guest, pending, 0);
  else if (key_macros_are_typing (&dos->bios_console.macros))
    dos->bios_console.macros.next++;
  else
    {
      if (*byte == 0)
        guest_set_byte (&dos->guest, pending, (uint8_t) (first_key (dos) >> 8));
      drop_key (dos);
    }
  return 1;
}
