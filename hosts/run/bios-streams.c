/* Serves INT 16h and the teletype. Keys come from the BIOS's buffer, and then from standard input,
 * which DOS reads too. */
#include "hosts/run/bios-streams.h"

#include "hosts/run/io/keys.h"
#include "hosts/run/registers.h"

enum
{
  CTRL_Z = 0x1A,
  READS_AFTER_END = 16,
  /* A program that only polls, for two seconds, is waiting for a key. */
  POLLS_OF_A_BUSY_TICK = 1000,
  TICKS_OF_POLLING = 36
};

/* ---- The teletype ---- */

void
bios_streams_flush (BiosStreams *streams)
{
  Session *session = streams->session;

  if (streams->text_length
      && streams_write (session->streams, DOSPLUG_STDOUT, streams->text, streams->text_length)
             == DOSPLUG_STREAM_END
      && !session->stop_signal)
    session->stop_signal = SIGPIPE;
  streams->text_length = streams->polls_after_end = 0;
}

void
bios_streams_print (BiosStreams *streams, uint8_t character)
{
  if (!streams->text_length)
    session_flush (streams->session);
  streams->text[streams->text_length++] = character;
  if (streams->text_length == BIOS_TEXT_HELD)
    bios_streams_flush (streams);
}

unsigned
bios_streams_text_of_move (uint16_t from, uint16_t to, uint8_t character, uint8_t text[2])
{
  const gboolean is_step = to == from + 1;

  text[0] = !is_step ? '\r' : character ? character : ' ';
  text[1] = '\n';
  return is_step ? 1 : to == pair (high (from) + 1U, 0) ? 2 : 0;
}

/* ---- The keyboard ---- */

static void
give_up (BiosStreams *streams)
{
  session_fail (streams->session, STATUS_FAILED,
                "the program keeps asking for keys after its input has ended");
}

void
bios_streams_tick (BiosStreams *streams)
{
  streams->ticks_of_polling
      = streams->polls_after_end >= POLLS_OF_A_BUSY_TICK ? streams->ticks_of_polling + 1 : 0;
  bios_streams_flush (streams);
  if (streams->ticks_of_polling >= TICKS_OF_POLLING)
    give_up (streams);
}

static uint8_t
take_byte (BiosStreams *streams)
{
  uint8_t byte = 0;

  session_read (streams->session, DOSPLUG_STDIN, &byte, 1);
  return byte;
}

/* The next key, or a negative DOSPLUG_STREAM_*. An ordinary key stays in the stream, where DOS
 * can still read it. A line's end is Enter, whether it is CR, LF or both. */
static int32_t
next_key (BiosStreams *streams)
{
  int32_t byte;

  if (!key_buffer_is_empty (streams->bios_data))
    return key_buffer_first (streams->bios_data);
  if (streams->uses_buffer_only)
    return DOSPLUG_STREAM_AGAIN;
  byte = session_peek (streams->session, DOSPLUG_STDIN);
  if (byte == '\n' && streams->after_carriage_return)
    {
      streams->after_carriage_return = FALSE;
      take_byte (streams);
      return next_key (streams);
    }
  if (byte == 0)
    {
      take_byte (streams);
      const uint16_t key = pair (take_byte (streams), 0);

      key_buffer_add (streams->bios_data, key);
      if (key_buffer_is_empty (streams->bios_data)) /* the guest has damaged the ring's pointers */
        {
          key_buffer_init (streams->bios_data);
          key_buffer_add (streams->bios_data, key);
        }
      return key_buffer_first (streams->bios_data);
    }
  if (byte == '\n')
    byte = '\r';
  return byte < 0 ? byte : pair (keys_scan_code ((uint8_t) byte), (uint8_t) byte);
}

static void
drop_key (BiosStreams *streams)
{
  if (!key_buffer_is_empty (streams->bios_data))
    key_buffer_drop (streams->bios_data);
  else
    streams->after_carriage_return = take_byte (streams) == '\r';
}

static gboolean
read_key (BiosStreams *streams, DosplugRegisters *r)
{
  Session *session = streams->session;
  int32_t key = next_key (streams);

  if (key == DOSPLUG_STREAM_AGAIN
      || (key_buffer_is_empty (streams->bios_data)
          && disk_key_take (&session->disk_key, session->streams, DOSPLUG_STDIN)))
    {
      session_flush (session);
      bios_streams_flush (streams);
      return FALSE;
    }
  if (key >= 0)
    drop_key (streams);
  else if (++streams->reads_after_end > READS_AFTER_END)
    give_up (streams);
  r->ax = key >= 0 ? (uint16_t) key : pair (keys_scan_code (CTRL_Z), CTRL_Z);
  return TRUE;
}

static void
peek_key (BiosStreams *streams, DosplugRegisters *r)
{
  int32_t key = next_key (streams);

  set_flag (r, FLAG_ZERO, key < 0);
  if (key >= 0)
    r->ax = (uint16_t) key;
  else if (key != DOSPLUG_STREAM_AGAIN)
    streams->polls_after_end++;
}

gboolean
bios_streams_keyboard (BiosStreams *streams, DosplugRegisters *r)
{
  switch (high (r->ax))
    {
    case KEYBOARD_READ:
    case KEYBOARD_READ + KEYBOARD_ENHANCED:
      return read_key (streams, r);
    case KEYBOARD_PEEK:
    case KEYBOARD_PEEK + KEYBOARD_ENHANCED:
      peek_key (streams, r);
      break;
    case KEYBOARD_GET_SHIFTS:
    case KEYBOARD_GET_SHIFTS + KEYBOARD_ENHANCED:
      r->ax = streams->bios_data[BIOS_DATA_SHIFTS];
      break;
    case KEYBOARD_STORE:
      r->ax = pair (KEYBOARD_STORE, !key_buffer_add (streams->bios_data, r->cx));
      break;
    default:
      break;
    }
  return TRUE;
}
