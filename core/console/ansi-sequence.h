/* Reading the escape sequences of ANSI.SYS: ESC [, numbers and quoted strings, and a letter.
 * The text screen of hosts/pc builds this too, so it knows nothing of DOS. */
#ifndef CORE_CONSOLE_ANSI_SEQUENCE_H
#define CORE_CONSOLE_ANSI_SEQUENCE_H

#include <stdbool.h>
#include <stdint.h>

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
} AnsiSequence;

typedef enum
{
  ANSI_BYTE_IS_TEXT,
  ANSI_BYTE_IS_TAKEN,
  ANSI_BYTE_IS_COMMAND /* the letter that ends the sequence */
} AnsiByte;

AnsiByte ansi_read (AnsiSequence *sequence, uint8_t byte);

/* A distance or a position counts from 1, and is 1 if it is left out. */
int ansi_number (const AnsiSequence *sequence, unsigned index);
/* What the command `m` makes of a PC's attribute. */
uint8_t ansi_attribute (const AnsiSequence *sequence, uint8_t attribute);

#endif
