/* The BIOS's keyboard and teletype, on a session's standard input and output, for every host. What
 * ends the run is left in the session, for session_tick to report. */
#ifndef HOSTS_RUN_BIOS_STREAMS_H
#define HOSTS_RUN_BIOS_STREAMS_H

#include "hosts/run/io/key-buffer.h"
#include "hosts/run/session.h"

enum
{
  BIOS_TEXT_HELD = 4096
};

/* INT 10h's functions, by AH. */
typedef enum
{
  VIDEO_SET_MODE = 0x00,
  VIDEO_SET_CURSOR_SHAPE = 0x01,
  VIDEO_SET_CURSOR = 0x02,
  VIDEO_GET_CURSOR = 0x03,
  VIDEO_SET_PAGE = 0x05,
  VIDEO_SCROLL_UP = 0x06,
  VIDEO_SCROLL_DOWN = 0x07,
  VIDEO_READ_CELL = 0x08,
  VIDEO_WRITE_CELLS = 0x09,
  VIDEO_WRITE_CHARACTERS = 0x0A,
  VIDEO_TELETYPE = 0x0E,
  VIDEO_GET_MODE = 0x0F,
  VIDEO_SET_PALETTE = 0x10,
  VIDEO_WRITE_STRING = 0x13
} VideoFunction;

/* Bits of AL for VIDEO_WRITE_STRING. */
enum
{
  STRING_MOVES_CURSOR = 0x01,
  STRING_HAS_ATTRIBUTES = 0x02
};

/* INT 16h's functions, by AH. */
typedef enum
{
  KEYBOARD_READ = 0x00,
  KEYBOARD_PEEK = 0x01,
  KEYBOARD_GET_SHIFTS = 0x02,
  KEYBOARD_STORE = 0x05,
  KEYBOARD_ENHANCED = 0x10 /* added to the first three */
} KeyboardFunction;

/* Set the first two, and zero the rest. */
typedef struct
{
  Session *session;
  uint8_t *bios_data;        /* the guest's data area, or a private one, for key-buffer.h */
  gboolean uses_buffer_only; /* the host puts the keys there, so standard input is left alone */
  uint8_t text[BIOS_TEXT_HELD];
  uint32_t text_length;
  gboolean after_carriage_return;
  unsigned reads_after_end, polls_after_end, ticks_of_polling;
} BiosStreams;

/* INT 10h, 0Eh. The character follows what DOS has printed, and is held until the next flush. */
void bios_streams_print (BiosStreams *streams, uint8_t character);
/* Coloured text is printed by writing a cell and stepping the cursor past it. This gives the text
 * that a move of the cursor stands for, and its length: the character in the cell that it leaves, a
 * new line, or nothing. Positions are as in DX. */
unsigned bios_streams_text_of_move (uint16_t from, uint16_t to, uint8_t character, uint8_t text[2]);

/* INT 16h, with the caller's FLAGS; changes AX and FLAGS. FALSE if it must be called again when
 * there may be a key (see streams_wait). */
gboolean bios_streams_keyboard (BiosStreams *streams, DosplugRegisters *r);

/* Writes the held text out. Call it before DOS's next call, and before session_finish. */
void bios_streams_flush (BiosStreams *streams);

/* Call it about 18 times a second. It flushes, and stops a program that only polls ended input. */
void bios_streams_tick (BiosStreams *streams);

#endif
