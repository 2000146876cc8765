/* The internal commands. To add one, add a row to commands.def and write its function. */
#ifndef DOS_SHELL_COMMANDS_COMMANDS_H
#define DOS_SHELL_COMMANDS_COMMANDS_H

#include "system/types.h"

typedef struct
{
  const char *name, *other_name;
  void (*run) (const char *tail); /* the tail is all that follows the name */
  bool takes_text;
  const char *help;
} Command;

#define COMMAND(name, other_name, function, takes_text, help) void function (const char *tail);
#include "commands/commands.def"
#undef COMMAND

/* The command that `text` starts with, or NULL. */
const Command *command_find (const char *text, const char **tail);

void command_print_help (const Command *command);
void command_print_names (void);

/* What VOL prints, which DIR starts with. Gives the number of lines. */
uint16_t print_volume (char drive);

#endif
