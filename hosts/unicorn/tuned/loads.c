/* Rewrites loads to read memory directly while paging is off.
 *
 * Unicorn looks every address up in its software TLB, and saves the registers first in case of a
 * fault. Without paging a load cannot fault, and its address in memory is known. Stores keep the
 * TLB, which tells when one changes code. */
#include "hosts/unicorn/tuned/operations.h"

#include <stddef.h>

/* MemOp, in the bits of an access above the MMU mode. */
enum
{
  ACCESS_SHIFT = 4,
  ACCESS_SIZE = 0x03, /* a power of two */
  ACCESS_IS_SIGNED = 0x04,
  ACCESS_IS_SWAPPED = 0x08
};

static uintptr_t mask_register;
static uintptr_t pointer, number; /* the block's temporaries */

void
loads_add_register (void)
{
  mask_register = (uintptr_t) new_register (engine.translator, TYPE_64, engine.state_register,
                                            offsetof (State, address_mask), "address_mask");
}

/* Taken later, they could be ones that the translator has used for the same block. */
void
loads_begin_block (void)
{
  pointer = (uintptr_t) new_temporary (engine.translator, TYPE_64, false);
  number = (uintptr_t) new_temporary (engine.translator, TYPE_64, false);
}

#define INSERT(next, opcode, ...)                                                                  \
  insert (next, opcode, (const Operation){ .arguments = { __VA_ARGS__ } })

static inline void
insert (Operation *next, Opcode opcode, const Operation model)
{
  memcpy (insert_operation (engine.translator, next, opcode)->arguments, model.arguments,
          sizeof model.arguments);
}

/* Every address beyond the memory leads to the spare page. */
static void
make_direct (Operation *load)
{
  const uintptr_t access = load->arguments[2] >> ACCESS_SHIFT;
  const Opcode smallest = load->opcode == OP_GUEST_LOAD ? OP_LOAD_8 : OP_LOAD_8_TO_32;

  if (access & ACCESS_IS_SWAPPED)
    return;
  INSERT (load, OP_AND, pointer, load->arguments[1], mask_register);
  INSERT (load, OP_CONSTANT, number, engine.bus->memory_size);
  INSERT (load, OP_CHOOSE, pointer, pointer, number, pointer, number, CONDITION_BELOW);
  INSERT (load, OP_CONSTANT, number, (uintptr_t) engine.memory);
  INSERT (load, OP_ADD, pointer, pointer, number);
  load->opcode = (uint8_t) (smallest + (access & ACCESS_SIZE) * 2 + !!(access & ACCESS_IS_SIGNED));
  load->arguments[1] = pointer;
  load->arguments[2] = 0;
}

void
loads_make_direct (Operation *head)
{
  for (Operation *op = head; op; op = op->next)
    if (op->opcode == OP_GUEST_LOAD || op->opcode == OP_GUEST_LOAD_TO_32)
      make_direct (op);
}
