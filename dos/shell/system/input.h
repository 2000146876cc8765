/* Standard input, which may be a keyboard or a file. Neither waits once its input has ended. */
#ifndef DOS_SHELL_SYSTEM_INPUT_H
#define DOS_SHELL_SYSTEM_INPUT_H

#include "system/types.h"

enum
{
  KEY_EXTENDED = 0x100 /* with a scan code */
};

bool input_is_keyboard (void);

/* The end of the input is CTRL_Z. */
uint16_t input_key (void);

/* Reads a line and echoes it. False at the end of the input. */
bool input_line (char *text, uint16_t size);

/* Reads a line, and gives the letter that it starts with, in upper case. Gives 0 if that is not
 * among `letters`, so that the question is put again, and N at the end of the input. */
char input_answer (const char *letters);

/* Asks for any key. */
void input_pause (void);

/* Lets DOS see a Ctrl-C. */
void input_poll (void);

#endif
