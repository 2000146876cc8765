/* Splitting a command line. Blank, tab, comma, semicolon and = are all delimiters. Quotes hold a
 * word together only where DOS has long names. */
#ifndef DOS_SHELL_LANGUAGE_WORDS_H
#define DOS_SHELL_LANGUAGE_WORDS_H

#include "system/types.h"

/* What ends a name in an FCB, besides a delimiter. */
#define NAME_ENDS ".\"/\\[]:|<>+"

bool is_delimiter (char character);
char *skip_delimiters (const char *text);
char *skip_blanks (const char *text);

/* The first delimiter, or the first of `ends`, outside quotes. */
char *word_end (const char *text, const char *ends);

/* If the next word is `keyword`, in any letter case, steps past it. */
bool take_keyword (const char **at, const char *keyword);

/* Copies the next word to a buffer of PATH_SIZE, without its quotes or the colon of a name such as
 * PRN:. A slash starts a new word, and so does any of `ends`. False at the end of the line. */
bool take_word (const char **at, char *word, const char *ends);

/* As FOR and the FCBs of a program see the line: /ABC is the two items A and BC. Gives the length.
 */
uint16_t next_item (const char **at, const char **item);

/* The arguments of a command that takes up to two names. */
typedef struct
{
  char first[PATH_SIZE], second[PATH_SIZE]; /* empty if not given */
  bool has_switch;
} Arguments;

/* Fails the command unless there are from `least` to `most` names, and no switch but `option`. */
const Arguments *parse_arguments (const char *tail, uint16_t least, uint16_t most,
                                  const char *option);

NORETURN void fail_on_switch (const char *word);
NORETURN void fail_on_syntax (void);

#endif
