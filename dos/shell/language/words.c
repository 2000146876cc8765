/* Splits a command line into words, items and arguments. */
#include "language/words.h"

#include "system/dos.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/text.h"

bool
is_delimiter (char character)
{
  return character == ' ' || character == '\t' || character == ',' || character == ';'
         || character == '=';
}

char *
skip_delimiters (const char *text)
{
  while (is_delimiter (*text))
    text++;
  return (char *) text;
}

char *
skip_blanks (const char *text)
{
  return (char *) text + strspn (text, " \t");
}

static bool
is_quote (char character)
{
  return character == '"' && dos_has_long_names ();
}

char *
word_end (const char *text, const char *ends)
{
  bool is_quoted = false;

  for (; *text && (is_quoted || !(is_delimiter (*text) || strchr (ends, *text))); text++)
    if (is_quote (*text))
      is_quoted = !is_quoted;
  return (char *) text;
}

bool
take_keyword (const char **at, const char *keyword)
{
  const char *word = skip_delimiters (*at), *end = word + length_of (keyword);

  if (!starts_with (word, keyword) || (*end && !is_delimiter (*end)))
    return false;
  *at = end;
  return true;
}

bool
take_word (const char **at, char *word, const char *ends)
{
  const char *from = skip_delimiters (*at);
  char all_ends[8];
  uint16_t length = 0;

  all_ends[0] = '/';
  text_copy (all_ends + 1, sizeof all_ends - 1, ends);
  *word = '\0';
  *at = word_end (from + is_one_of (*from, all_ends), all_ends);
  if (!*from)
    return false;
  for (; from < *at; from++)
    if (length == PATH_SIZE - 1)
      fail ("a name is longer than %u characters", length);
    else if (!is_quote (*from))
      word[length++] = *from;
  word[length > 2 && word[length - 1] == ':' ? length - 1 : length] = '\0';
  return true;
}

uint16_t
next_item (const char **at, const char **item)
{
  *item = skip_delimiters (*at);
  if (**item == '/')
    {
      *item = skip_delimiters (*item + 1);
      *at = *item + (**item != '\0');
    }
  else
    *at = word_end (*item, "/");
  return (uint16_t) (*at - *item);
}

const Arguments *
parse_arguments (const char *tail, uint16_t least, uint16_t most, const char *option)
{
  static Arguments arguments;
  char word[PATH_SIZE];
  uint16_t count = 0;

  memset (&arguments, 0, sizeof arguments);
  while (take_word (&tail, word, ""))
    if (*word == '/' && !is_text (word, option))
      fail_on_switch (word);
    else if (*word == '/')
      arguments.has_switch = true;
    else if (count == most)
      fail ("%s: one argument too many", word);
    else
      path_copy (count++ ? arguments.second : arguments.first, word);
  if (count < least)
    fail ("an argument is missing; see %s /?", speaker);
  return &arguments;
}

void
fail_on_switch (const char *word)
{
  fail ("%s: no such switch; see %s /?", word, speaker);
}

void
fail_on_syntax (void)
{
  fail ("syntax error; see %s /?", speaker);
}
