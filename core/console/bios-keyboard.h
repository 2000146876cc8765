/* CON's input when the console is the guest's BIOS: the keys that it has buffered. */
#ifndef CORE_CONSOLE_BIOS_KEYBOARD_H
#define CORE_CONSOLE_BIOS_KEYBOARD_H

#include "core/calls/calls.h"

/* The next byte, or DOSPLUG_STREAM_AGAIN. */
int32_t bios_keyboard_peek (Dos *dos);
/* Takes it: 1, or DOSPLUG_STREAM_AGAIN. */
int32_t bios_keyboard_read (Dos *dos, uint8_t *byte);

#endif
