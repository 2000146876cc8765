/* What the console driver keeps when the console is the guest's BIOS. It has no pointers. */
#ifndef CORE_CONSOLE_BIOS_CONSOLE_H
#define CORE_CONSOLE_BIOS_CONSOLE_H

#include "core/console/ansi.h"
#include "core/console/key-macros.h"
#include "core/console/screen.h"

typedef struct
{
  Screen screen;
  AnsiDriver ansi;
  KeyMacros macros;
} BiosConsole;

#endif
