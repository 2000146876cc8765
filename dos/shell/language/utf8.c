/* Converts lines from UTF-8 to the code page. Only dosplug can: DOS has no table for it. */
#include "language/utf8.h"

#include "language/kept.h"
#include "language/words.h"
#include "system/dosplug.h"
#include "system/output.h"
#include "system/text.h"

bool
is_ascii (const char *text)
{
  while (*text && !(*text & 0x80))
    text++;
  return !*text;
}

bool
utf8_convert (char *text)
{
  return is_ascii (text) || dosplug_convert_utf8 (text) || dos_error == ERROR_BAD_FORMAT;
}

/* A command's name ends where a file's would, as in ECHO.TEXT. */
static bool
is_command (const char *text, const char *name)
{
  return starts_with (text, name) && word_end (text, NAME_ENDS) == text + length_of (name);
}

void
utf8_check_harmless (const char *text)
{
  const bool lacks_character = dos_error == ERROR_BAD_DATA;

  text = skip_delimiters (text);
  text = skip_delimiters (text + (*text == '@'));
  if (!strpbrk (text, "<>|")
      && (is_command (text, "ECHO") || is_command (text, "REM") || is_command (text, "GOTO")))
    return;
  job_has_failed ();
  fail ("a line in UTF-8 was not run: %s", lacks_character
                                               ? "the code page lacks one of its characters"
                                               : "this DOS cannot convert it");
}
