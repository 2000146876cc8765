/* What the console driver keeps when the console is the guest's BIOS. It has no pointers. */
#ifndef CORE_CONSOLE_TERMINAL_H
#define CORE_CONSOLE_TERMINAL_H

#include "core/console/ansi.h"
#include "core/console/key-macros.h"
#include "core/console/screen.h"

typedef struct
{
  Screen screen;
  Ansi ansi;
  KeyMacros macros;
} Terminal;

#endif
