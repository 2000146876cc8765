/* The subcommands. Each gets the command line from its own name on, and returns the exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

int command_run (char **argv);
int command_shell (char **argv);
int command_dosbox (char **argv);
int command_path (char **argv);
int command_hosts (char **argv);
int command_personalities (char **argv);

#endif
