/* DOS's line editor, with the previous line as a template. */
#ifndef CORE_CONSOLE_LINE_EDITOR_H
#define CORE_CONSOLE_LINE_EDITOR_H

#include "core/console/console.h"

/* The capacity, the length, the text and its closing CR. */
enum
{
  LINE_BUFFER_SIZE = 2 + UINT8_MAX
};

/* What the next key means. */
typedef enum
{
  EDITOR_STARTING, /* as TYPING, but a line feed left from the last line is dropped */
  EDITOR_TYPING,
  EDITOR_SCAN_CODE,
  EDITOR_COPY_UP_TO,
  EDITOR_SKIP_UP_TO,
  EDITOR_DISCARDING
} EditorState;

/* It lives in the DOS, since the guest runs between keys. */
typedef struct
{
  EditorState state;
  uint8_t text[UINT8_MAX], length, limit;
  uint8_t old[UINT8_MAX], old_length, old_next;
  uint8_t first_column;
  bool inserting;
} LineEditor;

/* Edits a line into `buffer`, which is left alone until the line is ended. */
DosError line_edit (Dos *dos, ConsoleFiles console, uint8_t *buffer);

/* How many columns the echo of a character takes; for a tab it depends. */
static inline unsigned
line_width (uint8_t character)
{
  enum
  {
    PILCROW = 0x14,
    SECTION_SIGN = 0x15
  };

  return character >= ' ' || character == '\t' || character == PILCROW || character == SECTION_SIGN
             ? 1
             : 2;
}

#endif
