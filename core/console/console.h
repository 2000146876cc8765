/* Cooked console input and output, on whichever files stand for the keyboard and the screen. */
#ifndef CORE_CONSOLE_CONSOLE_H
#define CORE_CONSOLE_CONSOLE_H

#include "core/files/file-table.h"

/* Either may be NULL, for a handle that is closed. */
typedef struct
{
  OpenFile *in, *out;
} ConsoleFiles;

/* Writes a character, with tabs expanded and the column kept. Errors are lost, as on DOS. */
void console_put (Dos *dos, OpenFile *out, uint8_t character);
/* Likewise, but shows a control character as ^X. */
void console_echo (Dos *dos, OpenFile *out, uint8_t character);
void console_new_line (Dos *dos, OpenFile *out);

/* Waits for a key, and acts on Ctrl-C, Ctrl-P and Ctrl-S. The key is DOSPLUG_STREAM_END when
 * there will be no more. */
DosError console_read_key (Dos *dos, ConsoleFiles console, int32_t *key);
/* Acts on those three if one is known to wait at the keyboard. */
DosError console_check_keyboard (Dos *dos);

#endif
