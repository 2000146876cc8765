/* <, > and >>, and the shell's standard handles. */
#ifndef DOS_SHELL_LANGUAGE_REDIRECTION_H
#define DOS_SHELL_LANGUAGE_REDIRECTION_H

#include "system/dos.h"

/* What stands for | in a line that has been parsed. */
#define PIPE_MARK '\n'

/* What the command that is running has asked for. */
typedef struct
{
  char input[PATH_SIZE], output[PATH_SIZE]; /* or empty */
  bool appends;
  bool is_applied;
} Redirection;

/* The same in a frame. */
typedef struct
{
  const char *input, *output;
  bool appends;
} KeptRedirection;

extern Redirection redirection;

/* Takes the redirections out of a line, and marks its pipes. */
void redirection_parse (char *line);

void redirection_keep (KeptRedirection *copy); /* in the top frame */
void redirection_set (const char *input, const char *output, bool appends);

/* Opens the files, once. */
void redirection_apply (void);
void redirection_undo (void);

/* Makes an open file the standard input or output, until redirection_undo. */
void redirect (Handle standard, Handle file);

/* Closes a standard handle, and puts there an entry that was taken from the handle table. */
bool handle_put_back (Handle standard, uint8_t entry);
uint8_t handle_entry (Handle handle);
void handle_set_entry (Handle handle, uint8_t entry);

/* Closes what a command that was given up has left open. */
void handles_close_stray (void);

#endif
