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
  CALLBACK_DOORBELL = 125,
  CALLBACK_TRAP, /* the direct transport's: any trap, and INT 21h alone */
  CALLBACK_INT21
} CallbackNumber;

/* It returns 0 to go on. */
typedef uintptr_t (*Callback) (void);

/* Call it from within the emulator's INT 21h, once emulated_pc has its RAM. It needs no symbol, and
 * knows no layout but the table's. Once found, the table is kept. */
gboolean callbacks_find (void);

/* A callback that does nothing. */
uintptr_t callbacks_ignore (void);

/* The rest need the table. */
void callbacks_set (CallbackNumber number, Callback callback);
void callbacks_make_code (CallbackNumber number, uint8_t code[CALLBACK_CODE_SIZE]);

/* The entry that the emulator's handler for that vector calls; NULL if the vector has been hooked.
 */
Callback *callbacks_of_vector (uint8_t vector);

#endif
