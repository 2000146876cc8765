/* Runs a FOR loop, as a frame. */
#include "language/loop.h"

#include "language/batch.h"
#include "language/execute.h"
#include "language/expand.h"
#include "language/kept.h"
#include "language/prompt.h"
#include "language/redirection.h"
#include "language/words.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/search.h"
#include "system/text.h"

typedef struct
{
  Frame frame;
  char variable;
  const char *command;
  KeptRedirection redirection;
  const char *rest; /* of the items */
  const char *item;
  uint16_t length;
  bool is_searching; /* for the files that `item` matches */
  Search search;
} Loop;

/* Turns the pattern in `value` into its next match, which keeps its directory and its quotes. */
static bool
next_match (Loop *loop, char *value)
{
  const bool is_quoted = *value == '"';
  const char *at = value;
  char path[PATH_SIZE];
  Entry entry;

  take_word (&at, path, "");
  loop->is_searching = loop->is_searching ? search_next (&loop->search, &entry)
                                          : search_first (&loop->search, path, 0, &entry);
  if (!loop->is_searching)
    return false;
  search_keep (&loop->search);
  path_set_name (path, kept.has_long_for ? entry.name : entry.short_name);
  path_copy (value, is_quoted ? "\"" : "");
  path_append (value, path);
  path_append (value, is_quoted ? "\"" : "");
  return true;
}

static bool
next_value (Loop *loop, char *value)
{
  do
    {
      if (!loop->is_searching)
        loop->length = next_item (&loop->rest, &loop->item);
      *value = '\0';
      if (!text_append (value, PATH_SIZE, loop->item, loop->length))
        fail ("FOR: an item is longer than %u characters", PATH_SIZE - 1U);
    }
  while (path_is_wild (value) && !next_match (loop, value));
  return *value != '\0';
}

static void
step (void *frame)
{
  Loop *loop = frame;
  char value[PATH_SIZE];

  if (!next_value (loop, value))
    {
      frame_pop ();
      if (kept.echo && batch_is_running ())
        print ("\n");
      return;
    }
  expand_loop_variable (loop->command, loop->variable, value);
  prompt_echo (line);
  redirection_set (loop->redirection.input, loop->redirection.output, loop->redirection.appends);
  execute_command (line);
}

static void
end (void *frame)
{
  search_close (&((Loop *) frame)->search);
}

static const FrameKind loop_kind = { step, end, ROLE_JOB };

void
loop_start (char variable, const char *items, uint16_t length, const char *command)
{
  Loop *loop = frame_push (&loop_kind, sizeof *loop);

  loop->variable = variable;
  loop->rest = frame_add (items, length);
  loop->command = frame_add_text (command);
  redirection_keep (&loop->redirection);
}

bool
loop_abandon (void)
{
  if (!frame_is (&loop_kind))
    return false;
  frame_pop ();
  return true;
}
