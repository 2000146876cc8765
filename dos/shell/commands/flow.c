/* Runs the commands that decide what runs next: CALL, EXIT, FOR, GOTO, IF, LH, REM and SHIFT. */
#include "commands/commands.h"

#include "language/batch.h"
#include "language/execute.h"
#include "language/kept.h"
#include "language/loop.h"
#include "language/pipe.h"
#include "language/program.h"
#include "language/words.h"
#include "system/dos.h"
#include "system/output.h"
#include "system/search.h"
#include "system/text.h"

void
command_rem (const char *tail)
{
  (void) tail;
}

void
command_call (const char *tail)
{
  is_calling = true;
  execute_next (tail);
}

void
command_goto (const char *tail)
{
  batch_go_to (tail);
}

void
command_shift (const char *tail)
{
  (void) tail;
  batch_shift ();
}

/* The shell ends when it has no frame left. A program that waits in INT 2Eh keeps it alive. */
void
command_exit (const char *tail)
{
  const Frame *frame;
  uint16_t status;

  if (kept.is_permanent)
    return;
  for (frame = kept.top; frame; frame = frame->below)
    if (frame->kind->role == ROLE_CALLER)
      return;
  tail = skip_delimiters (tail);
  if (take_number (&tail, &status))
    kept.exit_status = (uint8_t) (status < 0xFF ? status : 0xFF);
  while (kept.top)
    frame_pop ();
}

/* /L and /S choose among regions of upper memory, which is left to DOS here. */
void
command_lh (const char *tail)
{
  for (tail = skip_delimiters (tail); *tail == '/'; tail = skip_blanks (tail))
    tail += strcspn (tail, " \t");
  if (!*tail)
    fail_on_syntax ();
  program_run (tail, true);
}

/* ---- IF: each test steps past its words ---- */

/* The number is counted in a byte, and any character passes for a digit, as in MS-DOS. */
static bool
test_errorlevel (const char **at)
{
  uint8_t level = 0;

  for (*at = skip_delimiters (*at); **at && !is_delimiter (**at); ++*at)
    level = (uint8_t) (level * 10 + **at - '0');
  return kept.errorlevel >= level;
}

static bool
test_exist (const char **at)
{
  char path[PATH_SIZE];
  Entry entry;

  take_word (at, path, "");
  *at = word_end (*at, "");
  return search_one (path, ATTRIBUTE_HIDDEN | ATTRIBUTE_SYSTEM, &entry);
}

/* Whatever lies between the first word and the == is passed over. */
static bool
test_words (const char **at)
{
  const char *left = skip_delimiters (*at), *left_end = word_end (left, "");
  const char *sign = strchr (left_end, '='), *right;

  if (!sign || sign[1] != '=')
    fail_on_syntax ();
  right = skip_delimiters (sign);
  *at = word_end (right, "");
  return *at - right == left_end - left && memcmp (left, right, (size_t) (left_end - left)) == 0;
}

void
command_if (const char *tail)
{
  bool wanted = true, holds;

  while (take_keyword (&tail, "NOT"))
    wanted = !wanted;
  if (take_keyword (&tail, "ERRORLEVEL"))
    holds = test_errorlevel (&tail);
  else if (take_keyword (&tail, "EXIST"))
    holds = test_exist (&tail);
  else
    holds = test_words (&tail);
  if (!*tail)
    fail_on_syntax ();
  if (holds == wanted)
    execute_next (tail);
}

/* ---- FOR ---- */

/* The set ends with the first word that ends in a parenthesis. */
static const char *
end_of_set (const char *at)
{
  do
    {
      at = skip_delimiters (at);
      if (!*at)
        fail_on_syntax ();
      at = word_end (at, "");
    }
  while (at[-1] != ')');
  return at - 1;
}

void
command_for (const char *tail)
{
  const char *variable = skip_delimiters (tail), *set, *end;

  pipe_abandon ();
  if (loop_abandon ())
    fail ("one FOR cannot run another; put the inner one in a batch file, and CALL that");
  if (*variable != '%' || word_end (variable, "") != variable + 2)
    fail_on_syntax ();
  set = skip_delimiters (variable + 2);
  if (!starts_with (set, "IN"))
    fail_on_syntax ();
  set = skip_delimiters (set + 2);
  if (*set++ != '(')
    fail_on_syntax ();
  end = end_of_set (set);
  tail = end + 1;
  if (!take_keyword (&tail, "DO") || !*skip_delimiters (tail))
    fail_on_syntax ();
  loop_start (variable[1], set, (uint16_t) (end - set), tail + 1);
}
