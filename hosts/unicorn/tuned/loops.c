/* Works round a fault in the translator, which QEMU mended after the release that Unicorn took.
 *
 * When LOOPE or LOOPNE ends because CX is 0, the record of the last arithmetic operation is not
 * saved, and the flags are wrong afterwards. QuickBASIC then prints 1 as "1.". The record is always
 * saved between blocks, so such an instruction is made to begin one. */
#include "hosts/unicorn/tuned/internals.h"

enum
{
  OPCODE_LOOPNE = 0xE0,
  OPCODE_LOOPE = 0xE1,
  PREFIX_OPERAND_SIZE = 0x66,
  PREFIX_ADDRESS_SIZE = 0x67
};

bool
loops_must_begin_block (uint64_t address)
{
  const uint8_t *byte = code_bytes (address, 1);

  if (byte && (*byte == PREFIX_OPERAND_SIZE || *byte == PREFIX_ADDRESS_SIZE))
    return loops_must_begin_block (address + 1);
  return !byte || *byte == OPCODE_LOOPNE || *byte == OPCODE_LOOPE;
}
