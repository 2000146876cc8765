/* Program segment prefixes. */
#ifndef CORE_PROCESS_PSP_H
#define CORE_PROCESS_PSP_H

#include "core/calls/calls.h"

/* Makes the PSP of a process that is its own parent and has no handles, and makes it current. */
void psp_make_shell (Dos *dos, uint16_t segment, uint16_t environment);
/* Makes a child of the current process, with the handles that it inherits, and makes it current. */
void psp_make_child (Dos *dos, uint16_t segment, uint16_t end_segment);

void psp_set_current (const Dos *dos, uint16_t segment);
/* Saves the caller's registers where the current process will find them when a child has ended. */
void psp_save_caller (const Dos *dos, const Registers *r);
/* After a switch of personality: the running programs get the fields that the new DOS has in a
 * PSP. */
void psp_follow_switch (const Dos *dos);

#endif
