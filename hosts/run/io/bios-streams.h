/* The BIOS's keyboard and teletype, on a session's standard input and output. They need no guest
 * memory. What ends the run is left in the session, for session_tick to report. */
#ifndef HOSTS_RUN_IO_BIOS_STREAMS_H
#define HOSTS_RUN_IO_BIOS_STREAMS_H

#include "hosts/run/session.h"

enum
{
  BIOS_TYPED_AHEAD = 16,
  BIOS_TEXT_HELD = 4096
};

/* Set `session`, and zero the rest. */
typedef struct
{
  Session *session;

  uint8_t text[BIOS_TEXT_HELD];
  uint32_t text_length;

  uint16_t typed_ahead[BIOS_TYPED_AHEAD]; /* whole keys: scan code and character */
  unsigned typed_ahead_count;
  gboolean after_carriage_return;
  unsigned reads_after_end, polls_after_end, ticks_of_polling;
} BiosStreams;

/* INT 10h, 0Eh. The character follows what DOS has printed, and is held until the next yield. */
void bios_streams_print (BiosStreams *streams, uint8_t character);

/* INT 16h, with the caller's FLAGS; changes AX and FLAGS. FALSE if it must be called again when
 * there may be a key (see streams_wait). */
gboolean bios_streams_keyboard (BiosStreams *streams, DosplugRegisters *r);

/* Writes the held text out. Call it before DOS's next call, and before session_finish. */
void bios_streams_yield (BiosStreams *streams);

/* Call it about 18 times a second. It yields, and stops a program that only polls ended input. */
void bios_streams_tick (BiosStreams *streams);

#endif
