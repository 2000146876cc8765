/* INT 16h, and the keyboard as hardware.
 *
 * Keys normally go straight from standard input to whoever asks (bios-streams.c). But a full-screen
 * program may hook IRQ 1, or look into the BIOS's buffer. So when keys come from a terminal and a
 * program draws on it or has the vector, the keyboard is "wired": each key becomes the scan codes
 * that would type it, and DOS too reads the buffer. */
#include "hosts/pc/bios/services.h"
#include "hosts/pc/bios/video.h"
#include "hosts/run/io/keys.h"

enum
{
  DATA_SHIFTS = 0x17,
  DATA_HEAD = 0x1A,
  DATA_TAIL = 0x1C,
  DATA_KEYS = 0x1E,
  DATA_KEYS_END = 0x3E,
  DATA_BOUNDS = 0x80, /* of the buffer, as two offsets */

  READ_KEY = 0x00,
  PEEK_KEY = 0x01,
  GET_SHIFTS = 0x02,
  STUFF_KEY = 0x05,
  ENHANCED = 0x10, /* added to a function's number */

  RELEASED = 0x80, /* added to a scan code */
  IDLE_POLLS = 500 /* in one of the machine's ticks */
};

static const struct
{
  KeyModifier modifier;
  uint8_t scan_code, shift_bit;
} modifiers[] = { { KEY_SHIFT, 0x2A, 0x02 }, { KEY_CTRL, 0x1D, 0x04 }, { KEY_ALT, 0x38, 0x08 } };

struct Keyboard
{
  Bios *bios;
  Machine *machine;
  DosplugHost streams; /* the session's own callbacks */
  gboolean is_wired;
  uint16_t key; /* the one that is being typed */
  uint8_t scan_codes[4];
  unsigned scan_codes_left;   /* at the array's start, and the next one last */
  gboolean dos_has_read_zero; /* the first half of a special key */
  unsigned polls;
};

/* ---- The buffer in the data area ---- */

static uint16_t
data_word (const Keyboard *keyboard, uint16_t offset)
{
  return machine_word (keyboard->machine, DATA_SEGMENT, offset);
}

static uint16_t
after (const Keyboard *keyboard, uint16_t place)
{
  return place + 2 < data_word (keyboard, DATA_BOUNDS + 2) ? place + 2
                                                           : data_word (keyboard, DATA_BOUNDS);
}

static gboolean
has_key (const Keyboard *keyboard)
{
  return data_word (keyboard, DATA_HEAD) != data_word (keyboard, DATA_TAIL);
}

static uint16_t
first_key (const Keyboard *keyboard)
{
  return data_word (keyboard, data_word (keyboard, DATA_HEAD));
}

static void
drop_key (Keyboard *keyboard)
{
  machine_set_word (keyboard->machine, DATA_SEGMENT, DATA_HEAD,
                    after (keyboard, data_word (keyboard, DATA_HEAD)));
  keyboard->dos_has_read_zero = FALSE;
}

static gboolean
add_key (Keyboard *keyboard, uint16_t key)
{
  const uint16_t tail = data_word (keyboard, DATA_TAIL);

  if (after (keyboard, tail) == data_word (keyboard, DATA_HEAD))
    return FALSE;
  machine_set_word (keyboard->machine, DATA_SEGMENT, tail, key);
  machine_set_word (keyboard->machine, DATA_SEGMENT, DATA_TAIL, after (keyboard, tail));
  return TRUE;
}

/* ---- From the terminal to the buffer ---- */

gboolean
keyboard_is_wired (const Keyboard *keyboard)
{
  return keyboard->is_wired;
}

/* A terminal that has hung up is left to the streams, which know what to do at the end of input. */
static void
check_wiring (Keyboard *keyboard)
{
  const gboolean was_wired = keyboard->is_wired;
  Streams *streams = keyboard->machine->session->streams;

  keyboard->is_wired = !(streams_redirected (streams)
                         & (DOSPLUG_HOST_REDIRECT_STDIN | DOSPLUG_HOST_REDIRECT_STDOUT))
                       && (screen_is_shown (keyboard->bios->video) || keyboard->scan_codes_left
                           || bios_is_hooked (keyboard->bios, VECTOR_KEYBOARD))
                       && streams_peek (streams, DOSPLUG_CONSOLE) != DOSPLUG_STREAM_END;
  if (keyboard->is_wired && !was_wired)
    machine_quicken (keyboard->machine);
}

static gboolean
take_key (Keyboard *keyboard)
{
  Streams *streams = keyboard->machine->session->streams;
  uint8_t character, scan_code;

  if (streams_read (streams, DOSPLUG_CONSOLE, &character, 1) < 1)
    return FALSE;
  scan_code = keys_scan_code (character);
  if (!character)
    streams_read (streams, DOSPLUG_CONSOLE, &scan_code, 1);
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
keyboard_pump (Keyboard *keyboard)
{
  Chipset *chipset = keyboard->machine->chipset;

  check_wiring (keyboard);
  if (!keyboard->is_wired || chipset_is_busy (chipset, IRQ_KEYBOARD))
    return FALSE;
  if (!keyboard->scan_codes_left)
    {
      const gboolean is_hooked = bios_is_hooked (keyboard->bios, VECTOR_KEYBOARD);
      const gboolean is_full
          = after (keyboard, data_word (keyboard, DATA_TAIL)) == data_word (keyboard, DATA_HEAD);

      if ((is_hooked ? is_full : has_key (keyboard)) || !take_key (keyboard))
        return FALSE;
      if (!is_hooked || !high (keyboard->key))
        return add_key (keyboard, keyboard->key);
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
  keyboard_pump (keyboard);
}

/* INT 09h. The terminal has already said which key the scan codes mean. */
gboolean
keyboard_interrupt (Bios *bios, DosplugRegisters *r G_GNUC_UNUSED)
{
  Machine *machine = bios->machine;
  const uint8_t code = machine->chipset->scan_code;
  const uint8_t shifts = machine_byte (machine, DATA_SEGMENT, DATA_SHIFTS);
  uint8_t bit = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (modifiers); i++)
    if ((code & ~RELEASED) == modifiers[i].scan_code)
      bit = modifiers[i].shift_bit;
  machine_set_byte (machine, DATA_SEGMENT, DATA_SHIFTS,
                    code & RELEASED ? shifts & (uint8_t) ~bit : shifts | bit);
  if (!bit && code && !(code & RELEASED))
    add_key (bios->keyboard, bios->keyboard->key);
  chipset_end_interrupt (machine->chipset, IRQ_KEYBOARD);
  return TRUE;
}

/* ---- From the buffer to the guest ---- */

/* A program that does little but poll is waiting, and need not take a whole CPU for that. */
static void
peek_key (Keyboard *keyboard, DosplugRegisters *r)
{
  if (!has_key (keyboard) && ++keyboard->polls > IDLE_POLLS)
    bios_await_key (keyboard->bios);
  set_flag (r, FLAG_ZERO, !has_key (keyboard));
  if (has_key (keyboard))
    r->ax = first_key (keyboard);
}

static gboolean
serve_from_buffer (Keyboard *keyboard, DosplugRegisters *r)
{
  Session *session = keyboard->machine->session;

  switch (high (r->ax) & ~ENHANCED)
    {
    case READ_KEY:
      if (!has_key (keyboard))
        {
          session->api->flush (session->dos);
          bios_streams_yield (&keyboard->bios->streams);
          return FALSE;
        }
      r->ax = first_key (keyboard);
      drop_key (keyboard);
      break;
    case PEEK_KEY:
      peek_key (keyboard, r);
      break;
    case GET_SHIFTS:
      r->ax = machine_byte (keyboard->machine, DATA_SEGMENT, DATA_SHIFTS);
      break;
    case STUFF_KEY:
      r->ax = pair (STUFF_KEY, !add_key (keyboard, r->cx));
      break;
    default:
      break;
    }
  return TRUE;
}

static gboolean
uses_buffer (const Keyboard *keyboard)
{
  return keyboard->is_wired || has_key (keyboard);
}

gboolean
keyboard_service (Bios *bios, DosplugRegisters *r)
{
  if (!bios->keyboard->is_wired)
    check_wiring (bios->keyboard);
  if (uses_buffer (bios->keyboard) ? serve_from_buffer (bios->keyboard, r)
                                   : bios_streams_keyboard (&bios->streams, r))
    return TRUE;
  bios_await_key (bios);
  return FALSE;
}

/* ---- From the buffer to DOS ---- */

static Keyboard *
keyboard_of (void *session)
{
  return ((Machine *) ((Session *) session)->machine)->bios->keyboard;
}

static int32_t
on_dos_peek (void *context, DosplugStream stream)
{
  Keyboard *keyboard = keyboard_of (context);

  if (stream != DOSPLUG_CONSOLE || !uses_buffer (keyboard))
    return keyboard->streams.peek (context, stream);
  if (!has_key (keyboard))
    return DOSPLUG_STREAM_AGAIN;
  return keyboard->dos_has_read_zero ? high (first_key (keyboard)) : low (first_key (keyboard));
}

static int32_t
on_dos_read (void *context, DosplugStream stream, void *data, uint32_t count)
{
  Keyboard *keyboard = keyboard_of (context);
  int32_t byte;

  if (stream != DOSPLUG_CONSOLE || !uses_buffer (keyboard))
    return keyboard->streams.read (context, stream, data, count);
  byte = on_dos_peek (context, stream);
  if (byte < 0)
    return byte;
  *(uint8_t *) data = (uint8_t) byte;
  if (byte || keyboard->dos_has_read_zero)
    drop_key (keyboard);
  else
    keyboard->dos_has_read_zero = TRUE;
  return 1;
}

Keyboard *
keyboard_new (Bios *bios)
{
  DosplugHost *host = &bios->machine->session->host;
  Keyboard *keyboard = g_new (Keyboard, 1);

  *keyboard = (Keyboard){ .bios = bios, .machine = bios->machine, .streams = *host };
  host->peek = on_dos_peek;
  host->read = on_dos_read;
  return keyboard;
}

void
keyboard_install (Keyboard *keyboard)
{
  machine_set_word (keyboard->machine, DATA_SEGMENT, DATA_HEAD, DATA_KEYS);
  machine_set_word (keyboard->machine, DATA_SEGMENT, DATA_TAIL, DATA_KEYS);
  machine_set_word (keyboard->machine, DATA_SEGMENT, DATA_BOUNDS, DATA_KEYS);
  machine_set_word (keyboard->machine, DATA_SEGMENT, DATA_BOUNDS + 2, DATA_KEYS_END);
}
