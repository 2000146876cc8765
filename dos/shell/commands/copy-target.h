/* The file that COPY is writing. It is not touched until there is data for it, and an existing one
 * is not written over until it has a backup, or the disk is known to have room. */
#ifndef DOS_SHELL_COMMANDS_COPY_TARGET_H
#define DOS_SHELL_COMMANDS_COPY_TARGET_H

#include "system/dos.h"
#include "system/search.h"

typedef struct
{
  const char *path;
  uint32_t most;  /* how long it may become, as far as is known */
  bool is_binary; /* for a device */
  bool verifies;
} TargetPlan;

void target_begin (const TargetPlan *plan);

/* Each reads a source to its end, which for text is Ctrl-Z, and closes it. To keep it is for a
 * target that is its own first source. `size` is what the source had when it was listed. */
void target_add (const char *source, uint32_t size, bool is_text);
void target_keep (bool is_text);

/* `original` has the date to give it, or is NULL. A file that would be empty is removed, as in
 * MS-DOS, and then this is false. */
bool target_finish (bool adds_ctrl_z, const Entry *original);

/* For a COPY that was given up: removes a new file, or gives an old one its contents back. */
void target_abandon (void);

#endif
