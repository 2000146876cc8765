/* The insides of a DOSBox, found by their shape. internals.c is the one file that knows them. */
#ifndef HOSTS_DOSBOX_ADAPTER_INTERNALS_H
#define HOSTS_DOSBOX_ADAPTER_INTERNALS_H

#include "dosplug-binding.h"
#include "hosts/dosbox/adapter/callbacks.h"

/* Where the registers are, once the self-test has found them. FLAGS is left out. */
extern DosplugSlot internals_registers;

/* Makes DOSBox's large tables quicker to fill. Call it before `main`. */
void internals_use_huge_pages (void);

/* Looks for the tables, once, and gets ready for DOSPLUG.COM's self-test, which needs a callback.
 * Returns what is wrong, or NULL. */
const char *internals_find (gboolean has_callbacks);
/* After that, with DOSPLUG.COM's own verdict. Returns what is wrong, or NULL. */
const char *internals_self_test_result (gboolean guest_agrees);

/* After the handler of INT 21h has run: whether it returns by RETF, as it does into a new program.
 */
gboolean internals_returns_far (uint16_t cs, uint16_t ip);

/* Memory as DOSBox's CPU sees it. As the callbacks in DosplugHost. */
void internals_read (void *context, uint32_t address, void *data, uint32_t count);
void internals_write (void *context, uint32_t address, const void *data, uint32_t count);
void internals_written (void *context, uint32_t address, uint32_t count);

/* Whether the CPU is in virtual-8086 mode. */
gboolean internals_is_virtual (void);
void internals_load (DosplugRegisters *registers);
/* Stores the registers that `mask` names. */
void internals_store (const DosplugRegisters *registers, unsigned mask);

#endif
