/* The insides of DOSBox 0.74, found by their shape. internals.c is the one file that knows them. */
#ifndef HOSTS_DOSBOX_INTERNALS_H
#define HOSTS_DOSBOX_INTERNALS_H

#include "dosplug-binding.h"
#include "hosts/remote/machine.h"

enum
{
  CALLBACK_CODE_SIZE = 4
};

/* An entry in DOSBox's table of callbacks. It returns 0 to go on. */
typedef uintptr_t (*Callback) (void);

/* Where the registers are, once the self-test has found them. FLAGS is left out. */
extern DosplugSlot internals_registers;

/* Makes DOSBox's large tables quicker to fill. Call it before `main`. */
void internals_use_huge_pages (void);

/* Looks for the tables, once, and gets ready for DOSPLUG.COM's self-test. Returns what is wrong,
 * or NULL. */
const char *internals_find (void);
/* After that, with DOSPLUG.COM's own verdict. Returns what is wrong, or NULL. */
const char *internals_verdict (gboolean guest_agrees);

/* Puts a function into one of two free entries, 0 or 1, and gives the guest code that calls it. */
void internals_set_callback (int which, Callback callback, uint8_t code[CALLBACK_CODE_SIZE]);
/* The entry that DOSBox's handler for that vector calls; NULL if the vector has been hooked. */
Callback *internals_handler (uint8_t vector);
/* After that handler has run: whether it returns by RETF, as it does into a new program. */
gboolean internals_returns_far (uint16_t cs, uint16_t ip);

/* Memory as DOSBox's CPU sees it. As the callbacks in DosplugHost. */
void internals_read (void *context, uint32_t address, void *data, uint32_t count);
void internals_write (void *context, uint32_t address, const void *data, uint32_t count);
void internals_written (void *context, uint32_t address, uint32_t count);

void internals_load (DosplugRegisters *registers);
/* Stores the registers that `mask` names. */
void internals_store (const DosplugRegisters *registers, unsigned mask);

#endif
