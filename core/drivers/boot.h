/* Loading device drivers as CONFIG.SYS would, and then the first program. */
#ifndef CORE_DRIVERS_BOOT_H
#define CORE_DRIVERS_BOOT_H

#include "core/process/exec.h"

enum
{
  DRIVER_LINE_SIZE = 256
};

/* Why the file of a driver's line, "FILE ARGUMENTS", cannot be loaded; or NULL. */
const char *boot_check_driver (Dos *dos, const char *line);
/* Sets the registers so that the guest goes on to boot_run. `lines` ends with NULL. */
DosError boot_prepare (Dos *dos, char *const *lines, const ExecRequest *program, Registers *r);
/* A handler. When it is done, the registers are the first program's. */
DosError boot_run (Dos *dos, Registers *r);

#endif
