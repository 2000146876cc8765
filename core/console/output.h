/* Output to the host's streams. They share one buffer, which keeps their order. */
#ifndef CORE_CONSOLE_OUTPUT_H
#define CORE_CONSOLE_OUTPUT_H

#include "core/calls/calls.h"

enum
{
  NO_STREAM = -1,
  TAB_WIDTH = 8,
  SCREEN_LIMIT = 0x100000 /* no one call makes as much: only a handler that recurses */
};

typedef struct
{
  uint8_t *next, *end; /* the room in the buffer */
  int stream;          /* whose bytes it holds */
  uint8_t *start;
  bool failed[DOSPLUG_CONSOLE + 1]; /* from then on the stream is not buffered */
  GByteArray *screen;               /* console output that must go through the guest's INT 29h */
  uint32_t screen_next;
} OutputBuffer;

void output_init (OutputBuffer *output);
void output_clear (OutputBuffer *output);
void output_flush (Dos *dos);

/* To the stream itself. `done` falls short when its medium is full. */
DosError output_write (Dos *dos, DosplugStream stream, const uint8_t *data, uint32_t count,
                       uint32_t *done);
/* As the console driver writes: through INT 29h when that is guest code. */
DosError output_to_console (Dos *dos, const uint8_t *data, uint32_t count);
/* While INT 29h is DOS's own, acts on the bytes that wait for it, until one needs the BIOS. */
void output_advance_screen (Dos *dos);
/* Whether a fast path may put bytes for this stream straight into the buffer. */
bool output_is_buffered (const Dos *dos, DosplugStream stream);

static inline bool
output_screen_waits (const OutputBuffer *output)
{
  return output->screen->len != 0;
}
uint8_t output_take_screen_byte (OutputBuffer *output);

/* Where DOS believes the cursor to be after a character other than a tab. */
static inline uint8_t
column_after (uint8_t column, uint8_t character)
{
  if (G_LIKELY (character >= ' '))
    return (uint8_t) (column + (character != 0x7F));
  return character == '\r' ? 0 : (uint8_t) (column - (character == '\b'));
}

#endif
