/* Looks an internal command up in their table. */
#include "commands/commands.h"

#include "language/words.h"
#include "system/output.h"
#include "system/text.h"

enum
{
  NAME_SIZE = 9,
  NAMES_IN_A_ROW = 8
};

static const Command commands[] = {
#define COMMAND(name, other_name, function, takes_text, help)                                      \
  { name, other_name, function, takes_text, help },
#include "commands/commands.def"
#undef COMMAND
};

/* The name ends where a file's name would, which allows ECHO. and CD\ and DIR/W. */
const Command *
command_find (const char *text, const char **tail)
{
  const Command *command;
  char name[NAME_SIZE];

  *name = '\0';
  *tail = word_end (text, NAME_ENDS);
  text_append (name, sizeof name, text, (uint16_t) (*tail - text));
  make_upper (name);
  for (command = commands; command < commands + COUNT_OF (commands); command++)
    if (strcmp (name, command->name) == 0
        || (command->other_name && strcmp (name, command->other_name) == 0))
      return command;
  return NULL;
}

void
command_print_help (const Command *command)
{
  const char *text = command->help;
  bool is_first = true;

  for (; *text; is_first = false)
    {
      const uint16_t length = (uint16_t) strcspn (text, "\n");

      print_bytes (text, length);
      print (is_first ? "\n\n" : "\n");
      text += length + (text[length] == '\n');
    }
  if (command->other_name)
    print ("%s is another name for it.\n", command->other_name);
}

void
command_print_names (void)
{
  uint16_t i;

  for (i = 1; i <= COUNT_OF (commands); i++)
    print (i % NAMES_IN_A_ROW && i < COUNT_OF (commands) ? "%-9s" : "%s\n", commands[i - 1].name);
}
