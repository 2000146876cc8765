/* Makes translated code jump straight from one block to the next.
 *
 * Unicorn chains a jump only within a page, since the next could be mapped elsewhere later, and it
 * tests for a stop at the start of every block. Without paging any direct jump or call can be
 * chained, and only a loop needs the test: lookup.c makes it at all other jumps. */
#include "hosts/unicorn/tuned/operations.h"

#include <stddef.h>

enum
{
  OPCODE_CALL_FAR = 0x9A,
  OPCODE_JUMP_FAR = 0xEA,
  FAR_SIZE = 5,
  WAYS = 2
};

#define UNKNOWN UINT64_MAX

/* The block has an end at which the CPU's mode may have changed. */
static bool may_change_mode;

void add_exit (Translator *translator, const Block *block, unsigned way) UNICORNS (tcg_gen_exit_tb);
void add_lookup (Translator *translator) UNICORNS (tcg_gen_lookup_and_goto_ptr);
void on_add_exit (Translator *translator, const Block *block, unsigned way)
    AROUND (tcg_gen_exit_tb);

void
chains_begin_block (void)
{
  may_change_mode = false;
}

/* A far return, among others, would leave for the main loop, in case an interrupt can now start.
 * lookup.c sees to that. */
void
on_add_exit (Translator *translator, const Block *block, unsigned way)
{
  may_change_mode |= !block;
  if (block)
    add_exit (translator, block, way);
  else
    add_lookup (translator);
}

/* Where the instruction leads, if it is a direct far jump or call without descriptors. */
static uint64_t
far_target (const Block *block, uint64_t instruction)
{
  const uint8_t *code = code_bytes (instruction, FAR_SIZE);
  uint16_t pointer[2];

  if (!code || (block->mode & MODE_PROTECTED)
      || block->address + block->size != instruction + FAR_SIZE
      || (*code != OPCODE_CALL_FAR && *code != OPCODE_JUMP_FAR))
    return UNKNOWN;
  memcpy (pointer, code + 1, sizeof pointer);
  return ((uint64_t) pointer[1] << 4) + pointer[0];
}

/* Real mode has the same blocks whether or not the A20 gate is open, except for those above it. */
static bool
may_chain (const Block *block, uint64_t target)
{
  return target != UNKNOWN && !may_change_mode && !(block->mode & MODE_MAPPED)
         && (block->mode & MODE_PROTECTED || !(target & ~block->address & A20));
}

/* The address that IP is known to hold after `op`, given the `target` that it held before. */
static uint64_t
follow_ip (const Block *block, const Operation *last, const Operation *op, uint64_t target)
{
  if (op->opcode == OP_CALL && op->next->opcode != OP_JUMP)
    return UNKNOWN;
  if (op->opcode != OP_STORE_64 || op->arguments[2] != offsetof (State, ip)
      || op->arguments[1] != (uintptr_t) engine.state_register)
    return target;
  return last->opcode == OP_CONSTANT && last->arguments[0] == op->arguments[0]
             ? (uint32_t) (block->cs_base + last->arguments[1])
             : UNKNOWN;
}

/* A lookup is a call and a jump to its result. A chain is a jump that is aimed later, and an exit
 * for the time until then. */
static void
chain_instead_of_lookup (Operation *call, const Block *block, unsigned way)
{
  call->opcode = OP_CHAIN;
  call->counts = 0;
  call->arguments[0] = way;
  call->next->opcode = OP_EXIT;
  call->next->arguments[0] = (uintptr_t) block;
}

/* The test for a stop is all that precedes the first instruction. */
void
chains_make (Operation *head, const Block *block, uint64_t last_instruction)
{
  const uint64_t far = far_target (block, last_instruction);
  uint64_t target = UNKNOWN;
  unsigned way = 0; /* All are numbered anew, so that ours cannot clash with Unicorn's. */
  bool may_loop = false;

  for (Operation *last = head, *op = head->next; op->next; last = op, op = op->next)
    {
      target = far == UNKNOWN ? follow_ip (block, last, op, target) : far;
      if (op->next->opcode == OP_JUMP && way < WAYS && may_chain (block, target))
        chain_instead_of_lookup (op, block, way);
      else if (op->opcode == OP_CHAIN)
        op->arguments[0] = way;
      else if (op->opcode == OP_EXIT && op->arguments[0] - (uintptr_t) block < WAYS)
        {
          op->arguments[0] = (uintptr_t) block + way++;
          may_loop |= target <= block->address || target == UNKNOWN;
        }
    }
  while (!may_loop && head->next->opcode != OP_INSTRUCTION)
    remove_operation (engine.translator, head->next);
}
