/* INT 16h and the teletype. Keys come through the same buffer as DOS's standard input. */
#include "hosts/run/io/bios-streams.h"

#include "hosts/run/io/keys.h"
#include "hosts/run/registers.h"

#include <string.h>

enum
{
  CTRL_Z = 0x1A,
  ENHANCED = 0x10, /* added to a function's number */
  READS_AFTER_END = 16,
  /* A program that only polls, for two seconds, is waiting for a key. */
  POLLS_OF_A_BUSY_TICK = 1000,
  TICKS_OF_POLLING = 36
};

typedef enum
{
  READ_KEY = 0x00,
  PEEK_KEY = 0x01,
  GET_SHIFTS = 0x02,
  STUFF_KEY = 0x05
} KeyboardFunction;

/* ---- The teletype ---- */

void
bios_streams_yield (BiosStreams *streams)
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
    bios_streams_yield (streams);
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
  bios_streams_yield (streams);
  if (streams->ticks_of_polling >= TICKS_OF_POLLING)
    give_up (streams);
}

static gboolean
type_ahead (BiosStreams *streams, uint16_t key)
{
  if (streams->typed_ahead_count == BIOS_TYPED_AHEAD)
    return FALSE;
  streams->typed_ahead[streams->typed_ahead_count++] = key;
  return TRUE;
}

static uint8_t
take_byte (BiosStreams *streams)
{
  uint8_t byte = 0;

  streams_read (streams->session->streams, DOSPLUG_STDIN, &byte, 1);
  return byte;
}

/* The next key, or a negative DOSPLUG_STREAM_*. An ordinary key stays in the stream, where DOS
 * can still read it. A line's end is Enter, whether it is CR, LF or both. */
static int32_t
next_key (BiosStreams *streams)
{
  int32_t byte;

  if (streams->typed_ahead_count)
    return streams->typed_ahead[0];
  byte = streams_peek (streams->session->streams, DOSPLUG_STDIN);
  if (byte == '\n' && streams->after_carriage_return)
    {
      streams->after_carriage_return = FALSE;
      take_byte (streams);
      return next_key (streams);
    }
  if (byte == 0)
    {
      take_byte (streams);
      type_ahead (streams, pair (take_byte (streams), 0));
      return next_key (streams);
    }
  if (byte == '\n')
    byte = '\r';
  return byte < 0 ? byte : pair (keys_scan_code ((uint8_t) byte), (uint8_t) byte);
}

static void
drop_key (BiosStreams *streams)
{
  if (streams->typed_ahead_count)
    memmove (streams->typed_ahead, streams->typed_ahead + 1,
             --streams->typed_ahead_count * sizeof (uint16_t));
  else
    streams->after_carriage_return = take_byte (streams) == '\r';
}

static gboolean
read_key (BiosStreams *streams, DosplugRegisters *r)
{
  Session *session = streams->session;
  int32_t key = next_key (streams);

  if (key == DOSPLUG_STREAM_AGAIN
      || (!streams->typed_ahead_count
          && streams_stop_at_disk_key (session->streams, DOSPLUG_STDIN)))
    {
      session_flush (session);
      bios_streams_yield (streams);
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
    case READ_KEY:
    case READ_KEY + ENHANCED:
      return read_key (streams, r);
    case PEEK_KEY:
    case PEEK_KEY + ENHANCED:
      peek_key (streams, r);
      break;
    case GET_SHIFTS:
    case GET_SHIFTS + ENHANCED:
      r->ax = 0;
      break;
    case STUFF_KEY:
      r->ax = pair (STUFF_KEY, !type_ahead (streams, r->cx));
      break;
    default:
      break;
    }
  return TRUE;
}
