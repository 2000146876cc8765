/* Input a byte at a time, from any open file; and what happens when it has run out. */
#ifndef CORE_CONSOLE_INPUT_H
#define CORE_CONSOLE_INPUT_H

#include "core/files/file-table.h"

enum
{
  KEY_CTRL_C = 0x03,
  KEY_CTRL_P = 0x10,
  KEY_CTRL_S = 0x13,
  COOKED_LINE_CAPACITY = 128
};

/* What each read after the end of input costs. A program is stopped when the sum passes a limit. */
typedef enum
{
  PAST_END_READ = 1,
  PAST_END_KEY = 16
} PastEndCost;

/* The present run of calls by which a program says that it is idle. */
typedef struct
{
  uint16_t calls, first_tick;
  uint32_t position_sum; /* at the end of the run before */
} IdleRun;

typedef struct
{
  OpenFile keyboard;
  bool has_control_key; /* Ctrl-C, Ctrl-P or Ctrl-S waits at the keyboard */
  bool paused;          /* by Ctrl-S */
  bool printer_echo;    /* by Ctrl-P */
  bool after_zero;      /* the next byte is a scan code */
  uint32_t progress;    /* how much a read that is waiting has delivered */

  uint32_t past_end_cost;
  uint32_t empty_polls;
  uint32_t position_sum; /* the sum of the file positions when the polls were last counted */
  int64_t pipe_deadline; /* when a poll stops waiting for a silent pipe */
  IdleRun idling;

  /* The line that reads of CON in cooked mode take from, in the form that 0Ah uses. */
  uint8_t line[2 + COOKED_LINE_CAPACITY + 1];
  uint8_t line_next, line_end;
} InputState;

void input_init (InputState *input);
/* CON, wherever the handles point. */
OpenFile *input_console (Dos *dos);

/* The next byte, DOSPLUG_STREAM_AGAIN or DOSPLUG_STREAM_END. `file` may be NULL, which has ended.
 */
int32_t input_peek (Dos *dos, OpenFile *file);
int32_t input_take (Dos *dos, OpenFile *file);
/* From standard input, CON or a port: 1 to `count` bytes, or a DOSPLUG_STREAM code. */
int32_t input_read (Dos *dos, const OpenFile *file, uint8_t *data, uint32_t count);

/* For a call that asks whether there is input, and was told `next`. It may have to wait. */
DosError input_polled (Dos *dos, const OpenFile *file, int32_t next);
/* For a call that wanted input after the end. Stops a program that keeps doing so. */
DosError input_past_end (Dos *dos, PastEndCost past_end_cost);

/* A number that changes as files are read and written, on the fast paths too. */
uint32_t input_position_sum (const Dos *dos, bool with_streams);

/* Sets `has_control_key` if such a key waits, which switches the fast paths off. */
void input_check_control_keys (Dos *dos);

#endif
