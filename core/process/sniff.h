/* Telling a person that a file is no DOS program, where DOS itself would run it and crash. */
#ifndef CORE_PROCESS_SNIFF_H
#define CORE_PROCESS_SNIFF_H

#include "core/process/loader.h"

/* Why the file should not be run, in a few words; or NULL. */
const char *sniff_problem (const Program *program);

#endif
