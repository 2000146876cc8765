/* What the plugin calls to set up, run and clear an instance. */
#ifndef CORE_ENTRY_INSTANCE_H
#define CORE_ENTRY_INSTANCE_H

#include "core/dos.h"

void dos_init (Dos *dos, const DosplugHost *host);
void dos_clear (Dos *dos);

/* The ABI's service, tick, use_window, flush and inputs. */
DosplugResult dos_service (Dos *dos, uint8_t vector, Registers *r);
void dos_tick (Dos *dos);
void dos_use_window (Dos *dos, bool usable);
bool dos_flush (Dos *dos);
uint32_t dos_inputs (Dos *dos, uint8_t vector, const Registers *r, DosplugRange *ranges,
                     uint32_t capacity);

#endif
