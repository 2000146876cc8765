/* The line editor of the prompt. */
#ifndef DOS_SHELL_LANGUAGE_EDITOR_H
#define DOS_SHELL_LANGUAGE_EDITOR_H

#include "system/types.h"

enum
{
  HISTORY_SIZE = 1024
};

/* Reads a line of up to 255 characters, and adds it to the history: strings one after another, from
 * the newest to an empty one. False if Ctrl-D or Ctrl-Z is typed on an empty line. */
bool editor_read (char *text, char *history);

#endif
