/* Shows the prompt, with PROMPT's codes, and runs what is typed, as a frame. */
#include "language/prompt.h"

#include "language/editor.h"
#include "language/execute.h"
#include "language/expand.h"
#include "language/kept.h"
#include "language/utf8.h"
#include "language/words.h"
#include "system/country.h"
#include "system/dos.h"
#include "system/dosplug.h"
#include "system/environment.h"
#include "system/input.h"
#include "system/output.h"
#include "system/resident.h"
#include "system/text.h"

typedef struct
{
  Frame frame;
  char history[HISTORY_SIZE];
  bool has_begun, is_utf8; /* standard input, if that is not the keyboard */
} Prompt;

typedef struct
{
  char code;
  const char *text;
} Code;

static const Code plain_codes[] = {
  { '$', "$" }, { '_', "\r\n" },  { 'B', "|" }, { 'E', "\033" },
  { 'G', ">" }, { 'H', "\b \b" }, { 'L', "<" }, { 'Q', "=" },
};

void
print_version (void)
{
  char personality[PERSONALITY_SIZE];

  int21 (0x3000, 0, 0, 0);
  print ("DOS version %u.%02u", LOW (cpu.ax), HIGH (cpu.ax));
  if (dosplug_personality (personality))
    print (" (dosplug, %s)", personality);
}

static void
print_code (char code)
{
  char directory[PATH_SIZE];
  uint16_t i;

  for (i = 0; i < COUNT_OF (plain_codes); i++)
    if (plain_codes[i].code == code)
      print ("%s", plain_codes[i].text);
  if (code == 'D')
    country_print_today ();
  else if (code == 'N')
    print ("%c", dos_drive ());
  else if (code == 'P')
    print ("%s", dos_current_directory (dos_drive (), directory) ? directory : "(no drive)");
  else if (code == 'T')
    country_print_now (false);
  else if (code == 'V')
    print_version ();
}

static void
print_prompt (void)
{
  uint16_t at = environment_find ("PROMPT");
  char character;

  if (!kept.after_blank_line)
    print ("\n");
  if (!at)
    print ("%c>", dos_drive ());
  while (at && (character = environment_byte (at++)) != '\0')
    if (character != '$')
      print ("%c", character);
    else if (environment_byte (at))
      print_code (to_upper (environment_byte (at++)));
}

void
prompt_echo (const char *text)
{
  if (!kept.echo)
    return;
  print_prompt ();
  print ("%s\n", text);
}

static bool
read_line (Prompt *prompt, char *text)
{
  if (input_is_keyboard ())
    return editor_read (text, prompt->history);
  if (!input_line (text, LINE_SIZE))
    return false;
  if (!prompt->has_begun && strncmp (text, UTF8_MARK, UTF8_MARK_SIZE) == 0)
    {
      prompt->is_utf8 = true;
      memset (text, ' ', UTF8_MARK_SIZE);
    }
  prompt->has_begun = true;
  if (prompt->is_utf8 && !utf8_convert (text))
    utf8_check_harmless (text);
  return true;
}

static void
step (void *frame)
{
  char typed[LINE_SIZE];
  const char *text;

  if (kept.echo)
    print_prompt ();
  kept.after_blank_line = false;
  if (!read_line (frame, typed))
    {
      frame_pop ();
      return;
    }
  text = skip_delimiters (typed);
  expand_typed_line (text + (*text == '@'));
  execute_line ();
}

static const FrameKind prompt_kind = { step, NULL, ROLE_PROMPT };

void
prompt_start (void)
{
  frame_push (&prompt_kind, sizeof (Prompt));
}

bool
prompt_is_attended (void)
{
  return frame_is (&prompt_kind) && input_is_keyboard ();
}
