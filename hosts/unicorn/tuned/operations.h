/* A block between Unicorn's two halves: a list of TCG operations, not yet native code. */
#ifndef HOSTS_UNICORN_TUNED_OPERATIONS_H
#define HOSTS_UNICORN_TUNED_OPERATIONS_H

#include "hosts/unicorn/tuned/internals.h"

#include <string.h>

/* TCGOpcode, with the arguments. A value is a register or a temporary; the rest are numbers. */
typedef enum
{
  OP_DISCARD = 0,            /* value */
  OP_CALL = 2,               /* results, parameters, function, flags */
  OP_LOAD_8_TO_32 = 9,       /* as OP_LOAD_8 */
  OP_CONSTANT = 64,          /* value, number */
  OP_CHOOSE = 66,            /* result, two to compare, result if true, if false, condition */
  OP_LOAD_8 = 67,            /* value, base, offset. Signed 8, 16, signed 16 and so on follow. */
  OP_STORE_64 = 77,          /* value, base, offset */
  OP_ADD = 78,               /* three values */
  OP_AND = 87,               /* three values */
  OP_INSTRUCTION = 129,      /* marks the start of one of the guest's */
  OP_EXIT = 130,             /* the Block's address plus the way out, for the main loop */
  OP_CHAIN = 131,            /* the way out, 0 or 1: the main loop aims it at the next block */
  OP_JUMP = 132,             /* value */
  OP_GUEST_LOAD_TO_32 = 133, /* as OP_GUEST_LOAD */
  OP_GUEST_LOAD = 135        /* value, value with a linear address, access */
} Opcode;

enum
{
  TYPE_64 = 1,
  CONDITION_BELOW = 4
};

/* TCGOp. */
typedef struct Operation
{
  uint8_t opcode, counts;
  uint16_t lives;
  struct Operation *next;
  void *link_back;
  uintptr_t arguments[6];
} Operation;

Operation *append_operation (Translator *translator, Opcode opcode) UNICORNS (tcg_emit_op);
Operation *insert_operation (Translator *translator, Operation *before, Opcode opcode)
    UNICORNS (tcg_op_insert_before);
void remove_operation (Translator *translator, Operation *operation) UNICORNS (tcg_op_remove);
void *new_register (Translator *translator, int type, void *base, intptr_t offset, const char *name)
    UNICORNS (tcg_global_mem_new_internal);
void *new_temporary (Translator *translator, int type, bool is_local)
    UNICORNS (tcg_temp_new_internal);

/* Below, `head` is a spare operation before the block's first. */

/* loads.c */
void loads_add_register (void);
void loads_begin_block (void);
void loads_make_direct (Operation *head);

/* chains.c */
void chains_begin_block (void);
void chains_make (Operation *head, const Block *block, uint64_t last_instruction);

#endif
