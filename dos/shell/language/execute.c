/* Runs one command, which is a drive, an internal command or a file, in that order. */
#include "language/execute.h"

#include "commands/commands.h"
#include "language/kept.h"
#include "language/pipe.h"
#include "language/program.h"
#include "language/redirection.h"
#include "language/words.h"
#include "system/output.h"
#include "system/text.h"

char line[LINE_SIZE];
bool is_calling;
static const char *next_command;

void
execute_line (void)
{
  redirection_parse (line);
  if (strchr (line, PIPE_MARK))
    pipe_start (line);
  else
    execute_command (line);
}

static bool
is_drive (const char *text)
{
  return text[1] == ':' && word_end (text, "/") == text + (text[2] == '\\' ? 3 : 2);
}

static void
change_drive (char drive)
{
  if (drive >= 'A' && drive <= 'Z')
    int21 (0x0E00, 0, 0, (uint16_t) (drive - 'A'));
  dos_error = ERROR_BAD_DRIVE;
  if (dos_drive () != drive)
    fail ("%c: %s", drive, error_text ());
}

/* Where the tail is free text, /? must be all of it. */
static bool
asks_for_help (const Command *command, const char *tail)
{
  if (!command->takes_text)
    return strstr (tail, "/?") != NULL;
  tail = skip_blanks (tail);
  return starts_with (tail, "/?") && !*skip_blanks (tail + 2);
}

static void
run_internal (const Command *command, const char *tail)
{
  redirection_apply ();
  speaker = command->name;
  if (asks_for_help (command, tail))
    command_print_help (command);
  else
    command->run (tail);
}

static void
execute_one (const char *text)
{
  const Command *command;
  const char *tail;

  speaker = NULL;
  text = skip_delimiters (text);
  kept.after_blank_line = !*text;
  if (!*text)
    return;
  command = command_find (text, &tail);
  if (command)
    run_internal (command, tail);
  else if (is_drive (text))
    change_drive (to_upper (*text));
  else
    program_run (text, false);
}

/* A loop, since a line may hold more IFs than the stack would. */
void
execute_command (const char *text)
{
  for (; text; text = next_command)
    {
      next_command = NULL;
      execute_one (text);
    }
}

void
execute_next (const char *text)
{
  next_command = text;
}

void
fail_on_long_line (void)
{
  job_has_failed ();
  fail ("a line is longer than %u characters, and was not run", LINE_SIZE - 1U);
}
