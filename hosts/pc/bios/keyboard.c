/* Emulates the keyboard as hardware, and gives its keys to DOS.
 *
 * Keys normally go straight from standard input to whoever asks (bios-streams.c). But a full-screen
 * program may hook IRQ 1, or look into the BIOS's buffer. So when keys come from a terminal and a
 * program draws on it or has the vector, the keyboard is emulated: each key becomes the scan codes
 * that would type it, and DOS too reads the buffer. */
#include "hosts/pc/bios/services.h"
#include "hosts/pc/bios/video.h"
#include "hosts/run/io/keys.h"

enum
{
  RELEASED = 0x80, /* added to a scan code */
  IDLE_POLLS = 500 /* in one of the PC's ticks */
};

static const struct
{
  KeyModifier modifier;
  uint8_t scan_code, shift_bit;
} modifiers[] = { { KEY_SHIFT, 0x2A, 0x02 }, { KEY_CTRL, 0x1D, 0x04 }, { KEY_ALT, 0x38, 0x08 } };

struct Keyboard
{
  Bios *bios;
  Pc *pc;
  uint8_t *data; /* the BIOS's data area */
  uint16_t key;  /* the one that is being typed */
  uint8_t scan_codes[4];
  unsigned scan_codes_left;   /* at the array's start, and the next one last */
  gboolean dos_has_read_zero; /* the first half of a special key */
  unsigned polls;
};

/* ---- From the terminal to the buffer ---- */

gboolean
keyboard_is_emulated (const Keyboard *keyboard)
{
  return keyboard->bios->streams.uses_buffer_only;
}

/* A terminal that has hung up is left to the streams, which know what to do at the end of input. */
static void
choose_mode (Keyboard *keyboard)
{
  const gboolean was_emulated = keyboard_is_emulated (keyboard);
  Session *session = keyboard->pc->session;

  keyboard->bios->streams.uses_buffer_only
      = !(streams_redirected (session->streams)
          & (DOSPLUG_HOST_REDIRECT_STDIN | DOSPLUG_HOST_REDIRECT_STDOUT))
        && (screen_is_shown (keyboard->bios->video) || keyboard->scan_codes_left
            || bios_is_hooked (keyboard->bios, VECTOR_KEYBOARD))
        && session_peek (session, DOSPLUG_CONSOLE) != DOSPLUG_STREAM_END;
  if (keyboard_is_emulated (keyboard) && !was_emulated)
    pc_tick_faster (keyboard->pc);
}

static gboolean
take_key (Keyboard *keyboard)
{
  Session *session = keyboard->pc->session;
  uint8_t character, scan_code;

  if (session_read (session, DOSPLUG_CONSOLE, &character, 1) < 1)
    return FALSE;
  scan_code = keys_scan_code (character);
  if (!character)
    session_read (session, DOSPLUG_CONSOLE, &scan_code, 1);
  keyboard->key = pair (scan_code, character);
  return TRUE;
}

static void
queue_scan_codes (Keyboard *keyboard)
{
  const KeyPress press = keys_press (keyboard->key);
  uint8_t *code = keyboard->scan_codes, held = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (modifiers); i++)
    if (press.modifier == modifiers[i].modifier)
      held = modifiers[i].scan_code;
  if (held)
    *code++ = held | RELEASED;
  *code++ = press.scan_code | RELEASED;
  *code++ = press.scan_code;
  if (held)
    *code++ = held;
  keyboard->scan_codes_left = (unsigned) (code - keyboard->scan_codes);
}

/* Keys wait in the terminal's queue until the guest has taken the last, so that none is lost and
 * Ctrl-C is noticed there. Only a handler of IRQ 1 gets them regardless. */
gboolean
keyboard_deliver (Keyboard *keyboard)
{
  Chipset *chipset = keyboard->pc->chipset;

  choose_mode (keyboard);
  if (!keyboard_is_emulated (keyboard) || chipset_is_busy (chipset, IRQ_KEYBOARD))
    return FALSE;
  if (!keyboard->scan_codes_left)
    {
      const gboolean is_hooked = bios_is_hooked (keyboard->bios, VECTOR_KEYBOARD);

      if ((is_hooked ? key_buffer_is_full (keyboard->data) : !key_buffer_is_empty (keyboard->data))
          || !take_key (keyboard))
        return FALSE;
      if (!is_hooked || !high (keyboard->key))
        return key_buffer_add (keyboard->data, keyboard->key);
      queue_scan_codes (keyboard);
    }
  chipset->scan_code = keyboard->scan_codes[--keyboard->scan_codes_left];
  chipset_raise (chipset, IRQ_KEYBOARD);
  return TRUE;
}

void
keyboard_tick (Keyboard *keyboard)
{
  keyboard->polls = 0;
  keyboard_deliver (keyboard);
}

/* INT 09h. The terminal has already said which key the scan codes mean. */
gboolean
keyboard_interrupt (Bios *bios, DosplugRegisters *r G_GNUC_UNUSED)
{
  Pc *pc = bios->pc;
  const uint8_t code = pc->chipset->scan_code;
  const uint8_t shifts = pc_byte (pc, DATA_SEGMENT, BIOS_DATA_SHIFTS);
  uint8_t bit = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (modifiers); i++)
    if ((code & ~RELEASED) == modifiers[i].scan_code)
      bit = modifiers[i].shift_bit;
  pc_set_byte (pc, DATA_SEGMENT, BIOS_DATA_SHIFTS,
               code & RELEASED ? shifts & (uint8_t) ~bit : shifts | bit);
  if (!bit && code && !(code & RELEASED))
    key_buffer_add (bios->keyboard->data, bios->keyboard->key);
  chipset_end_interrupt (pc->chipset, IRQ_KEYBOARD);
  return TRUE;
}

/* ---- From the buffer to the guest ---- */

gboolean
keyboard_service (Bios *bios, DosplugRegisters *r)
{
  Keyboard *keyboard = bios->keyboard;
  const int function = high (r->ax) & ~KEYBOARD_ENHANCED;

  if (!keyboard_is_emulated (keyboard))
    choose_mode (keyboard);
  /* A program that does little but poll is waiting, and need not take a whole CPU for that. */
  if (function == KEYBOARD_PEEK && keyboard_is_emulated (keyboard)
      && key_buffer_is_empty (keyboard->data) && ++keyboard->polls > IDLE_POLLS)
    bios_await_key (bios);
  if (!bios_streams_keyboard (&bios->streams, r))
    {
      bios_await_key (bios);
      return FALSE;
    }
  if (function == KEYBOARD_READ)
    keyboard->dos_has_read_zero = FALSE;
  return TRUE;
}

/* ---- From the buffer to DOS ---- */

static gboolean
uses_buffer (const Keyboard *keyboard)
{
  return keyboard_is_emulated (keyboard) || !key_buffer_is_empty (keyboard->data);
}

int32_t
keyboard_peek_for_dos (void *bios)
{
  const Keyboard *keyboard = ((Bios *) bios)->keyboard;

  if (!uses_buffer (keyboard))
    return session_peek (keyboard->pc->session, DOSPLUG_CONSOLE);
  if (key_buffer_is_empty (keyboard->data))
    return DOSPLUG_STREAM_AGAIN;
  return (keyboard->dos_has_read_zero ? high : low) (key_buffer_first (keyboard->data));
}

int32_t
keyboard_read_for_dos (void *bios, void *data, uint32_t count)
{
  Keyboard *keyboard = ((Bios *) bios)->keyboard;
  int32_t byte;

  if (!uses_buffer (keyboard))
    return session_read (keyboard->pc->session, DOSPLUG_CONSOLE, data, count);
  byte = keyboard_peek_for_dos (bios);
  if (byte < 0)
    return byte;
  *(uint8_t *) data = (uint8_t) byte;
  keyboard->dos_has_read_zero = !byte && !keyboard->dos_has_read_zero;
  if (!keyboard->dos_has_read_zero)
    key_buffer_drop (keyboard->data);
  return 1;
}

Keyboard *
keyboard_new (Bios *bios)
{
  Keyboard *keyboard = g_new (Keyboard, 1);

  *keyboard = (Keyboard){ .bios = bios, .pc = bios->pc, .data = bios->streams.bios_data };
  return keyboard;
}
