/* Starting a child process. */
#ifndef CORE_EXEC_H
#define CORE_EXEC_H

#include "core/loader.h"
#include "core/names.h"
#include "core/paths.h"

/* What a parent gives its child. */
typedef struct
{
  const char *name;     /* of the program, as the parent spelled it */
  uint16_t environment; /* 0 for the parent's own */
  ParsedName fcbs[2];
  uint8_t tail[2 + TAIL_MAX];
  Far return_address;
} ExecRequest;

DosError exec_open (Dos *dos, Path *path, Program *program);
void exec_close (Dos *dos, Program *program);

/* Loads the program, makes it the current process, and gives the registers that it starts with.
 * With no program, the process has all the memory and no code. */
DosError exec_start (Dos *dos, const Program *program, const ExecRequest *request,
                     Registers *child);

#endif
