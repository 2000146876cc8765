/* Converts lines from UTF-8 to the code page. Only dosplug can: DOS has no table for it. */
#include "language/utf8.h"

#include "language/kept.h"
#include "language/words.h"
#include "system/dosplug.h"
#include "system/output.h"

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

void
utf8_check_harmless (const char *text)
{
  const bool lacks_character = dos_error == ERROR_BAD_DATA;

  text = skip_delimiters (text);
  text += *text == '@';
  if (!strpbrk (text, "<>|") && (take_keyword (&text, "ECHO") || take_keyword (&text, "REM")))
    return;
  job_has_failed ();
  fail ("a line in UTF-8 was not run: %s", lacks_character
                                               ? "the code page lacks one of its characters"
                                               : "this DOS cannot convert it");
}
