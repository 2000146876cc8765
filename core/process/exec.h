/* Starting a child process. */
#ifndef CORE_PROCESS_EXEC_H
#define CORE_PROCESS_EXEC_H

#include "core/fcb/fcb-parse.h"
#include "core/files/paths.h"
#include "core/process/loader.h"

/* What a parent gives its child. */
typedef struct
{
  const char *name;     /* of the program, as the parent spelled it */
  uint16_t environment; /* 0 for the parent's own */
  ParsedName fcbs[2];
  uint8_t tail[2 + TAIL_MAX];
  Far return_address;
  uint16_t room; /* the paragraphs that the child is to find free; 0 for all that there are */
} ExecRequest;

DosError exec_open (Dos *dos, Path *path, Program *program);
void exec_close (Dos *dos, Program *program);

/* Loads the program, makes it the current process, and gives the registers that it starts with.
 * With no program, the process has all the memory and no code. */
DosError exec_start (Dos *dos, const Program *program, const ExecRequest *request,
                     Registers *child);

#endif
