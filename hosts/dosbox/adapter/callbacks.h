/* The table of functions that every DOSBox calls for the instruction FE 38 nn nn. */
#ifndef HOSTS_DOSBOX_ADAPTER_CALLBACKS_H
#define HOSTS_DOSBOX_ADAPTER_CALLBACKS_H

#include "hosts/external/adapter/emulated-pc.h"

enum
{
  CALLBACK_CODE_SIZE = 4
};

/* The last three, which no fork uses. */
typedef enum
{
  SLOT_BELL = 125,
  SLOT_BOUND, /* the direct transport's two */
  SLOT_PLAIN
} CallbackSlot;

/* It returns 0 to go on. */
typedef uintptr_t (*Callback) (void);

/* Call it from within the emulator's INT 21h, once the machine has its RAM. It needs no symbol, and
 * knows no layout but the table's. Once found, the table is kept. */
gboolean callbacks_find (void);

/* A callback that does nothing. */
uintptr_t callbacks_ignore (void);

/* The rest need the table. */
void callbacks_set (CallbackSlot slot, Callback callback);
void callbacks_make_code (CallbackSlot slot, uint8_t code[CALLBACK_CODE_SIZE]);

/* The slot that the emulator's handler for that vector calls; NULL if the vector has been hooked.
 */
Callback *callbacks_of_vector (uint8_t vector);

#endif
