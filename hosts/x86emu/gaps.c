/* Skips coprocessor instructions and lifts segment limits, where libx86emu differs from a PC. */
#include "hosts/x86emu/gaps.h"

enum
{
  OPCODE_ESCAPE = 0xD8, /* to DFh */
  OPCODE_ESCAPE_MASK = 0xF8,
  MODRM_MODE_SHIFT = 6,
  MODRM_MODE_REGISTER = 3,
  MODRM_ADDRESS_MASK = 0xC7,
  MODRM_DIRECT_ADDRESS = 0x06
};

/* With no coprocessor its instructions do nothing, which is how programs find that out. */
static gboolean
skip_coprocessor_instruction (x86emu_regs_t *r, const Pc *pc)
{
  uint8_t modrm = pc_byte (pc, r->R_CS, r->R_IP);
  /* The mode is the length of the displacement, but for a register and a direct address. */
  unsigned displacement = (modrm & MODRM_ADDRESS_MASK) == MODRM_DIRECT_ADDRESS
                              ? 2
                              : (unsigned) (modrm >> MODRM_MODE_SHIFT) % MODRM_MODE_REGISTER;

  if ((pc_byte (pc, r->R_CS, r->R_IP - 1) & OPCODE_ESCAPE_MASK) != OPCODE_ESCAPE)
    return FALSE;
  r->R_IP = (uint16_t) (r->R_IP + 1U + displacement);
  return TRUE;
}

gboolean
gaps_absorb_interrupt (x86emu_t *emu, Pc *pc, uint8_t vector, unsigned type)
{
  if (!(type & INTR_MODE_RESTART))
    return FALSE;
  /* A word at offset FFFFh: the access has been made, and an 8086 does not object. */
  if (vector == VECTOR_PROTECTION)
    return TRUE;
  if (vector == VECTOR_INVALID_OPCODE && skip_coprocessor_instruction (&emu->x86, pc))
    return TRUE;
  emu->x86.R_EIP = emu->x86.saved_eip;
  return FALSE;
}
