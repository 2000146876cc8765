/* ANSI.SYS, for a console that is the guest's BIOS. */
#ifndef CORE_CONSOLE_ANSI_H
#define CORE_CONSOLE_ANSI_H

#include "core/calls/calls.h"
#include "core/console/ansi-sequence.h"
#include "core/console/screen.h"

typedef struct
{
  AnsiSequence sequence;
  ScreenPosition saved;
} AnsiDriver;

/* Takes a byte of CON's output, and leaves the BIOS calls that show it with the screen. None may be
 * waiting there, since it goes by where the cursor is. */
void ansi_put (Dos *dos, uint8_t byte);

#endif
