/* What DIR's switches ask for. */
#ifndef DOS_SHELL_COMMANDS_DIR_OPTIONS_H
#define DOS_SHELL_COMMANDS_DIR_OPTIONS_H

#include "system/search.h"

typedef struct
{
  char path[PATH_SIZE];
  bool is_bare, is_lower, is_paged, is_recursive, is_wide;
  uint8_t required, forbidden; /* attributes */
  char order[16];              /* letters, each of which may follow a -; or empty */
} DirOptions;

/* From DIRCMD, and then from the tail. */
void dir_parse (DirOptions *options, const char *tail);

bool dir_admits (const DirOptions *options, const Entry *entry);
bool dir_comes_before (const DirOptions *options, const Entry *a, const Entry *b);

#endif
