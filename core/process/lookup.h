/* Finding the first program, and the shell that goes with it. */
#ifndef CORE_PROCESS_LOOKUP_H
#define CORE_PROCESS_LOOKUP_H

#include "core/files/paths.h"
#include "core/process/launch.h"

/* Tries the extensions and the directories of PATH, as a shell would. */
bool lookup_program (Dos *dos, const Launch *how, Path *path);

bool is_batch_file (const Path *path);
bool lookup_batch_shell (Dos *dos, const Launch *how, Path *path);

/* What COMSPEC is unless the host has set it. `program` is the first one, or NULL. */
const char *lookup_comspec (Dos *dos, const Launch *how, const Path *program);

#endif
