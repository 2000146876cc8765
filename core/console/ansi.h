/* ANSI.SYS, for a console that is the guest's BIOS. */
#ifndef CORE_CONSOLE_ANSI_H
#define CORE_CONSOLE_ANSI_H

#include "core/calls/calls.h"
#include "core/console/screen.h"

enum
{
  ANSI_PARAMETERS_MAX = 128
};

typedef enum
{
  ANSI_TEXT,
  ANSI_AFTER_ESCAPE,
  ANSI_PARAMETERS,
  ANSI_STRING
} AnsiState;

/* All zero at first. */
typedef struct
{
  AnsiState state;
  uint8_t parameters[ANSI_PARAMETERS_MAX];
  uint8_t count;   /* of those that are complete */
  bool has_digits; /* the one after them has been begun */
  uint8_t quote;   /* that will end the string */
  Place saved;
} Ansi;

/* Takes a byte of CON's output, and leaves the BIOS calls that show it with the screen. None may be
 * waiting there, since it goes by where the cursor is. */
void ansi_put (Dos *dos, uint8_t byte);

#endif
