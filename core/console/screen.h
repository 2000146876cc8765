/* The guest's screen, by way of its video BIOS. DOS cannot call INT 10h and wait, so these
 * functions only note the calls that are due, and the guest is sent to make them. */
#ifndef CORE_CONSOLE_SCREEN_H
#define CORE_CONSOLE_SCREEN_H

#include "core/calls/calls.h"

enum
{
  SCREEN_PLAIN = 0x07,
  SCREEN_CALLS_MAX = 3 /* no function below makes more */
};

/* From 0, in the order in which the BIOS keeps them. */
typedef struct
{
  uint8_t column, row;
} ScreenPosition;

typedef struct
{
  uint16_t ax, bx, cx, dx;
} VideoCall;

/* All zero at first. */
typedef struct
{
  uint8_t attribute;
  bool has_attribute;   /* until then, text takes the colours that its cells have */
  bool holds_at_margin; /* lines do not wrap */
  VideoCall calls[SCREEN_CALLS_MAX];
  uint8_t call_count, next_call;
} Screen;

ScreenPosition screen_cursor (const Dos *dos);
/* Stops at the screen's edges. */
void screen_move (Dos *dos, int row, int column);
/* As a teletype does, with the bell, backspace, line feed and carriage return. */
void screen_put (Dos *dos, uint8_t character);
void screen_clear (Dos *dos);
/* From the cursor on. */
void screen_clear_line (Dos *dos);
void screen_set_mode (Dos *dos, uint8_t mode);

static inline uint8_t
screen_attribute (const Screen *screen)
{
  return screen->has_attribute ? screen->attribute : SCREEN_PLAIN;
}

static inline bool
screen_has_call (const Screen *screen)
{
  return screen->next_call < screen->call_count;
}
VideoCall screen_take_call (Screen *screen);

#endif
